"""A building's schedule in an engineer's words. Only `hints` names an option or a key."""

from collections.abc import Iterator, Sequence

from wythe.codes.targets import Target
from wythe.codes.ties import extra_ties_in_words
from wythe.masonry.design import wording
from wythe.masonry.design.building.elevations import Elevation
from wythe.masonry.design.building.sited import SitedWall
from wythe.masonry.design.options import Candidate
from wythe.masonry.design.request import ENDS
from wythe.masonry.design.wording import listed
from wythe.masonry.results.schedule import ElevationDesign

Pairs = Sequence[tuple[Elevation, Candidate]]

BASIS = (
    "The target is for each elevation, and each direction of the wind, on its own.",
    "The studs are taken as evenly spaced about the middle of each wall, unless their places were given. Tie every "
    "stud as it is built: the spacings and any extra studs govern, and the count is an estimate.",
)


def question(walls: Sequence[SitedWall]) -> str:
    """What was asked."""
    which = f"each of these {len(walls)} elevations" if len(walls) > 1 else "this wall"
    target, site = walls[0].target, walls[0].site.brief
    return f"Which one kind of tie, at what spacings, gives {which} a reliability index (beta) of {target} in {site}?"


def answer(pairs: Pairs, designs: Sequence[ElevationDesign]) -> str:
    """The first sentence holds every condition, and sends the builder to all of the schedule."""
    chosen = [each.chosen for each in designs if each.chosen]
    conditions: dict[str, list[str]] = {}
    for (elevation, _), option in zip(pairs, chosen, strict=True):
        for text in wording.conditions(option, elevation.sited.wall, elevation.sited.options):
            conditions.setdefault(text, []).append(elevation.name)
    ifs = [text + f" ({listed(names)})" * (len(names) < len(pairs)) for text, names in conditions.items()]
    start, (first, layout) = f"Only if {listed(ifs)}: in" if ifs else "In", pairs[0]
    ties = dict.fromkeys(
        wording.tie(o, each, first.sited.options.code) for o, (_, each) in zip(chosen, pairs, strict=True)
    )
    codes = listed(dict.fromkeys(each.code for each in designs if each.code) or ["no code"])
    rules = f" and the rules of {codes} that were checked" * all(each.complies for each in chosen)
    lowest = min(zip(chosen, designs, strict=True), key=lambda pair: pair[0].beta)
    where = "on every stud" if layout.case.studs and layout.case.studs.framed else "in every line"
    backings = {wording.backing(each.case) for _, each in pairs}
    where = backings.pop() if len(backings) == 1 else f"{where} (of the kind and spacing in the schedule)"
    names = listed([each.name for each in designs]) if len(designs) > 1 else "this wall"
    return (
        f"{start} {first.sited.site.brief}, {_zones(pairs)}, tie {names} with {' or '.join(ties)} "
        f"{where}, in the rows of the "
        f"schedule and with all its extra ties: {sum(each.ties for each in chosen)} ties in all. That meets the "
        f"target{rules}: the lowest beta is {lowest[0].beta:.2f}{f' ({lowest[1].name})' * (len(designs) > 1)}, against "
        f"{first.sited.target}. {' '.join(dict.fromkeys(wording.frame(each.case) for _, each in pairs))}"
    )


def _zones(pairs: Pairs) -> str:
    walls = [elevation.sited for elevation, _ in pairs]
    if not any(each.corners and each.zone_mm for each in walls):
        if all(each.site.name.endswith("corners included") for each in walls):
            return "with the corners' suction throughout"
        return "with no greater suction at any corner"
    if all(len(each.corners) == 2 for each in walls):
        return "corners included"
    return "with corner zones only at the ends that the schedule names"


def refusal(designs: Sequence[ElevationDesign], target: Target) -> str:
    """Which elevations stand in the way, and how near each came."""
    near = [
        f"On {each.name}, the nearest is {wording.named(shown)}, with a beta of {shown.beta:.2f} under {shown.weaker} "
        f"pressure{', which more walls might show to be enough' * (shown.beta >= target.beta)}."
        for each in designs
        if (shown := each.shown)
    ]
    return f"Do not build from this: no schedule is shown to meet the target beta of {target}. {' '.join(near)}"


def extra_ties(layout: Candidate) -> list[str]:
    """Beside its rows."""
    rows = ["staggered rows"] * layout.ties.staggered
    top = ["the top row one course below the top"] * (not layout.ties.edge_distance_mm and not layout.case.gable)
    post = ["a post under each lintel that reaches an end"] * wording.needs_post(layout.case)
    return [*rows, *top, *extra_ties_in_words(layout.case), *post]


def backing(layout: Candidate) -> str:
    """What the ties are fixed to, and what they cross."""
    return f"{wording.backing(layout.case)}, across a cavity of {layout.ties.cavity_mm:.4g} mm"


def specification(layout: Candidate) -> str:
    """Of one elevation."""
    rows = f"in rows at most {layout.built_spacing_mm:.4g} mm ({layout.courses} courses) apart"
    extras = f", and with {listed(more)}" if (more := extra_ties(layout)) else ""
    return f"{layout.count} ties, {backing(layout)}, {rows}{extras}."


def findings(pairs: Pairs, designs: Sequence[ElevationDesign], least_beta: float | None) -> Iterator[str]:
    """What a designer should know of the choice. A layout was passed over if its beta seemed under `least_beta`."""
    marginal = [each.name for each in designs if any(o.verdict == "marginal" for o in each.passed_over)]
    if pairs and marginal:
        yield (
            f"Another layout was marginal on {listed(marginal)}: too close to the target to call from the walls that "
            "were solved. It has not been shown to pass, so do not use it."
        )
    if marginal and least_beta:
        yield (
            f"To save time, a layout was passed over once its beta seemed under {least_beta:g}. "
            "A longer search may do better."
        )
    for sited in (elevation.sited for elevation, _ in pairs):
        returns = [end for end in ENDS if getattr(sited.wall.identity.supports, end) == "return"]
        if bare := [end for end in returns if end not in sited.corners]:
            yield f"{sited.name} has a return at its {listed(bare)} end, which is taken as no outside corner."
    if given := [elevation.name for elevation, _ in pairs if elevation.sited.wall.lays_out_ties]:
        yield f"This schedule replaces the ties that were proposed for {listed(given)}, which were not judged."


def working(walls: Sequence[SitedWall]) -> list[str]:
    """How the pressures were found."""
    sites = sorted(
        (site for each in walls for site in (each.site, each.worst)), key=lambda site: site.situation.ultimate
    )
    own = sites[0].working
    by_corners = (f"In a corner zone: {step}" for step in sites[-1].working if step not in own)
    return list(dict.fromkeys(filter(None, [*own, *by_corners, *(each.zone_words for each in walls)])))


def hints(shown: Pairs, designs: Sequence[ElevationDesign]) -> list[str]:
    """How to ask for something else."""
    found: list[str] = []
    for elevation, layout in shown:
        sited = elevation.sited
        found += wording.hints(sited.wall, layout, sited.options, (), sited.target)
        found += [text for text in sited.site.hints if "--corner." not in text]
        if sited.corners and not sited.zone_mm and sited.site.source is None:
            found.append("A greater suction by the corners: --corner-suction and --corner-zone.")
    if any(option.verdict == "marginal" for each in designs for option in each.passed_over):
        found.append("More simulated walls, which might show a marginal layout to pass: --samples 300.")
    return list(dict.fromkeys(found))

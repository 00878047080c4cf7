"""A design in an engineer's words. Only `hints` names an option or a key, since the rest is to be signed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wythe.cases.masonry.caveats import untested
from wythe.cases.masonry.checks.sense import case_warnings
from wythe.cases.masonry.description import resized_openings
from wythe.cases.masonry.dimensions import grid_size, service_deflection, wall_size
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.library.ties import DUTIES
from wythe.cases.masonry.schema import Case
from wythe.cases.values import mean_of
from wythe.codes.targets import NAMED, USUAL, Target
from wythe.codes.ties import RuleCheck, extra_ties_in_words
from wythe.masonry.design.options import OWN, Candidate, Options
from wythe.masonry.design.safe_side import SafeSide
from wythe.masonry.design.site import WindSite
from wythe.masonry.design.trials import STRONGER, is_nominal
from wythe.masonry.earthquake_rules import is_of_earthquake
from wythe.masonry.results.batch import Results
from wythe.masonry.results.design import DesignOption, Trial

NOTICEABLE = 0.03  # of the capacity; a smaller gain is within what another crack pattern gives
_FAR_OUT = 5.0
_RESIZED = 0.02  # of an opening's width or height
_LOCAL_TARGETS = {"us": "asce7-ii", "uk": "en1990-rc2"}


def listed(items: Iterable[str]) -> str:
    """As in "a, b and c"."""
    *first, last = items
    return f"{', '.join(first)}{',' * any(' and ' in each for each in (*first, last))} and {last}" if first else last


def named(option: DesignOption) -> str:
    """As in "light-duty ties in rows 516 mm apart"."""
    tie = "the specified" if option.tie == OWN else option.tie
    return (
        f"{tie} ties in "
        + ("the given rows" if option.given_rows else f"rows {option.built_spacing_mm:.4g} mm apart")
        + (f" and {option.corner_spacing_mm:.4g} mm by the corners" if option.corner_spacing_mm else "")
    )


def rule_figures(rule: RuleCheck) -> tuple[str, str]:
    """Its limit, and what is provided."""
    digits = 4 if rule.unit == "mm" else 3
    limit, provided = (
        value if isinstance(value, str) else f"{value:.{digits}g} {rule.unit}".strip()
        for value in (rule.limit, rule.provided)
    )
    return f"at {'least' if rule.at_least else 'most'} {limit}", provided


def broken(rules: Iterable[RuleCheck]) -> str:
    """As in "the rule on duty (light-duty, against at least medium-duty)"."""
    failed = [
        "{0} ({2}, against {1})".format(rule.name[0].lower() + rule.name[1:], *rule_figures(rule))
        for rule in rules
        if not rule.passes
    ]
    return f"the rule{'s' * (len(failed) > 1)} on {listed(failed)}"


def question(case: Case, site: WindSite, target: Target) -> str:
    """What was asked."""
    return (
        "Which ties, at what spacing, give this {:.5g} x {:.5g} mm wall a reliability index (beta) of ".format(
            *wall_size(case)
        )
        + f"{target} in {site.name}?"
        + " The ultimate pressure is {:.3f} kPa, and the suction {:.3f} kPa.".format(*site.situation.ultimate)
        * bool(site.source)
    )


def answer(
    chosen: DesignOption,
    built: Candidate,
    wall: SafeSide,
    site: WindSite,
    options: Options,
    target: Target,
    replaces: bool,
) -> str:
    """What to build. The first sentence holds every condition on it, since a builder may read no other.

    It `replaces` the case's own rows of ties, if those do not pass.
    """
    code, ifs = options.book.name, conditions(chosen, wall, options)
    start = "the ties that were given are not adequate: " * replaces
    start += f"only if {listed(ifs)}: in" if ifs else "in"
    layout = _rows(built) + (f", and with {listed(extras)}" if (extras := extra_ties_in_words(built.case)) else "")
    rules = f" and the rules of {code} that were checked" * bool(chosen.complies)
    size = "{:.5g} x {:.5g} mm".format(*wall_size(built.case))
    return (
        f"{start[0].upper()}{start[1:]} {site.name}, tie this {size} wall with {tie(chosen, built, options.code)} "
        f"{backing(built.case)}, {layout}: "
        f"{chosen.ties} ties in all.{corner_warning(wall, site)} "
        f"These ties meet the target{rules}: beta is {betas(chosen)}, against {target}. " + frame(built.case)
    )


def conditions(chosen: DesignOption, wall: SafeSide, options: Options) -> list[str]:
    """What must also be so, for that option to be built."""
    found = []
    if chosen.complies is False:
        breach = f"{options.book.name}, as this breaks {broken(chosen.rules)}"
        found.append(f"the authority accepts a departure from {breach}")
    if chosen.complies is None or options.code is None:
        found.append("the local code's rules for ties are met too, as none has been checked")
    return [*found, *held_edges(wall)]


def held_edges(wall: SafeSide) -> list[str]:
    """The condition on counting them, if any are counted."""
    if not wall.held_edges:
        return []
    return [f"the masonry's {_edges(wall.held_edges)} shown to be held, and to span there in bending"]


def corner_warning(wall: SafeSide, site: WindSite) -> str:
    """A sentence, after a space, if the site leaves out the corners."""
    if not site.leaves_out_corners or wall.case.corner_zones:
        return ""
    zone = f"the {site.corner_zone_mm:.5g} mm next to it"
    if "return" in (wall.identity.supports.left, wall.identity.supports.right):
        return f" The wall has a return: if that is an outside corner, this does not cover {zone}."
    if wall_size(wall.case)[0] <= 2 * site.corner_zone_mm:
        zones = f"corner zones of {site.corner_zone_mm:.5g} mm"
        return f" The wall is so short that all of it may lie in {zones}, which this does not cover."
    return f" If an end of the wall is an outside corner, this does not cover {zone}."


def refusal(nearest: DesignOption, tried: Sequence[DesignOption], code: str, target: Target, depart: bool) -> str:
    """Why nothing may be built, and how near an option came."""
    way = nearest.weaker
    low = min(each[0] for each in (nearest.interval_inward, nearest.interval_outward) if each)
    near = f"The nearest, {named(nearest)}, has a beta of only {nearest.beta:.2f} under {way} pressure."
    if nearest.beta >= target.beta:
        near = (
            f"The nearest, {named(nearest)}, might be shown to with more walls; its beta could be as low as {low:.2f}."
        )
    if depart or any(option.complies is not False for option in tried):
        allowed = f" that {code} allows" * (not depart and any(option.complies is False for option in tried))
        return f"Do not build from this: no option{allowed} is shown to meet the target beta of {target}. {near}"
    if nearest.verdict == "met":
        near = f"Its beta is {betas(nearest)}, which would meet the target of {target}."
    else:
        near = f"Nor is any shown to meet the target beta of {target}. {near}"
    breach = f"With {named(nearest)}, the wall breaks {broken(nearest.rules)}."
    return f"Do not build from this: every option breaks a rule of {code}. {breach} {near}"


def betas(option: DesignOption) -> str:
    return f"{option.beta_inward:.2f} inward and {option.beta_outward:.2f} outward"


def _edges(edges: Sequence[str]) -> str:
    return f"{listed(edges)} " + ("edges are" if len(edges) > 1 else "edge is")


def strengths(compression: float | None, tension: float | None, digits: int = 4) -> str:
    return f"{compression:.{digits}g} kN in compression and {tension:.{digits}g} kN in tension"


def tie(option: DesignOption, built: Candidate, code: str | None) -> str:
    """A class's name is known only in its own country, and its figures are second-hand, so they are always given."""
    needs = [f"mean strengths of at least {strengths(option.compression_kn, option.tension_kn)}, fixings included"]
    if built.ties.stiffness_kn_per_mm:
        needs.append(f"a stiffness of at least {built.ties.stiffness_kn_per_mm:.3g} kN/mm")
    elif option.tie == OWN and not built.ties.declared_compression_kn:
        needs.append("as ductile as the tie that was specified")
    play = 2 * mean_of(built.ties.free_play_mm)
    needs.append(f"at most {play:.4g} mm of free play in all" if play else "no free play")
    needs += ["not corrugated"] * any(rule.source == "bia28b" for rule in built.rules)
    is_foreign = option.tie == OWN or (option.tie in DUTIES and code != "au")
    return f"{'' if is_foreign else option.tie + ' '}ties ({'; '.join(needs)})"


def backing(case: Case) -> str:
    """What the ties are fixed to."""
    studs = case.studs
    assert studs is not None
    apart = "placed as drawn"
    if spacing := studs.spacing_mm:
        apart = f"at most {spacing:.4g} mm apart and within {spacing / 2:.4g} mm of each end"
    if not studs.framed:
        return f"in lines {apart}"
    if studs.backing == "steel":
        section = (studs.size or "").upper() or f"{studs.depth_mm:.4g} mm steel"
    else:
        size = studs.size if is_nominal(studs) else f"{studs.depth_mm:.4g} x {studs.width_mm:.4g} mm"
        section = f"{size} {(studs.grade or '').upper() or 'timber'}"
    plies = f"{studs.jamb_studs} full-height stud{'s' * (studs.jamb_studs > 1)}"
    jambs = f", and {plies} at each jamb" * bool(case.openings)
    heights = sorted({y for stud in geometry_of(case).studs for y in stud.supports})
    if case.gable:  # each stud has a top of its own
        heights = [y for y in heights if y in (0, *geometry_of(case).floors, *(studs.supports_mm or ()))]
    held = f", held at {', '.join(f'{y:.5g}' for y in heights)} mm up" + " and at the roof" * bool(case.gable)
    return f"on every stud ({section}, {apart}{jambs}{held * bool(studs.supports_mm or case.floors)})"


def _rows(built: Candidate) -> str:
    if built.given_rows:
        return (
            f"in the joints above courses {', '.join(map(str, sorted(built.ties.above_courses or ())))} from the base"
        )
    top = "" if built.ties.edge_distance_mm or built.case.gable else " from one course below the top"
    rows = "staggered rows" if built.ties.staggered else "rows"
    return f"in {rows} at most {built.built_spacing_mm:.4g} mm ({built.courses} courses) apart{top}"


def frame(case: Case) -> str:
    """What the design leaves to others."""
    assert case.studs is not None
    if not case.studs.framed:
        behind = "leaves and their supports" if case.inner_leaf else "wall behind"
        return f"This designs the ties only, and not the {behind}."
    load = case.studs.axial_load_kn
    carried = (
        f"{abs(load):g} kN of {'compression' if load > 0 else 'uplift'} each" if load else "no roof load or uplift"
    )
    return f"This designs the ties only: the studs need a design of their own, and were assumed to carry {carried}."


def required(chosen: DesignOption, lightest: str | None) -> str:
    """The strengths that the target needs, and which tie has them."""
    needs = strengths(chosen.required_compression_kn, chosen.required_tension_kn, 2)
    text = f"As an estimate, and not to order from: in this layout the target needs mean tie strengths of {needs}."
    if lightest is None or lightest == chosen.tie:
        allowed = ", and that the rules allow," * bool(chosen.complies)
        return text + f" The weakest tie that has them{allowed} is {chosen.tie}." * (chosen.tie != OWN)
    return f"{text} So {lightest} ties may also do, but have not been shown to pass: do not use them on this design."


def governs(trials: Sequence[Trial]) -> str:
    """From the trial of each part, best first."""
    best, *others = trials
    gains = listed(
        [f"{_percent(best.gain)} for the {best.name}", *(f"{_percent(t.gain)} for the {t.name}" for t in others)]
    )
    near = [trial.name for trial in trials if trial.gain >= max(NOTICEABLE, 0.7 * best.gain)]
    start = f"The {' and the '.join(near)} limit{'s' * (near == ['masonry'])}" if near else "No one part limits"
    return (
        f"{start} the capacity under {best.direction} pressure. Making one part {STRONGER - 1:.0%} stronger raises "
        f"the capacity by {gains}."
    )


def advice(trials: Sequence[Trial], target: Target) -> str:
    """From the trial of each remedy, best first."""
    useful = [f"{t.change} ({_percent(t.gain)}; beta about {t.beta:.1f})" for t in trials if t.gain >= NOTICEABLE]
    useless = [trial.change for trial in trials if trial.gain < NOTICEABLE]
    text = (
        f"In the simulated walls, these raised the capacity under {trials[0].direction} pressure: {listed(useful)}."
        if useful
        else ""
    )
    text += f" Little or nothing was gained by {' or by '.join(useless)}." * bool(useless)
    if max(trial.beta for trial in trials) < target.beta + 0.2:
        text += " No one change is likely to be enough."
    return f"{text.strip()} Any change needs a new design."


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.005 else "nothing"


def code_minimum(least: DesignOption, chosen: DesignOption | None, code: str) -> str:
    """The code's own rule beside the target."""
    if chosen and chosen.batches == least.batches:
        return f"This is the least that {code} allows."
    text = f"The least that {code} allows, {named(least)}, has a beta of {least.beta:.2f}"
    if least.verdict == "met":
        return f"{text}, and also meets the target."
    return f"{text}, and {'does not' if least.verdict == 'not met' else 'is not shown to'} meet the target."


def given_ties(given: Candidate, judged: DesignOption | None, code: str, is_replaced: bool) -> str:
    """What became of the ties that the case lays out."""
    kind = "" if given.tie == OWN else f"{given.tie} "
    faults = [f"break {broken(given.rules)}"] if given.complies is False else []
    if judged and judged.verdict != "met":
        outcome = "miss" if judged.verdict == "not met" else "are not shown to meet"
        faults.insert(0, f"{outcome} the target, with a beta of {judged.beta:.2f}")
    elif judged:
        faults.insert(0, f"have a beta of {judged.beta:.2f}")
    found = (
        f" {', and '.join(faults)}" if faults else f" meet the rules of {code}, but were not judged against the target"
    )
    return f"The {given.count} {kind}ties that were given{found}." + " This design replaces them." * is_replaced


def service(shown: DesignOption, case: Case, site: WindSite) -> str:
    """Cracking and deflection."""
    cracks, deflects = (
        "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"
        for chance in (shown.cracking_chance, shown.deflection_chance or 0.0)
    )
    return (
        "At the serviceability wind, of {:.2f} kPa inward or {:.2f} kPa outward, ".format(*site.situation.service)
        + f"the chance that the masonry cracks is {cracks}, and that it deflects more than "
        f"{service_deflection(case):.3g} mm is {deflects}."
        + " The target is for collapse alone, and does not prevent this."
        * (max(shown.cracking_chance, shown.deflection_chance or 0.0) > 0.1)
    )


def target_basis(target: Target, code: str | None) -> Iterator[str]:
    """Whose target it is, and the local code's where that is another."""
    if target.origin:
        yield f"The target beta of {target} is {target.origin}."
    if target == USUAL and code in _LOCAL_TARGETS:
        local = NAMED[_LOCAL_TARGETS[code]][0]
        yield f"That is an Australian target. This design has not been judged against {local}, which is {local.origin}."


def caveats(wall: SafeSide, built: Candidate, shown: DesignOption, batches: Mapping[str, Results]) -> Iterator[str]:
    """What the answer rests on, beside the wind and the code."""
    case, studs = built.case, built.case.studs
    assert studs is not None
    yield untested(case)
    if shown.beta > _FAR_OUT:
        yield f"A beta above {_FAR_OUT:g} lies far beyond these walls and the wind's records. Read it only as ample."
    if built.tie in DUTIES:
        unconfirmed = " Those of medium and heavy duty are unconfirmed, so order by the strengths in the answer." * (
            built.tie != DUTIES[0]
        )
        yield f"A duty class is modelled as a tie that only just has the class's mean strengths.{unconfirmed}"
    if wall.freed_edges:
        yield f"The masonry's {_edges(wall.freed_edges)} taken as free, as no return or support is checked here."
    if wall.held_edges:
        yield (
            f"The masonry's {_edges(wall.held_edges)} held by supports that cannot move or fail. The masonry then "
            "spans in bending, for which no code's rule is checked, and beta may be far too high."
        )
    if not wall.as_built and any(defect.kind == "corroded_ties" for defect in case.defects):
        yield "Any new ties are taken to corrode as the given ones have. Choose a corrosion class that suits the site."
    offset = [f"{built.ties.offset_fraction:.0%} of the ties are offset"] * bool(built.ties.offset_fraction)
    if assumed := [*wall.assumptions.values(), *offset]:
        yield f"Assumed: {'; '.join(assumed)}."
    if given := list(wall.less_cautious()):
        yield f"As given, and less cautious than wythe would assume: {'; '.join(given)}."
    if shown.governs == "ties":
        yield "A stronger bond can lower beta a little, since an uncracked wall loads its top and bottom ties more."
    yield "Unless marked as measured, the ties' stiffness and ductility and the masonry's constants are assumed."
    if studs.backing == "steel":
        yield "Steel studs are taken as braced. Distortional buckling, which can come a fifth sooner, is not modelled."
    behind = "the studs' design and their end fixings" if studs.framed else "the supports"
    shaking = "earthquake" + ", but for its static force on the ties" * any(map(is_of_earthquake, shown.rules))
    yield f"Not checked: {behind}, the lintels, and {shaking}."
    if resized := list(resized_openings(case, _RESIZED)):
        sizes = listed(dict.fromkeys(f"the one of {given} as {modelled}" for given, modelled in resized))
        yield f"Openings are modelled in whole half-bricks and courses: {sizes}."
    if needs_post(case):
        yield "Where an opening reaches an end of the wall, a post is assumed to carry that end of its lintel."
    for way, results in batches.items():
        for status, count in sorted(Counter(results.status).items()):
            if words := {"no_peak": "reached no peak", "failed": "could not be solved to the end"}.get(status):
                some = f"{count} of {len(results.status)} walls under {way} pressure"
                yield f"{some} {words}, and count at what they had carried."
    if any(True for each in built.cases.values() for _ in case_warnings(each)):
        yield "Some of the inputs are unusual, and were warned of when this design was run. Check them."


def needs_post(case: Case) -> bool:
    """Under a lintel that reaches an end of the wall."""
    openings = geometry_of(case).brickwork.openings
    return any(each.bearing and (each.left == 0 or each.right == grid_size(case)[1]) for each in openings)


def hints(
    wall: SafeSide, built: Candidate, options: Options, tried: Sequence[DesignOption], target: Target
) -> Iterator[str]:
    """How to ask for something else."""
    yield from dict.fromkeys(f"{key}: {text}." for each in built.cases.values() for key, text in case_warnings(each))
    if built.tie in DUTIES:
        yield "A maker's tie: ties.declared_compression_kn and ties.declared_tension_kn, which are mean strengths."
    if any(option.verdict == "marginal" and option.interval_inward for option in tried):
        yield "More simulated walls, which might show a marginal option to pass: --samples."
    if not options.depart and any(option.complies is False for option in tried):
        yield f"An option that breaks a rule of {options.book.name}: --depart."
    if options.is_guessed:
        yield f"Another country's rules than those of {options.book.name}: --code."
    if target == USUAL and options.code in _LOCAL_TARGETS:
        yield f"The local code's target: --target {_LOCAL_TARGETS[options.code]}."
    if wall.freed_edges:
        yield "To count on the returns and edge supports, once you have checked them: --count-returns."
    if built.case.studs and built.case.studs.framed and not built.case.studs.axial_load_kn:
        yield "Roof load or uplift on the studs: studs.axial_load_kn."
    if keys := [*wall.assumptions, *["ties.offset_fraction"] * bool(built.ties.offset_fraction)]:
        yield f"What was assumed, with --set: {', '.join(keys)}."

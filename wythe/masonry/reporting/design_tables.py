"""A design's options and rules as tables of text, for the terminal and the report. The first row is the header."""

from wythe.formatting import in_units, span
from wythe.masonry.design.options import OWN
from wythe.masonry.design.wording import listed, rule_figures
from wythe.masonry.results.design import DesignOption, TieDesign

_OUT_OF_DATE_LEGEND = (
    'Options run from the least rated tie strength on a square metre up. "Met" needs the whole 98% interval to '
    "reach the target both ways. A beta marked ~ is estimated from two walls, too few for a verdict (withheld)."
)


def options_table(found: TieDesign, us: bool) -> list[list[str]]:
    """Those that got walls."""
    rows = [
        [
            "> " * (option == found.chosen) + option.tie,
            "as given" if option.given_rows else in_units(f"{option.built_spacing_mm:.4g} mm", us),
            f"{option.ties_per_m2 * (0.09290304 if us else 1):.2f}",
            _beta(option.beta_inward, option.interval_inward),
            _beta(option.beta_outward, option.interval_outward),
            f"{option.walls_inward} + {option.walls_outward}",
            option.governs if found.out_of_date else {True: "met", False: "broken", None: "none"}[option.complies],
            option.verdict,
        ]
        for option in found.options
        if option.batches
    ]
    density, last = (
        f"Ties/{'ft' if us else 'm'}\u00b2",
        ["Governs", "Verdict"] if found.out_of_date else ["Rules", "Target"],
    )
    return [["Tie", "Rows", density, "Beta inward", "Beta outward", "Walls", *last], *rows]


def options_notes(found: TieDesign) -> list[str]:
    """How to read that table, and what is not in it."""
    if found.out_of_date:
        return [_OUT_OF_DATE_LEGEND]
    notes = [
        'Options are tried in order of total tie strength. "Walls" counts the random walls that were '
        "simulated, inward + outward.",
        'The target is "met" when the whole interval on beta (nominally 95%) reaches it in both directions. It is '
        '"marginal" when that is too close to call from so few walls; that is no pass. An option must meet '
        "both the rules and the target.",
    ]
    unsolved = [option for option in found.options if not option.batches]
    by_rules: dict[str, list[DesignOption]] = {}
    for option in (option for option in unsolved if option.complies is False):
        by_rules.setdefault(next(rule.name.lower() for rule in option.rules if not rule.passes), []).append(option)
    notes += [f"Not tried, as they break the rule on {rule}: {_named(of)}." for rule, of in by_rules.items()]
    if heavier := [option for option in unsolved if option.complies is not False]:
        notes.append(f"Not tried, as they were not needed: {_named(heavier)}.")
    return notes


def rules_table(option: DesignOption) -> list[list[str]]:
    """Empty if no rule applies."""
    rows = [
        [rule.name, *rule_figures(rule), "met" if rule.passes else "BROKEN", f"{rule.clause} ({rule.trust})"]
        for rule in option.rules
    ]
    return [["Rule", "Limit", "Provided", "Result", "Source"], *rows] if rows else []


def _named(options: list[DesignOption]) -> str:
    words = []
    for tie in dict.fromkeys(option.tie for option in options):
        spacings = [f"{each.built_spacing_mm:.4g}" for each in options if each.tie == tie and not each.given_rows]
        layouts = [f"at {listed(spacings)} mm"] if spacings else []
        layouts += ["in the given rows"] * any(each.tie == tie and each.given_rows for each in options)
        words.append(f"{'the specified tie' if tie == OWN else tie} {', and '.join(layouts)}")
    return "; ".join(words)


def _beta(beta: float, interval: tuple[float, float] | None) -> str:
    return f"{beta:.2f} ({span(interval)})" if interval else f"~{beta:.1f}"

"""What a case amounts to, in the numbers that an engineer would check first."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from wythe.cases.kind import tables_of
from wythe.cases.masonry.caveats import custom_caveats
from wythe.cases.masonry.checks.sense import case_warnings
from wythe.cases.masonry.dimensions import half_size, opening_cells, tie_row_step
from wythe.cases.masonry.excitation import CarryingHouse
from wythe.cases.masonry.geometry import geometry_of, inner_case
from wythe.cases.masonry.library.names import overridden, value_at
from wythe.cases.masonry.schema import Case, Defect, Opening, StudsTable, Supports
from wythe.cases.masonry.ties.survey import loss_of
from wythe.cases.values import CaseTable, Distribution, mean_of
from wythe.fem.house.grid import across

_Size = tuple[float, float]
_WIND_ON_OPENING = {
    "edges": "its wind goes to the masonry round it",
    "frame": "its wind goes to the frame",
    "none": "no wind acts on it",
}


def title_of(case: Case, shaken: bool = False) -> str:
    """A case's title, with any words that a changed key has made untrue put right."""
    title, direction = case.title, case.load.direction
    if shaken:
        title = re.sub(r",? ?\b(in|out)ward pressure", "", title, flags=re.IGNORECASE)
    elif direction not in title.lower():
        title = re.sub(r"\b(in|out)ward\b", direction, title, flags=re.IGNORECASE)
    if case.studs and case.studs.backing not in title.lower():
        backing = f"{case.studs.backing} studs" if case.studs.framed else f"a {case.studs.backing} backing"
        title = re.sub(r"\b(timber|steel) studs\b", backing, title)
    if case.ties and not (case.ties.offset_fraction or case.defects):
        title = title.replace(", offset ties", "")
    return title


def describe(case: Case) -> dict[str, Any]:
    """The wall's sizes, counts and positions."""
    geometry = geometry_of(case)
    brickwork = geometry.brickwork
    length, course, _ = brickwork.half_size
    return {
        "title": title_of(case),
        "length_mm": brickwork.length,
        "height_mm": brickwork.height,
        "thickness_mm": brickwork.thickness,
        "units_long": brickwork.columns / 2,
        "courses": brickwork.courses,
        "half_units": len(brickwork.cells),
        "bond": case.wall.bond,
        "openings": [
            {
                "x_mm": g.left * length,
                "y_mm": g.bottom * course,
                "width_mm": (g.right - g.left) * length,
                "height_mm": (g.top - g.bottom) * course,
            }
            for g in brickwork.openings
        ],
        "floors_mm": list(geometry.floors),
        "movement_joints_mm": [column * length for column in brickwork.movement_joints],
        "end_heights_mm": [float(brickwork.column_tops[end] * course) for end in (0, -1)],
        "studs": len(geometry.studs),
        "stud_positions_mm": sorted({stud.x for stud in geometry.studs} | {tie.x for tie in geometry.ties}),
        "stud_supports_mm": sorted({y for stud in geometry.studs for y in stud.supports}),
        "stud_axial_loads_kn": [stud.axial_load / 1000 for stud in geometry.studs],
        "tie_row_spacing_mm": tie_row_step(case) * course if case.ties and case.ties.spacing_mm else None,
        "ties": len(geometry.ties),
        "tie_heights_mm": sorted({tie.y for tie in geometry.ties}),
        "direction": case.load.direction,
        "random": [
            f"{name}.{key}"
            for name, table in case
            if isinstance(table, CaseTable) and name != "design"
            for key, value in table
            if isinstance(value, Distribution) and value.total_cov > 0
        ],
        "warnings": [f"{key}: {text}" for key, text in case_warnings(case)],
        "case": tables_of(case),
    }


def description_rows(case: Case) -> list[tuple[str, str]]:
    """The description in words."""
    found, supports, load = describe(case), case.supports, case.load
    size = " x ".join(f"{found[key]:g}" for key in ("length_mm", "height_mm", "thickness_mm"))
    units = f"{found['units_long']:g} {case.analysis.units} units by {found['courses']} courses"
    dead = "self-weight" + (f" and {load.precompression_mpa:g} MPa on top" if load.precompression_mpa else "")
    live = "shear, as stress on the wall's section" if load.direction == "in-plane" else "pressure"
    live += ", varying with height" * bool(load.profile) + ", with second order" * case.analysis.second_order
    return [
        ("wall", f"{size} mm: {units}, in {case.wall.bond} bond"),
        *_named_rows(case),
        *_outline_rows(case, found),
        *_opening_rows(case),
        (
            "supports",
            _held(supports) + ", under a beam that turns" * (load.direction == "in-plane" and supports.top == "free"),
        ),
        *_inner_rows(case),
        *_backing_rows(case, found),
        *(("defect", _defect(defect)) for defect in case.defects),
        *_survey_rows(case),
        *_added_rows(case),
        *_corner_rows(case),
        ("load", f"{dead}, then {load.direction} {live}"),
        *_building_rows(case),
        *(("custom", text) for text in custom_caveats(case)),
        ("random", ", ".join(found["random"]) or "nothing"),
    ]


def _named_rows(case: Case) -> list[tuple[str, str]]:
    tables, material = tables_of(case), "steel" if case.studs and case.studs.backing == "steel" else "timber"
    nouns = {"units.type": "units", "joints.mortar": "mortar", "studs.grade": material}
    nouns |= {"studs.size": "steel studs" if material == "steel" else "studs", "ties.type": "ties"}
    names = [
        f"{name.upper() if noun == 'steel studs' else name} {noun}"
        + (f" (but for {', '.join(changed)})" if (changed := overridden(tables, key)) else "")
        for key, noun in nouns.items()
        if (name := value_at(tables, key))
    ]
    return [("from the library", "; ".join(names))] * bool(names)


def _held(supports: Supports) -> str:
    base = "base pivots on its edge" if supports.base == "edge" else f"base {supports.base}"
    edges = ", ".join([base, *(f"{edge} {getattr(supports, edge)}" for edge in ("left", "right", "top"))])
    stiffness = supports.return_stiffness_knm_per_rad_m
    turning = f"; a return resists {stiffness:g} kN m a radian on each metre" if stiffness else "; a return cannot turn"
    return edges + " and held down" * supports.top_held_down + turning * ("return" in (supports.left, supports.right))


def _outline_rows(case: Case, found: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [("gable", "{:g} mm high at the left, and {:g} mm at the right".format(*found["end_heights_mm"]))]
    rows *= bool(case.gable)
    for floor, height in zip(sorted(case.floors, key=lambda f: f.height_mm), found["floors_mm"], strict=True):
        studs = f"; studs: {floor.studs}" * bool(found["studs"])
        rows.append(("floor", f"at {height:g} mm; masonry: {floor.masonry}{studs}"))
    return rows + [("movement joints", f"at {_listed(found['movement_joints_mm'])} mm")] * bool(
        case.wall.movement_joints_mm
    )


def _inner_rows(case: Case) -> list[tuple[str, str]]:
    if case.inner_leaf is None:
        return []
    inner = inner_case(case)
    size = f"{inner.units.thickness_mm:g} mm thick, with {inner.load.precompression_mpa:g} MPa on top"
    return [("inner leaf", f"{size}; {_held(inner.supports)}")]


def _opening_rows(case: Case) -> Iterator[tuple[str, str]]:
    brickwork = geometry_of(case).brickwork
    for opening, cells in zip(case.openings, brickwork.openings, strict=True):
        (length, course, _), lintel = brickwork.half_size, "no" if cells.bearing is None else "with"
        size = " became ".join(dict.fromkeys(map(_size, _sizes(case, opening))))
        place = f"({cells.left * length:g}, {cells.bottom * course:g} mm)"
        yield "opening", f"{size} at {place}, {lintel} lintel; {_WIND_ON_OPENING[opening.pressure]}"


def resized_openings(case: Case, share: float) -> Iterator[tuple[str, str]]:
    """The size as given and as modelled, of each whose width or height has changed by more than this share."""
    for given, modelled in (_sizes(case, opening) for opening in case.openings):
        if any(abs(new / old - 1) > share for old, new in zip(given, modelled, strict=True)):
            yield _size(given), _size(modelled)


def _sizes(case: Case, opening: Opening) -> tuple[_Size, _Size]:
    cells, (length, course, _) = opening_cells(case, opening), half_size(case)
    modelled = (cells.right - cells.left) * length, (cells.top - cells.bottom) * course
    return (opening.width_mm, opening.height_mm), modelled


def _size(size: _Size) -> str:
    return "{:.5g} x {:.5g} mm".format(*size)


def _building_rows(case: Case) -> list[tuple[str, str]]:
    if on := case.house:
        house = CarryingHouse(case, on)
        place = f"the {on.wall} wall, at {across(house.normal)} = {house.position:g} mm"
        place += ", where it moves most" * (on.position_mm is None)
        mass = f"{house.mass_kg_m2:.0f} kg/m\u00b2 of veneer is added all along the {' and '.join(house.sides)} side"
        return [("house", on.case.title or "untitled"), ("on the house", f"{place}; {mass}")]
    if (building := case.building) is None:
        return []
    size = f"{building.height_mm:g} mm high, with a period of {building.period_s:g} s"
    return [("building", f"{size}; the wall's base is {building.wall_base_mm:g} mm up")]


def _survey_rows(case: Case) -> list[tuple[str, str]]:
    further = case.ties and case.ties.further_section_loss
    rows = [("corrosion", f"every old tie has lost a further {_percent(further or 0)} of its section")] * bool(further)
    if (survey := case.survey) is None:
        return rows
    losses = [loss for tie in survey.ties if (loss := loss_of(tie)) is not None]
    missing = sum(tie.state == "missing" for tie in survey.ties)
    found = [f"{len(survey.ties) - missing} ties located" + ", which are all" * survey.all_located] * bool(survey.ties)
    found += [f"{missing} missing"] * bool(missing)
    if losses:
        found.append(f"{len(losses)} have lost {_percent(min(losses))} to {_percent(max(losses))} of their section")
    for tests, words in ((survey.bond_wrench_mpa, "bond-wrench"), (survey.pull_out_kn, "pull-out")):
        found += [f"{len(tests)} {words} tests"] * bool(tests)
    return [("survey", "; ".join(found) or "nothing"), *rows]


def _added_rows(case: Case) -> list[tuple[str, str]]:
    kinds = Counter((tie.type, tie.declared_compression_kn, tie.declared_tension_kn) for tie in case.added_ties)
    return [
        (
            "added ties",
            f"{count} {name or 'declared'}: {pushed:g} kN in compression, {pulled:g} kN in tension",
        )
        for (name, pushed, pulled), count in kinds.items()
    ]


def _corner_rows(case: Case) -> list[tuple[str, str]]:
    if (zones := case.corner_zones) is None:
        return []
    where = f"{zones.width_mm:.5g} mm at the {' and '.join(dict.fromkeys(zones.ends))}"
    return [("corner zones", f"{where}; suction there is {zones.suction_factor:.3g} times that elsewhere")]


def _defect(defect: Defect) -> str:
    spans = {"along the wall": defect.x_mm, "above the base": defect.y_mm}
    region = " and".join(f" from {span[0]:g} to {span[1]:g} mm {way}" for way, span in spans.items() if span)
    share = "all the" if defect.fraction == 1 else f"a random {_percent(defect.fraction)} of the"
    what = {
        "missing_ties": "ties{} are missing",
        "offset_ties": "ties{} are installed off line",
        "corroded_ties": "ties{} are corroded",
        "unbonded_joints": "mortar joints{} have no bond",
    }
    return f"{share} {what[defect.kind].format(region)}{_section_loss(defect)}"


def _section_loss(defect: Defect) -> str:
    if (loss := defect.section_loss) is None:
        return ""
    mean, scatters = mean_of(loss), isinstance(loss, Distribution) and loss.total_cov > 0
    text = f", and have lost {'a mean ' * scatters}{_percent(mean)} of their section"
    if defect.top_over_base != 1:
        at_top, way = mean * defect.top_over_base, "rising" if defect.top_over_base > 1 else "falling"
        text += f" at the wall's base, {way} in a straight line to "
        text += (
            f"{_percent(at_top)} at its top" if at_top <= 1 else f"100% at {_whole_loss(mean, at_top)} of its height"
        )
    return text + (f" (COV {loss.total_cov:.2g})" if scatters and isinstance(loss, Distribution) else "")


def _whole_loss(at_base: float, at_top: float) -> str:
    return f"{(1 - at_base) / (at_top - at_base):.0%}"


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def _stud_section(studs: StudsTable) -> str:
    if studs.backing == "timber":
        return f"timber, {studs.depth_mm:g} x {studs.width_mm:g} mm,"
    return f"steel, {studs.depth_mm:g} mm deep with I = {studs.second_moment_mm4:.0f} mm\u2074,"


def _axial_load_rows(case: Case) -> list[tuple[str, str]]:
    if case.studs is None or not (given := case.studs.axial_load_kn):
        return []
    text = f"{abs(given):g} kN of {'compression' if given > 0 else 'uplift'} on each, with its second-order effect"
    most = max((abs(stud.axial_load) / 1000 for stud in geometry_of(case).studs), default=0.0)
    return [
        (
            "load on studs",
            text + f"; with its lintel's share, a jamb carries up to {most:.3g} kN" * (most > 1.001 * abs(given)),
        )
    ]


def _backing_rows(case: Case, found: dict[str, Any]) -> list[tuple[str, str]]:
    if (ties := case.ties) is None:
        return [("ties", "none: the outer leaf stands alone" if case.inner_leaf else "none: a single leaf")]
    curve = ties.tension if case.load.direction == "outward" else ties.compression
    end = "breaks at" if curve.force_kn[-1] == 0 else f"never breaks, and holds {curve.force_kn[-1]:g} kN beyond"
    strength = max(curve.force_kn) * mean_of(ties.strength_factor)
    backing = f"none: {'the inner leaf' if case.inner_leaf else 'a rigid wall'}, with ties"
    beyond = ""
    if (studs := case.studs) and found["studs"]:
        pieces = " pieces" * (found["studs"] > len(found["stud_positions_mm"]))
        backing = f"{found['studs']}{pieces} of {_stud_section(studs)}"
        beyond = f"; {studs.jamb_studs} side by side at each jamb" * (studs.jamb_studs > 1 and bool(case.openings))
        beyond += "; they fail at their strength" if studs.beyond_strength == "fail" else "; taken as never failing"
    last = curve.displacement_mm[-1] * mean_of(ties.ductility_factor or 1.0)
    law = f"mean strength {strength:.4g} kN under this load; {end} {last:g} mm"
    heights = _listed(found["tie_heights_mm"])
    held = f"; held at heights {_listed(found['stud_supports_mm'])} mm" * bool(found["studs"])
    offset = f"{ties.offset_fraction:.0%} offset (out of line)"
    spacing = found["tie_row_spacing_mm"]
    is_rounded = spacing and spacing != ties.spacing_mm
    return [
        ("studs", f"{backing} at {_listed(found['stud_positions_mm'])} mm{held}{beyond}"),
        *_axial_load_rows(case),
        *([("tie rows", f"{ties.spacing_mm:g} mm became {spacing:g} mm, in whole courses")] if is_rounded else []),
        ("ties", f"{found['ties']} at heights {heights} mm; {offset}; cavity {ties.cavity_mm:g} mm"),
        ("tie law", "the user's own" if case.custom and case.custom.tie_law else law),
    ]


def _listed(numbers: list[float]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)

"""The ties that a case can name, and a tie from its maker's figures."""

from typing import Any

from wythe.cases.masonry.library.entries import Basis, Entry, Figures, lognormal

SCATTER = lognormal(1.0, 0.15, between_walls_cov=0.15)  # assumed, for any tie
DUCTILITY_DOUBT = 0.3  # assumed: the COV of a make's displacements, where its law has not been tested
DUTIES = "light-duty", "medium-duty", "heavy-duty"

_TESTED = {
    "compression": ([1.0, 3.0, 7.5, 25.0, 60.0], [0.66, 1.04, 0.71, 0.42, 0.0]),
    "tension": ([0.5, 7.0, 11.0, 25.0, 60.0], [0.75, 1.32, 0.84, 0.37, 0.0]),
}
_LIGHT_RATING = {"compression": 0.36, "tension": 0.30}
_ELASTIC_SHARE = 0.65  # of a tie's strength


def _curve(displacements: list[float], forces: list[float]) -> dict[str, Any]:
    return {"displacement_mm": [round(x, 4) for x in displacements], "force_kn": [round(f, 4) for f in forces]}


def _duty(about: str, compression: float, tension: float, basis: Basis) -> Entry:
    """A tie that passes its rating by as many kN as the tested light one does. In proportion, it would be far more."""
    rated, laws = {"compression": compression, "tension": tension}, {}
    for side, (displacements, forces) in _TESTED.items():
        scale = 1 + (rated[side] - _LIGHT_RATING[side]) / max(forces)
        laws[f"ties.{side}"] = _curve(displacements, [scale * force for force in forces])
    ratings = {f"ties.rated_{side}_kn": force for side, force in rated.items()}
    if rated == _LIGHT_RATING:
        law = Figures(laws, "derived", "the strengths, from tests of one make; the rest of the law is assumed", "muhit")
        return Entry(about, (law, Figures(ratings, basis, "AS 3700, Type A", "muhit")))
    law = Figures(laws, "assumed", "as much force above its rating as the tested light-duty tie, with its shape")
    return Entry(about, (law, Figures(ratings, basis, "AS 3700, Type A", "as3700")))


def declared_laws(compression: float, tension: float, stiffness: float | None) -> Figures:
    """The laws of a tie whose mean strengths are these. It is less ductile than the tested light-duty tie."""
    laws = {}
    for side, strength in (("compression", compression), ("tension", tension)):
        yields = _ELASTIC_SHARE * strength / stiffness if stiffness else 1.0
        shares = _ELASTIC_SHARE, 1.0, 0.5, 0.0
        laws[f"ties.{side}"] = _curve([yields + x for x in (0, 2, 8, 25)], [share * strength for share in shares])
    note = "the declared strengths are taken as means; a tie peaks 2 mm after it yields, and breaks 23 mm later"
    return Figures(laws, "assumed", note)


def _declared(about: str, compression: float, tension: float, note: str, source: str) -> Entry:
    strengths = {"ties.declared_compression_kn": compression, "ties.declared_tension_kn": tension}
    return Entry(about, (Figures(strengths, "second-hand", note, source), declared_laws(compression, tension, None)))


_LEAST = "the least that a maker may declare"
TIES = {
    "light-duty": _duty("Australian light-duty veneer tie, as tested", 0.36, 0.30, "published"),
    "medium-duty": _duty("Australian medium-duty tie", 0.72, 0.60, "unconfirmed"),
    "heavy-duty": _duty("Australian heavy-duty tie", 1.80, 1.50, "unconfirmed"),
    "type-1": _declared("UK Type 1, heavy-duty cavity tie", 2.0, 2.5, _LEAST, "pd6697"),
    "type-2": _declared(
        "UK Type 2, general cavity tie", 1.05, 1.8, f"{_LEAST}; one source has 1.3 kN in compression", "pd6697"
    ),
    "type-3": _declared("UK Type 3, basic cavity tie", 0.65, 1.1, _LEAST, "pd6697"),
    "type-4": _declared("UK Type 4, light-duty cavity tie", 0.35, 0.65, _LEAST, "pd6697"),
    "uk-timber-frame": _declared("UK nailed tie for timber frames", 0.612, 0.648, "one maker's own tests", "maker"),
    "dutch-wire": _declared("Dutch cavity tie of 3.6 mm wire", 0.55, 1.18, "means of tests", "messali"),
}


def least_strengths(name: str) -> tuple[float, float]:
    """The mean strengths that a name promises, in compression and in tension. For a duty class they are its ratings."""
    kind, values = "rated" if name in DUTIES else "declared", TIES[name].values
    return values[f"ties.{kind}_compression_kn"], values[f"ties.{kind}_tension_kn"]

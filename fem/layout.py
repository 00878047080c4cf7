"""Where a wall's parts are, and how it is held and loaded."""

from dataclasses import dataclass

from wythe.fem.bond import Bond


@dataclass(frozen=True)
class Stud:
    """A stud at `x` from `bottom` to `top`, held against deflection at the heights `supports`."""

    x: float
    bottom: float
    top: float
    supports: tuple[float, ...]


@dataclass(frozen=True)
class Tie:
    """A tie at (x, y) in the wall, fixed to the stud of that number."""

    x: float
    y: float
    stud: int


@dataclass(frozen=True)
class Geometry:
    """`outward` is +1 where the pressure pulls the wall outward, and -1 where it pushes it in."""

    bond: Bond
    ties: tuple[Tie, ...]
    studs: tuple[Stud, ...]
    outward: float
    points_along: int
    points_through: int

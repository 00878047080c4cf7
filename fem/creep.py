"""Takes a structure through a jump that is too violent for one descent, as if through a thick fluid.

Each move is balanced against a drag, with friction lagged, which makes it an easy problem. It is then committed,
so that what breaks on the way stays broken. The drag eases as the moves come easily. The moves are not equilibria
and are never reported; the end is one, with true friction and no drag.
"""

import numpy as np

from wythe.fem.equilibrium import Descent, Iterate, NoEquilibriumError, Outcome
from wythe.fem.structure import Tether
from wythe.materials.arrays import Floats

_MOST_MOVES = 500
_MOST_DRAG = 1e10  # N/mm; stiffer than any joint, so more would not help
_MOST_ITERATIONS, _GAIN = 60, 0.1  # in which a move must bring its imbalance down to this share
_RUNAWAY, _LOST = 100.0, 0.8  # a part that has moved so many mm, below this share of the peak, has collapsed


class CollapseError(NoEquilibriumError):
    """A part of the structure ran away against the drag. `last` is the last move."""


def creep(descent: Descent, start: Floats, load: Floats, drag: float, peak: float, most_iterations: int) -> Iterate:
    """The equilibrium that the structure comes to from `start`. `drag` is the first one to try, in N/mm.

    `peak` is the highest load factor so far.
    """
    structure, share = descent.structure, 1.0
    here = descent.judge(start, load)
    for _ in range(_MOST_MOVES):
        before, structure.tether = descent.effort.iterations, Tether(np.full(len(start), drag), here.displacement)
        descent.refresh(here.displacement)
        enough = max(_GAIN * here.imbalance, descent.tolerance)
        move = descent.lagged_round(here.displacement, load, share, _MOST_ITERATIONS, enough)
        structure.tether = None
        descent.keep_within(most_iterations, move)
        if drag > _MOST_DRAG:
            break
        if not move.imbalance <= enough:
            drag *= 5.0
            continue
        structure.commit(move.displacement)
        here, share = descent.judge(move.displacement, load), 0.5
        if here.outcome is Outcome.BALANCED:
            return here
        if np.abs(here.displacement - start).max() > _RUNAWAY and move.load_factor < _LOST * peak:
            raise CollapseError("a part of the structure ran away", move)
        drag /= 2.0 if descent.effort.iterations - before < _MOST_ITERATIONS / 3 else 1.2
    raise NoEquilibriumError("no equilibrium was found, even with smaller steps and with drag", here)

"""SciPy's BLAS and LAPACK, callable from kernels on column-major blocks given by address.

The routines are linked by name rather than held as ctypes pointers, which numba could not cache.
"""

from typing import Any

from llvmlite import binding
from numba import types
from numba.core import cgutils
from numba.extending import get_cython_function_address, intrinsic

from wythe.materials.arrays import Floats
from wythe.materials.jit import inlined

_LOWER, _RIGHT, _PLAIN, _TRANSPOSED = (ord(letter) for letter in "LRNT")


def _link(library: str, name: str, arguments: int) -> Any:
    binding.add_symbol(f"wythe_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(f"wythe_{name}", types.void(*[types.intp] * arguments))


_dpotrf = _link("lapack", "dpotrf", 5)
_dtrsm = _link("blas", "dtrsm", 11)
_dsyrk = _link("blas", "dsyrk", 10)


def _by_reference(kind: Any) -> Any:
    """An intrinsic that puts a scalar on the stack as `kind` and gives its address, as Fortran wants."""

    def reference(typing_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            slot = cgutils.alloca_once_value(builder, arguments[0])
            return builder.ptrtoint(slot, context.get_value_type(types.intp))

        return types.intp(kind), generate

    return intrinsic(reference)


_char, _int, _real = (_by_reference(kind) for kind in (types.uint8, types.int32, types.float64))


@inlined
def address(array: Floats, index: int) -> int:
    """Where `array[index]` is in memory."""
    return int(array.ctypes.data) + 8 * index


@inlined
def eliminate(panel: int, pivots: int, rest: int, update: int) -> None:
    """Factorise a front. `panel` is [A; B], `pivots` wide, and `update` the square C, lower halves only.

    They become [L; B L^-T] and C - B A^-1 B^T. If A is not positive definite, L's diagonal shows it.
    """
    lower, plain, p, r, rows = _char(_LOWER), _char(_PLAIN), _int(pivots), _int(rest), _int(pivots + rest)
    _dpotrf(lower, p, panel, rows, _int(0))
    if rest > 0:
        below = panel + 8 * pivots
        _dtrsm(_char(_RIGHT), lower, _char(_TRANSPOSED), plain, r, p, _real(1.0), panel, rows, below, rows)
        _dsyrk(lower, plain, r, p, _real(-1.0), below, rows, _real(1.0), update, r)

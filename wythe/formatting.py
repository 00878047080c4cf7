"""Numbers and commands as text for people."""

import math
import re
import shlex
import sys
from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from functools import partial
from typing import Any

from wythe.errors import InputError
from wythe.units import conversion

_US = {
    "kg/m\u00b3": "pcf",
    "kN/mm": "lbf/in",
    "N/mm\u00b3": "pci",
    "N/mm": "lbf/in",
    "mm\u2074": "in\u2074",
    "mm\u00b3": "in\u00b3",
    "mm\u00b2": "in\u00b2",
    "m\u00b2": "ft\u00b2",
    "m/s": "mph",
    "kPa": "psf",
    "MPa": "psi",
    "mm": "in",
    "kN": "lbf",
}
# Whether pictures that are saved as files show US units. Only a command sets it.
PICTURES_IN_US_UNITS = ContextVar("pictures_in_us_units", default=False)
_FIGURE = r"\d+(?:\.\d+)?(?:e[-+]\d+)?"
_MEASURES = re.compile(rf"(?<![\w.:])({_FIGURE}(?:(?:, | x | to | and ){_FIGURE})*) ({'|'.join(_US)})(?![\w/]| m\b)")
_HEADING = re.compile(rf"\((1/|)({'|'.join(_US)})\)$")


def number(value: float | None, digits: int = 2, unit: str = "") -> str:
    """A figure with its unit, or a dash for none."""
    return "-" if value is None or not math.isfinite(value) else f"{value:.{digits}f} {unit}".strip()


def span(ends: tuple[float | None, float | None] | None, digits: int = 2) -> str:
    """An interval, whose ends may be open."""
    low, high = (number(end, digits) for end in ends or (None, None))
    if "-" in (low, high):
        return "-" if low == high else f"at least {low}" if high == "-" else f"at most {high}"
    return f"{low} to {high}"


def rounded(value: Any) -> float:
    """To the six figures that are stored, so that a file, JSON and Python all give one number."""
    return float(f"{value:.6g}") if math.isfinite(value) else math.nan


def command_line(*words: object) -> str:
    """Words as they are to be pasted into this system's shell. On Windows, that is PowerShell or cmd."""
    return " ".join(map(_for_windows if sys.platform == "win32" else shlex.quote, map(str, words)))


def _for_windows(word: str) -> str:
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # A backslash is an escape only before a quote.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


class Verbatim(str):
    """A cell that holds no measure, though it may seem to, as a folder named "ties at 600 mm" does."""


def is_us(units: str) -> bool:
    """Whether the `units` option asks for US ones."""
    if units.lower() not in ("us", "metric", "si"):
        raise InputError(f"--units: is {units}, but must be metric or us.")
    return units.lower() == "us"


def shown_unit(unit: str, us: bool) -> tuple[float, str]:
    """The factor from a metric unit to the one that is shown, and that unit."""
    return (conversion(unit, _US[unit]) or math.nan, _US[unit]) if us else (1.0, unit)


def in_units(text: str, us: bool) -> str:
    """`text` as it is, or with each metric measure in US units. A list of figures shares the unit at its end."""

    def converted(found: re.Match[str]) -> str:
        factor, unit = shown_unit(found[2], us=True)
        return re.sub(_FIGURE, lambda figure: _figures(factor * float(figure[0]), unit), found[1]) + f" {unit}"

    return _MEASURES.sub(converted, text) if us else text


def heading_in_units(heading: str) -> tuple[str, float]:
    """A heading that ends in a metric unit in brackets, with the US one; and the factor on the figures under it."""
    if not (found := _HEADING.search(heading)):
        return heading, 1.0
    factor, unit = shown_unit(found[2], us=True)
    return f"{heading[: found.start()]}({found[1]}{unit})", 1 / factor if found[1] else factor


def table_in_units(rows: Iterable[Sequence[object]], us: bool) -> list[list[str]]:
    """`in_units` for each cell. A bare figure has the unit that heads its column, or else its row."""
    table = [[in_units(str(cell), us and not isinstance(cell, Verbatim)) for cell in row] for row in rows]
    if not (us and table):
        return table
    header, of_columns = zip(*map(heading_in_units, table[0]), strict=True)
    table[0] = list(header)
    for row in table[1:]:
        row[0], of_row = heading_in_units(row[0])
        for column, factor in enumerate(of_columns):
            if (factor := of_row if column and factor == 1.0 else factor) != 1.0:
                row[column] = re.sub(_FIGURE, partial(_converted, factor), row[column])
    return table


def _converted(factor: float, figure: re.Match[str]) -> str:
    return _figures(factor * float(figure[0]), "")


def _figures(value: float, unit: str) -> str:
    """What was round in US units comes back round, though its metric figure was cut to three or four digits."""
    if abs((round_figure := float(f"{value:.2g}")) - value) <= 1e-3 * value:
        value = round_figure
    elif unit == "in" and value < 1000 and abs((quarters := round(4 * value) / 4) - value) <= 2e-4 * value:
        return f"{quarters:g}"
    return f"{float(f'{value:.4g}'):.0f}" if value >= 1000 else f"{value:.4g}" if value >= 100 else f"{value:.3g}"

"""Arguments and options that several commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wythe.cli.groups import OptionGroup
from wythe.units import number_in

if TYPE_CHECKING:
    from wythe.cases.kind import BaseCase

Text = str | None
CaseName = Annotated[str, typer.Argument(metavar="CASE", help="A case file, or a bundled name.", show_default=False)]
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A batch folder.", show_default=False)]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="TABLE.KEY=VALUE", help="Change the case. Repeatable.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Seed = Annotated[int, typer.Option(help="With the case and a wall's number, it fixes that wall's draws.")]
Jobs = Annotated[int | None, typer.Option(help="Processes to use without an MPI launcher. [default: all cores]")]


def kilopascals(text: str) -> float:
    """A number of them, or a pressure with its own unit."""
    try:
        return float(text)
    except ValueError:
        try:
            return number_in(text, "kPa", plausible=(0.01, 100))
        except ValueError as error:
            raise typer.BadParameter(f"{text}: {error}") from None


PRESSURE_HELP = 'The ultimate wind pressure, with its coefficients. It may have a unit: "20 psf".'
Pressure = Annotated[
    float | None,
    typer.Option(metavar="KPA", parser=kilopascals, help=f"{PRESSURE_HELP} [default: by AS 3700's tie rule]"),
]
Units = Annotated[str, typer.Option(help="Of what is shown: metric or us. Data files and JSON stay metric.")]
BatchOut = Annotated[Path, typer.Option(metavar="DIR", help="The folder to fill, or to resume.", show_default=False)]
PartName = Annotated[
    Text, typer.Option(metavar="K/N", help="Solve only part K of N, from 1, for `wythe merge`. Each has its own --out.")
]


@dataclass(frozen=True)
class TitleOptions(OptionGroup):
    """A report's title block."""

    project: Annotated[Text, typer.Option(help="For the report's title block.")] = None
    job: Annotated[Text, typer.Option(help="The job's number, likewise.")] = None
    author: Annotated[Text, typer.Option(help="Who made the calculation.")] = None
    checker: Annotated[Text, typer.Option(help="Who is to check it.")] = None


@dataclass(frozen=True)
class ReaderOptions(OptionGroup):
    """How to read a table. The fields have their names in the API."""

    unit: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[ROLE=]UNIT", help="For values that state none; with ROLE=, whatever they state. Repeatable."
        ),
    ] = None
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="[ROLE=]NAME", help="What a column is, by heading or number. Repeatable."),
    ] = None
    sheet: Annotated[Text, typer.Option(help="The sheet of a workbook.")] = None
    decimal: Annotated[Text, typer.Option(help="The decimal mark: point or comma.")] = None
    rows: Annotated[Text, typer.Option(metavar="FIRST:LAST", help="The lines that hold a table's results.")] = None


@dataclass(frozen=True)
class TargetOptions(OptionGroup):
    """The reliability to be met."""

    target: Annotated[
        Text, typer.Option(metavar="BETA", help="A number, en1990-rc2, or asce7-i to asce7-iv. [default: the case's]")
    ] = None
    target_years: Annotated[
        int | None, typer.Option(help="The period that the target is for, such as 50. [default: 1]")
    ] = None


@dataclass(frozen=True)
class CoefficientOptions(OptionGroup):
    """The doubt in the wind that is not in its speed."""

    coefficient_cov: Annotated[
        float | None, typer.Option(help="Of the wind code's coefficients; --wind-cov is then the speed's part.")
    ] = None
    coefficient_bias: Annotated[
        float | None, typer.Option(help="The true coefficients over the code's. [default: 1]")
    ] = None


@dataclass(frozen=True)
class AssessmentOptions(TargetOptions, CoefficientOptions):
    """How a batch is judged under wind."""

    distribution: Annotated[str, typer.Option(help="Of the capacity: normal, lognormal, weibull, gumbel or gamma.")] = (
        "lognormal"
    )
    wind_mean: Annotated[
        float | None, typer.Option(help="Your own climate: mean annual peak over nominal pressure.")
    ] = None
    wind_cov: Annotated[float | None, typer.Option(help="Your own climate: its COV.")] = None
    wind_distribution: Annotated[str, typer.Option(help="Your own climate: its distribution.")] = "lognormal"


def overrides_of(settings: list[str] | None) -> dict[str, Any]:
    """A command's --set options."""
    from wythe.cases.files import parse_settings

    return parse_settings(settings or ())


def read_case(source: str, settings: list[str] | None) -> "BaseCase":
    """A command's case, with its --set options."""
    from wythe.cases.files import load_case

    return load_case(source, overrides_of(settings))

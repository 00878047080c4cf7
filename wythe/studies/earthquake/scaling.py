"""By how much a user asks for a record to be scaled."""

from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np

from wythe.arguments import in_range
from wythe.cases.kind import BaseCase
from wythe.cases.kinds import kind_of
from wythe.errors import InputError
from wythe.readers.reading import Reading
from wythe.readers.records.pairs import partner_numbers
from wythe.readers.spectra import read_spectrum
from wythe.readers.tables.options import TableOptions
from wythe.stochastic.motions.record import Record
from wythe.stochastic.motions.spectra import IntensityMeasure, measure_at, strongest_spectrum

Period: TypeAlias = float | tuple[float, float]

STRONGEST = 100.0  # g


def measure_for(case: BaseCase, period: Period | None) -> IntensityMeasure:
    """At this period; by default at the structure's own, which for a wall on the ground is 0."""
    return measure_at(period if period is not None else kind_of(case).intensity_period(case))


def scale_factor(record: Record, measure: IntensityMeasure, sa: float | None, scale: float | None) -> float:
    """The factor that is given, or the one that brings the measure to `sa`."""
    if sa is not None and scale is not None:
        raise InputError("--sa and --scale: give one or the other.")
    if sa is not None:
        return in_range("sa", sa, 1e-4, STRONGEST) / measure.of(record)
    return 1.0 if scale is None else in_range("scale", scale, -1e6, 1e6)


def intensities_of(records: Sequence[Record], measure: IntensityMeasure, scaling: str) -> list[float]:
    """The intensity that each record stands for as it is.

    As FEMA P695 scales a suite, each pair is first brought to one peak velocity, the geometric mean of its two
    components'. Then all are scaled alike, and their intensity is the geometric mean of their measures, which is what
    P695 tables as the median spectrum of its far-field set. By "rotd100", it is its pair's strongest direction.
    """
    if scaling.lower() not in ("each", "p695", "rotd100"):
        raise InputError(f"--scaling: is {scaling}, but must be each, p695 or rotd100.")
    if scaling.lower() == "rotd100":
        pairs = [(min(pair), max(pair)) for pair in enumerate(partner_numbers(records))]
        spectra = {(a, b): strongest_spectrum(records[a], records[b], measure.periods) for a, b in set(pairs)}
        return [float(np.exp(np.log(spectra[pair]).mean())) for pair in pairs]
    own = np.array([measure.of(record) for record in records])
    if scaling.lower() == "p695":
        velocities = np.array([record.peak_velocity_mm_s for record in records])
        of_pairs = np.sqrt(velocities * velocities[partner_numbers(records)])
        own = np.exp(np.log(own / of_pairs).mean()) * of_pairs
    return list(map(float, own))


def target_intensity(
    path: Path, measure: IntensityMeasure, options: TableOptions | None = None
) -> tuple[float, Reading]:
    """The measure of the spectrum in a file. Scaling to it fits the logarithms of the spectra by least squares."""
    periods, accelerations, reading = read_spectrum(path, options or TableOptions())
    if not periods[0] <= measure.shortest <= measure.longest <= periods[-1]:
        raise InputError(f"{path}: covers only {periods[0]:g} to {periods[-1]:g} s. Give a --period within that.")
    return float(np.exp(np.log(np.interp(measure.periods, periods, accelerations)).mean())), reading

"""A site's wind: its pressures, and how the year's peak scatters about them."""

import math
from dataclasses import dataclass
from typing import TypeAlias

from wythe.arguments import in_range, measure, one_of, spelled
from wythe.codes.as3700 import CLIMATES
from wythe.codes.targets import Target
from wythe.codes.ties import Situation
from wythe.codes.wind import EXPOSURES, HIGHEST_ROOF_FT, WIND_CLASSES, Pressures, as4055, asce7
from wythe.errors import InputError
from wythe.masonry.wind.load import COEFFICIENT_COV, WindLoad, coefficients, family_named
from wythe.stochastic.distributions import from_moments
from wythe.stochastic.fitting import FAMILIES

Measure: TypeAlias = float | str | None

_SERVICE_SHARE = 0.42  # of the ultimate pressure; AS 4055's classes have 0.40 to 0.42, but for the lightest
_ASCE_RETURN_PERIOD = 700.0
_MM_PER_FT = 304.8
_AS_4055_ZONE = 1200.0  # mm from a corner
ASCE_ZONE_SHARE, _ASCE_LEAST_ZONE = 0.4, 914.4  # of the roof's height, and mm


@dataclass(frozen=True)
class SiteInputs:
    """What the user said; see `design`."""

    wind_class: str | None = None
    corner: bool = False
    pressure_kpa: Measure = None
    suction_kpa: Measure = None
    service_pressure_kpa: Measure = None
    wind_speed: Measure = None
    exposure: str | None = None
    roof_height: Measure = None
    effective_area: Measure = None
    kzt: float | None = None
    ke: float | None = None
    climate: str | None = None
    return_period: float | None = None
    wind_cov: float | None = None
    wind_distribution: str | None = None
    coefficient_cov: float | None = None
    coefficient_bias: float | None = None
    corner_suction_kpa: Measure = None
    corner_zone: Measure = None


@dataclass(frozen=True)
class WindSite:
    """`name` follows "in" in a sentence, and says where on the building the pressures hold.

    `hints` say how to change what was assumed. The other texts go into the calculation, and so name no option.
    """

    name: str
    source: str | None  # of the pressures; a key of sources.SOURCES
    situation: Situation
    wind: WindLoad
    working: tuple[str, ...]
    caveats: tuple[str, ...]
    hints: tuple[str, ...]
    leaves_out_corners: bool
    brief: str  # its name, but for where on the building

    @property
    def corner_zone_mm(self) -> float:
        """The width that its code gives a corner zone; 0 for stated pressures."""
        if (roof := self.situation.roof_height_mm) is not None:
            return math.ceil(round(10 * max(ASCE_ZONE_SHARE * roof, _ASCE_LEAST_ZONE), 6)) / 10
        return _AS_4055_ZONE if self.source else 0.0


def site_of(given: SiteInputs, us: bool, target: Target) -> WindSite:
    """With `us`, a bare number is refused, since it would be taken as kPa."""
    ways = {"--wind-class": given.wind_class, "--pressure": given.pressure_kpa, "--wind-speed": given.wind_speed}
    if len(named := [flag for flag, value in ways.items() if value is not None]) != 1:
        raise InputError(
            "The site needs one of --wind-class (AS 4055), --wind-speed (ASCE 7), or --pressure with --suction."
            + f" It has {' and '.join(named)}: keep one." * bool(named)
        )
    _refuse_without("--pressure", given.pressure_kpa, suction=given.suction_kpa)
    of_asce = {"exposure": given.exposure, "roof_height": given.roof_height, "effective_area": given.effective_area}
    _refuse_without("--wind-speed", given.wind_speed, **of_asce, kzt=given.kzt, ke=given.ke)
    service = wind_class = roof = source = None
    if given.wind_class is not None:
        wind_class = one_of("wind-class", given.wind_class, WIND_CLASSES)
        ultimate, service, working = as4055(wind_class, given.corner)
        zone = "corners included" if given.corner else "more than 1.2 m from a corner"
        brief, source = f"wind class {wind_class}", "as4055"
    elif given.wind_speed is not None:
        brief, roof, ultimate, working = _by_asce(given, given.wind_speed)
        zone, source = "corners included" if given.corner else "outside the corner zones", "asce7"
    else:
        ultimate, working = _stated(given, us)
        brief, zone = "an ultimate wind of {:.3g} kPa inward and {:.3g} kPa outward".format(*ultimate), ""
    steps = [working]
    wind, climate, caveats = _climate(given, wind_class, target)
    hints = ["The wind's scatter: --return-period, --wind-cov and --coefficient-cov."] * bool(caveats)
    if source:
        caveats.append("The wind code's figures are second-hand: check the two pressures against the standard.")
        hints += ["The wall next to a corner, where suction is greater: --corner."] * (not given.corner)
    if given.service_pressure_kpa is not None:
        service = Pressures(*[measure("service-pressure", given.service_pressure_kpa, "kPa", 0.01, 20, us)] * 2)
    elif service is None:
        service = Pressures(*(_SERVICE_SHARE * pressure for pressure in ultimate))
        steps.append(f"The serviceability wind is assumed to be {_SERVICE_SHARE} of the ultimate.")
        hints.append("The serviceability wind: --service-pressure.")
    situation = Situation(ultimate, service, wind_class, roof)
    return WindSite(
        f"{brief}, {zone}" if zone else brief,
        source,
        situation,
        wind,
        (*steps, climate),
        tuple(caveats),
        tuple(hints),
        bool(source) and not given.corner,
        brief,
    )


def _refuse_without(flag: str, value: object, **others: object) -> None:
    for name, other in others.items():
        if value is None and other is not None:
            raise InputError(f"--{name.replace('_', '-')}: goes with {flag}. Leave it out.")


def _stated(given: SiteInputs, us: bool) -> tuple[Pressures, str]:
    if given.corner:
        raise InputError("--corner: does not change a stated pressure. Leave it out, and give the corner's --suction.")
    inward = measure("pressure", given.pressure_kpa or 0, "kPa", 0.05, 15, us)
    if given.suction_kpa is None:
        return Pressures(inward, inward), "The pressure is taken as ultimate, and the suction as equal to it."
    outward = measure("suction", given.suction_kpa, "kPa", 0.05, 15, us)
    return Pressures(inward, outward), "The stated pressure and suction are taken as ultimate."


def _by_asce(given: SiteInputs, speed: float | str) -> tuple[str, float, Pressures, str]:
    if not given.exposure:
        raise InputError("--exposure: is missing, but ASCE 7 needs B, C or D.")
    exposure = one_of("exposure", given.exposure, EXPOSURES)
    if given.roof_height is None:
        raise InputError('--roof-height: is missing; ASCE 7 needs the mean height of the roof, as in "20 ft".')
    mph = measure("wind-speed", speed, "mph", 60, 250, needs_unit=True)
    roof = measure("roof-height", given.roof_height, "ft", 5, 2000, needs_unit=True)
    if roof > HIGHEST_ROOF_FT:
        raise InputError(
            f"--roof-height: is {roof:.4g} ft, but this method of ASCE 7 is for roofs up to {HIGHEST_ROOF_FT:g} ft. "
            "Find the pressures by its method for taller buildings, and give them as --pressure and --suction, "
            "in place of --wind-speed and the options that go with it."
        )
    area = measure("effective-area", given.effective_area or "10 ft2", "ft2", 0.1, 1e5, needs_unit=True)
    kzt = in_range("kzt", 1.0 if given.kzt is None else given.kzt, 1, 3)
    ke = in_range("ke", 1.0 if given.ke is None else given.ke, 0.6, 1.05)
    name = f"a {mph:.0f} mph wind in exposure {exposure} under a {roof:.3g} ft roof"
    return name, roof * _MM_PER_FT, *asce7(mph, exposure, roof, area, given.corner, kzt, ke)


def _climate(given: SiteInputs, wind_class: str | None, target: Target) -> tuple[WindLoad, str, list[str]]:
    """The wind, it in words, and what of it was assumed."""
    usual = "cyclonic" if (wind_class or "N")[0] == "C" else "non-cyclonic"
    name = one_of("climate", given.climate or usual, CLIMATES)
    period, assumed = given.return_period, []
    if period is None and given.wind_speed is not None:
        period = target.return_period or _ASCE_RETURN_PERIOD
        assumed.append(f"The wind speed is assumed to be the one that returns once in {period:g} years.")
    if period is not None:
        wind, words = _returning(given, in_range("return-period", period, 2, 1e5), name, assumed)
        return wind, words, assumed
    of_a_period = "wind_cov", "wind_distribution", "coefficient_cov", "coefficient_bias"
    _refuse_without("--return-period", None, **{key: getattr(given, key) for key in of_a_period})
    mean, cov = CLIMATES[name]
    assumed += [f"The wind is assumed to scatter as in the Australian {name} climate."] * (wind_class is None)
    words = (
        f"In the Australian {name} climate, the year's peak is lognormal, with a mean of {mean} of the ultimate "
        f"pressure and a COV of {cov}."
    )
    return WindLoad("lognormal", mean, cov), words, assumed


def _returning(given: SiteInputs, period: float, climate: str, assumed: list[str]) -> tuple[WindLoad, str]:
    """A return period is the speed's alone, so the error in the coefficients comes on top of it.

    A COV that is not said to be the speed's is of both parts, and is split between them.
    """
    cov = CLIMATES[climate][1] if given.wind_cov is None else in_range("wind-cov", given.wind_cov, 0.05, 2)
    if given.wind_cov is None:
        assumed.append(f"The wind's scatter is borrowed from {climate} Australia, and may be greater at this site.")
    usual = COEFFICIENT_COV
    if given.wind_cov is None or given.coefficient_cov is given.coefficient_bias is None:
        usual = min(usual, math.sqrt(math.sqrt(1 + cov**2) - 1))
        cov = math.sqrt((1 + cov**2) / (1 + usual**2) - 1)
    bias, lasting = coefficients(given.coefficient_bias, given.coefficient_cov, usual)
    if given.coefficient_cov is None:
        assumed.append(f"The error in the wind code's coefficients is assumed to have a COV of {lasting:.2f}.")
    typed = given.wind_distribution or "lognormal"
    family = family_named("wind-distribution", spelled(typed, FAMILIES) or typed)
    mean = 1 / float(from_moments(family, 1.0, cov).isf(1 / period))
    words = (
        f"The ultimate wind speed returns once in {period:g} years. The pressure of the year's peak speed is {family} "
        f"with a COV of {cov:.2f}, and so has a mean of {mean:.3f} of the ultimate. It is multiplied by the error in "
        f"the coefficients, which is lognormal with a mean of {bias:g} and a COV of {lasting:.2f}."
    )
    return WindLoad(family, mean, cov, bias, lasting), words

"""One wall on its site, with the suction of its corner zones."""

from dataclasses import replace

from wythe.arguments import measure
from wythe.cases.masonry.dimensions import wall_size
from wythe.codes.targets import target_of
from wythe.errors import InputError
from wythe.formatting import is_us
from wythe.masonry.design.options import DIRECTIONS, Options, changed
from wythe.masonry.design.request import Request, WallSource
from wythe.masonry.design.safe_side import SafeSide
from wythe.masonry.design.site import ASCE_ZONE_SHARE, SiteInputs, WindSite, site_of
from wythe.masonry.wind.assessment import wind_check


class SitedWall:
    """`site` has the pressures that its capacities are in terms of: those outside the corner zones, if any of it is.

    Codes' rules that go by the suction take that of `worst`, all along the wall.
    """

    def __init__(self, given: WallSource, request: Request, as_built: bool = False) -> None:
        self.name, self.us, inputs = given.name, is_us(request.units), request.site
        self.wall = SafeSide(given.source, given.overrides, request.count_returns, as_built)
        self.target = target_of(request.target, request.target_years, self.wall.case.design.target_reliability)
        self.corners, self.zone_mm, self.zone_words = given.corners or (), 0.0, ""
        self.site = self.worst = site_of(
            replace(inputs, corner_suction_kpa=None, corner_zone=None), self.us, self.target
        )
        if given.corners is None:
            refuse_corner_options(inputs)
        elif inputs.corner:
            self.zone_words = "The corner's suction is taken all along every wall."
        elif self.corners:
            self._add_zones(inputs)
        self.options = Options(
            self.wall, self.worst, request.code, request.ties, self.us, request.depart, request.earthquake
        )
        self.checks = {
            way: wind_check(self.wall.case, self.site.wind, pressure, self.target)
            for way, pressure in zip(DIRECTIONS, self.site.situation.ultimate, strict=True)
        }

    def _add_zones(self, inputs: SiteInputs) -> None:
        if inputs.pressure_kpa is not None and inputs.corner_suction_kpa is None:
            if inputs.corner_zone is not None:
                raise InputError("--corner-zone: needs --corner-suction, since the pressures are stated. Give it.")
            self.zone_words = "No greater suction was given for the corners, so the stated one must hold there too."
            return
        self.worst, (self.zone_mm, self.zone_words) = self._at_a_corner(inputs), _zone(inputs, self.site, self.us)
        factor = self.worst.situation.ultimate.outward / self.site.situation.ultimate.outward
        if factor < 1:
            raise InputError("--corner-suction: is less than --suction, but a corner's is the greater. Check the two.")
        if len(self.corners) * self.zone_mm >= wall_size(self.wall.case)[0]:
            self.site = self.worst
        elif factor > 1:
            zones = {"ends": self.corners, "width_mm": self.zone_mm, "suction_factor": round(factor, 6)}
            self.wall.case = changed(self.wall.case, {"corner_zones": zones})

    def _at_a_corner(self, inputs: SiteInputs) -> WindSite:
        plain = replace(inputs, corner_suction_kpa=None, corner_zone=None)
        if inputs.pressure_kpa is not None:
            suction = measure("corner-suction", inputs.corner_suction_kpa or 0, "kPa", 0.05, 15, self.us)
            return site_of(replace(plain, suction_kpa=f"{suction} kPa"), self.us, self.target)
        if inputs.corner_suction_kpa is not None:
            raise InputError("--corner-suction: goes with --pressure. Leave it out, since the wind code gives it.")
        return site_of(replace(plain, corner=True), self.us, self.target)


def refuse_corner_options(inputs: SiteInputs) -> None:
    """For a wall whose file does not say which ends are corners."""
    for flag, value in (("corner-suction", inputs.corner_suction_kpa), ("corner-zone", inputs.corner_zone)):
        if value is not None:
            raise InputError(f'--{flag}: needs corners = ["left", "right"] in the case, or one of those ends. Add it.')


def _zone(inputs: SiteInputs, site: WindSite, us: bool) -> tuple[float, str]:
    """Its width, and that in words."""
    if inputs.corner_zone is not None:
        width = measure("corner-zone", inputs.corner_zone, "mm", 300, 10_000, us)
        if site.source == "as4055" and width < site.corner_zone_mm:
            fix = f"but AS 4055's is {site.corner_zone_mm:g} mm. Leave it out"
            raise InputError(f"--corner-zone: is {width:g} mm, {fix}.")
        return width, f"A corner zone is {width:.5g} mm wide, as was given."
    if not (width := site.corner_zone_mm):
        raise InputError("--corner-zone: is missing. Give how far from a corner --corner-suction acts.")
    if site.source == "as4055":
        return width, f"A corner zone is {width:g} mm wide."
    return width, (
        f"A corner zone is taken as {width:.5g} mm wide: {ASCE_ZONE_SHARE} of the roof's height, and at least 3 ft. "
        "ASCE 7 allows a tenth of the building's least width if that is less, and asks for more where a twenty-fifth "
        "is more."
    )

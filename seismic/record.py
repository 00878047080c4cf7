"""One component of a ground motion."""

from dataclasses import dataclass, field

import numpy as np

from wythe.materials.arrays import Floats

G = 9.80665  # m/s2
# In g.
UNITS = {"g": 1.0, "m/s2": 1 / G, "cm/s2": 0.01 / G, "gal": 0.01 / G, "mm/s2": 0.001 / G}
UNITS |= {"in/s2": 0.0254 / G, "ft/s2": 0.3048 / G}


@dataclass(frozen=True)
class Record:
    """Accelerations at equal steps, from time zero. The ground's acceleration is linear between them."""

    name: str
    step_s: float
    acceleration_g: Floats = field(repr=False)
    vertical: bool = False  # as far as its file says

    @property
    def peak_g(self) -> float:
        """The peak ground acceleration."""
        return float(np.abs(self.acceleration_g).max())

    @property
    def time_s(self) -> Floats:
        """The time of each point."""
        return np.arange(len(self.acceleration_g), dtype=np.float64) * self.step_s

    def spectrum(self, periods_s: "Floats | list[float]", damping_ratio: float = 0.05) -> Floats:
        """The pseudo-spectral acceleration in g at each period; at zero, the peak ground acceleration."""
        from wythe.seismic.spectra import spectral_acceleration

        return np.array([spectral_acceleration(self, float(period), damping_ratio) for period in periods_s])

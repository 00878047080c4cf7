"""Ground motions, spectra, code forces, the search for collapse, and fragility. No mechanics of walls."""

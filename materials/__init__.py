"""Laws at one point, in N, mm and MPa: no mesh and no randomness."""

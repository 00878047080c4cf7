"""The wall as finite elements, and its solver, in N, mm and MPa: no randomness and no files."""

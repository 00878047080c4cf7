"""`python -m wythe`."""

from wythe.cli import main

if __name__ == "__main__":
    main()

"""What the user must mend. Messages are written with the command line's flags, and reworded for Python."""

import re

_ARGUMENTS = {  # where a flag's argument is not just its name
    "building-height": "building_height_mm",
    "building-period": "building_period_s",
    "building-weight": "building_weight_kn",
    "design-pressure": "design_pressure_kpa",
    "distance": "distance_km",
    "length": "length_mm",
    "limit": "limit_g",
    "mce": "mce_g",
    "mean": "mean_kpa",
    "period": "period_s",
    "pressure": "pressure_kpa",
    "sa": "sa_g",
    "service-pressure": "service_pressure_kpa",
    "set": "overrides",
    "spacing": "spacing_mm",
    "ssf": "shape_factor",
    "step": "step_s",
    "suction": "suction_kpa",
    "weight": "weight_kn",
}
_FLAG_OR_COMMAND = re.compile(r"`wythe [^`]*`|(?<![^\s(])--([a-z][a-z0-9]*(?:-[a-z]+)*)(?![\w/-])(?: KPA\b)?")
_on_command_line = False


def speak_of_flags() -> None:
    """From now on, messages keep their flags."""
    global _on_command_line
    _on_command_line = True


def flag_of(argument: str) -> str:
    """How a message names that argument of a function."""
    flags = {name: flag for flag, name in _ARGUMENTS.items()}
    return f"--{flags.get(argument, argument.replace('_', '-'))}"


def _worded(text: str) -> str:
    def argument(found: re.Match[str]) -> str:
        return f"`{_ARGUMENTS.get(found[1], found[1].replace('-', '_'))}`" if found[1] else found[0]

    return text if _on_command_line else _FLAG_OR_COMMAND.sub(argument, text)


class InputError(ValueError):
    """Bad input. Each line of the message names a file or argument, what is wrong, and the fix."""

    def __str__(self) -> str:
        return _worded(super().__str__())


class InputWarning(UserWarning):
    """Input that can be used but is probably not what was meant."""

    def __str__(self) -> str:
        return _worded(super().__str__())

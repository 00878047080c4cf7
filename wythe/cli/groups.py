"""Options that are declared once, as the fields of a class, and taken by several commands."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

from wythe.arguments import readable, user_path
from wythe.formatting import PICTURES_IN_US_UNITS


class OptionGroup:
    """The base of such a dataclass. A command takes the group as one argument."""


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """`command`, with the options of each group in that argument's place, and with each value as it was meant."""
    groups, parameters = dict[str, type](), list[inspect.Parameter]()
    for name, parameter in inspect.signature(command).parameters.items():
        if inspect.isclass(parameter.annotation) and issubclass(parameter.annotation, OptionGroup):
            groups[name] = parameter.annotation
            parameters += inspect.signature(parameter.annotation).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def gathered(**given: Any) -> None:
        given = {name: _as_meant(value) for name, value in given.items()}
        made = {
            name: group(**{field: given.pop(field) for field in inspect.signature(group).parameters})
            for name, group in groups.items()
        }
        before = PICTURES_IN_US_UNITS.set(str(given.get("units")).lower() == "us")
        try:
            command(**given, **made)
        finally:
            PICTURES_IN_US_UNITS.reset(before)

    flat = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    vars(gathered)["__signature__"] = inspect.Signature(flat)
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return gathered


def _as_meant(value: Any) -> Any:
    if isinstance(value, list):
        return [_as_meant(each) for each in value]
    if isinstance(value, str) and "\ufffd" not in (text := readable(value)):  # or else it may name a file as it is
        return text
    return user_path(value) if isinstance(value, Path) else value

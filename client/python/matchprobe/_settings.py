"""Settings by the names that the command line gives them, such as `rounds` and `max_cycle`."""

from typing import Any, Mapping, Sequence, Union

from ._convert import Fields, unknown
from .calls import SETTINGS
from .errors import InvalidArgument

# None unsets one, which lifts a limit.
Setting = Union[bool, float, str, Sequence[int], Sequence[Fields], None]


def changes(given: Mapping[str, Setting]) -> dict[str, Any]:
    """The fields `settings` and `update_mask` of a request."""
    settings: dict[str, Any] = {}
    paths = []
    for name, value in given.items():
        if name not in SETTINGS:
            raise InvalidArgument(unknown("setting", name, SETTINGS), "INVALID_VALUE", name)
        kind, field, is_negated = SETTINGS[name]
        holder = settings.setdefault(kind, {}) if kind else settings
        holder[field] = not value if is_negated and value in (True, False) else value
        paths.append(f"{kind}.{field}" if kind else field)
    if len({path.partition(".")[0] for path in paths if "." in path}) > 1:
        raise InvalidArgument(f"{', '.join(given)}: these are not all for one kind of pool",
                              "INVALID_VALUE")
    return {"settings": settings, "update_mask": paths}

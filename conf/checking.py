"""Between plain keys and values, as YAML and JSON hold them, and the dataclasses of this folder."""

from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

from ..problems.support.errors import InputError, unknown
from ..problems.support.parameters import checked

Checked = TypeVar("Checked")


def build(cls: type[Checked], given: Any, place: str = "") -> Checked:
    """`given` as the dataclass `cls`. An error names the `place` of the value, such as view.panels."""
    known = keys(cls)
    values = {}
    for key, value in _mapping(given, place).items():
        if key not in known:
            raise unknown(f"key in {place}" if place else "setting", key, known)
        values[known[key].name] = _convert(known[key].type, value, f"{place}.{key}" if place else key)
    for key, field in known.items():
        if field.name not in values and _default(field) is MISSING:
            raise InputError(f"{place} needs a value for '{key}'")
    return cls(**values)


def keys(cls: Any) -> dict[str, Field[Any]]:
    """A dataclass's fields by their keys: the field `with_` has the key `with`."""
    return {field.name.rstrip("_"): field for field in fields(cls)}


def plain(value: Any, defaults: bool = True) -> Any:
    """The inverse of `build`. Dataclasses in a list leave out their defaults, and an object gives its name."""
    if is_dataclass(value) and type(value).__module__.startswith(str(__package__)):
        values = {key: (getattr(value, field.name), _default(field)) for key, field in keys(value).items()}
        return {key: plain(item) for key, (item, default) in values.items() if defaults or item != default}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, defaults=False) for item in value]
    if isinstance(value, str | int | float | None):
        return value
    name = getattr(value, "name", getattr(value, "__name__", None))
    return name if isinstance(name, str) and name else type(value).__name__  # a DataFrame's may be a column


def listed(value: Any) -> list[Any]:
    """For a key that takes one value or several."""
    return [] if value is None else value if isinstance(value, list) else [value]


def _convert(annotation: Any, value: Any, place: str) -> Any:
    if get_origin(annotation) in (Union, UnionType):
        annotation = _fitting(annotation, value)
    origin, arguments = get_origin(annotation), get_args(annotation)
    if isinstance(annotation, type) and is_dataclass(annotation):
        return build(annotation, value, place)
    if origin is dict:
        entries = _mapping(value, place).items()
        return {key: _convert(arguments[1], item, f"{place}.{key}") for key, item in entries}
    if origin is list:
        if not isinstance(value, list):
            raise InputError(f"{place} must be a list, not {value!r}")
        return [_convert(arguments[0], item, place) for item in value]
    if origin is Literal and len(arguments) > 3 and value not in arguments:
        raise unknown(f"value of {place}", value, arguments)
    return checked(place, value, annotation)


def _fitting(union: Any, value: Any) -> Any:
    """The members of a union that have the shape of `value`: a list, a mapping, or a single value."""
    if value is None and NoneType in get_args(union):
        return NoneType
    options = [option for option in get_args(union) if option is not NoneType]
    shapes = [dict if is_dataclass(option) else get_origin(option) for option in options]
    if type(value) in shapes:
        return options[shapes.index(type(value))]
    scalars = [option for option, shape in zip(options, shapes, strict=True) if shape not in (list, dict)]
    return Union[tuple(scalars)] if scalars else options[0]  # noqa: UP007


def _mapping(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place} must hold keys and values, not {value!r}")
    return {str(key): item for key, item in value.items()}


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()

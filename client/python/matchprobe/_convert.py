"""Between protobuf's messages, which users never see, and the data classes of `messages`.

The protos are loaded from their descriptors into a pool of our own. That works with any version of
protobuf, and clashes with no generated code.
"""

import dataclasses
import difflib
import functools
from datetime import timezone
from importlib import resources
from numbers import Integral
from typing import Any, Callable, Iterable, Mapping, TypeVar

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

from . import messages
from .errors import InvalidArgument

T = TypeVar("T")
Fields = Mapping[str, Any]  # May stand for any message, by the names of its fields.
Proto = Any

POOL = descriptor_pool.DescriptorPool()
for _file in descriptor_pb2.FileDescriptorSet.FromString(
        resources.files(__package__).joinpath("api.binpb").read_bytes()).file:
    POOL.Add(_file)
_class_of = (getattr(message_factory, "GetMessageClass", None)
             or message_factory.MessageFactory(POOL).GetPrototype)


@functools.cache
def proto_class(name: str) -> Any:
    return _class_of(POOL.FindMessageTypeByName(f"matchprobe.v1.{name}"))


def is_repeated(field: Any) -> bool:
    return bool(field.is_repeated if hasattr(field, "is_repeated")
                else field.label == field.LABEL_REPEATED)


@functools.cache
def _words(enum_name: str) -> dict[int, str]:
    values = POOL.FindEnumTypeByName(enum_name).values
    prefix = len(values[0].name) - len("UNSPECIFIED")
    return {value.number: value.name[prefix:].lower() for value in values}


def _reader(field: Any) -> Callable[[Any], Any]:
    if field.enum_type:
        words = _words(field.enum_type.full_name)
        return lambda number: words.get(number, str(number))  # A later server may have more.
    if not field.message_type:
        return lambda value: value
    if field.message_type.name == "Timestamp":
        return lambda time: time.ToDatetime().replace(tzinfo=timezone.utc)
    if field.message_type.name == "FieldMask":
        return lambda mask: list(mask.paths)
    return functools.partial(from_proto, getattr(messages, field.message_type.name))


@functools.cache
def _readers(name: str) -> dict[int, tuple[str, Callable[[Any], Any], bool]]:
    return {field.number: (field.name, _reader(field), is_repeated(field))
            for field in proto_class(name).DESCRIPTOR.fields}


def from_proto(kind: Callable[..., T], message: Proto) -> T:
    readers = _readers(message.DESCRIPTOR.name)
    values = {}
    for field, value in message.ListFields():
        name, read, is_list = readers[field.number]
        values[name] = list(map(read, value)) if is_list else read(value)
    return kind(**values)


def fields_of(value: Any) -> Fields:
    if isinstance(value, Mapping):
        return value
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    near = difflib.get_close_matches(str(name), list(known), 1)
    return f"there is no {what} {name!r}" + "".join(f"; did you mean {word!r}?" for word in near)


def _scalar(field: Any, value: Any) -> Any:
    if field.type == field.TYPE_STRING and isinstance(value, Integral):
        return str(value)  # An id, as it would be in a table.
    if not field.enum_type:
        return value
    words = _words(field.enum_type.full_name)
    for number, word in words.items():
        if word == str(value).lower().replace("-", "_"):
            return number
    raise ValueError(f"{value!r} is none of {', '.join(list(words.values())[1:])}")


def _fill(message: Proto, value: Any, path: str) -> None:
    message.SetInParent()
    if hasattr(value, "DESCRIPTOR"):
        message.CopyFrom(value)
    elif message.DESCRIPTOR.name == "Timestamp":
        message.FromDatetime(value)
    elif message.DESCRIPTOR.name == "FieldMask":
        message.paths.extend(value)
    else:
        for name, entry in fields_of(value).items():
            if entry is not None:
                _set(message, name, entry, f"{path}.{name}" if path else name)


def _set(message: Proto, name: str, value: Any, path: str) -> None:
    fields = message.DESCRIPTOR.fields_by_name
    try:
        if name not in fields:
            raise ValueError(unknown("field", name, fields))
        field = fields[name]
        if not is_repeated(field):
            if field.message_type:
                _fill(getattr(message, name), value, path)
            else:
                setattr(message, name, _scalar(field, value))
        elif isinstance(value, (str, bytes, Mapping)):
            raise TypeError("this must be a list")
        elif field.message_type:
            for position, entry in enumerate(value):
                _fill(getattr(message, name).add(), entry, f"{path}[{position}]")
        else:
            getattr(message, name).extend(_scalar(field, entry) for entry in value)
    except (TypeError, ValueError) as error:
        raise InvalidArgument(f"{path}: {error}", "INVALID_VALUE", path) from None


def to_proto(name: str, fields: Fields) -> Proto:
    message = proto_class(name)()
    _fill(message, fields, "")
    return message

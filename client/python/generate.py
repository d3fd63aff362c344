"""Writes the parts of the package that follow from the protos, so that installing needs no protoc.

    python3 client/python/generate.py [DIRECTORY]

Run it after any change to proto/. A test fails until you have.
"""

import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from typing import Any, Iterator

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

PROTOS = Path(__file__).resolve().parents[2] / "proto"
WARNING = "generate.py writes this file from the protos. Do not edit it."
Field = descriptor_pb2.FieldDescriptorProto
SCALARS = {Field.TYPE_STRING: ("str", '""'), Field.TYPE_BYTES: ("bytes", 'b""'),
           Field.TYPE_BOOL: ("bool", "False"), Field.TYPE_DOUBLE: ("float", "0.0")}
WELL_KNOWN = {"Timestamp": "datetime", "FieldMask": "list[str]"}
# Where one of these is missing, an empty one means the same, and spares callers a check for None.
ALWAYS_THERE = {"Pool", "Progress", "Settings"}
HIDDEN = {"page_size", "page_token", "next_page_token"}


def compile_protos(*options: str) -> bytes:
    with tempfile.NamedTemporaryFile() as out:
        subprocess.run(["protoc", f"-I{PROTOS}", f"-o{out.name}", "--include_imports", *options,
                        "matchprobe/v1/service.proto"], check=True)
        return out.read()


def snake(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()


def wrap(text: str, indent: str, later_indent: str = "") -> str:
    """Breaks lines at spaces, but not at a ~, which stands for one."""
    return textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=later_indent or indent,
                         break_long_words=False, break_on_hyphens=False).replace("~", " ")


def type_name(field: Any) -> str:
    return str(field.type_name.rpartition(".")[2])


def one_type(field: Any, prefix: str = "") -> str:
    name = type_name(field)
    return (WELL_KNOWN.get(name, prefix + name) if name
            else SCALARS.get(field.type, ("int", "0"))[0])


def attribute(field: Any) -> str:
    kind = one_type(field)
    if field.label == Field.LABEL_REPEATED:
        return f"{field.name}: list[{kind}] = field(default_factory=list)"
    if kind in ALWAYS_THERE and not field.HasField("oneof_index"):
        return f"{field.name}: {kind} = field(default_factory=lambda: {kind}())"
    if field.type_name or field.HasField("oneof_index"):
        return f"{field.name}: {kind} | None = None"
    return f"{field.name}: {kind} = {SCALARS.get(field.type, ('int', '0'))[1]}"


def parameter(field: Any) -> str:
    kind = one_type(field, "m.")
    if field.type == Field.TYPE_MESSAGE and type_name(field) not in WELL_KNOWN:
        kind += " | Fields"
    if field.label == Field.LABEL_REPEATED:
        kind = f"Iterable[{kind}]"
    is_required = field.name == "name"
    return f"{field.name}: {kind}{'' if is_required else ' | None = None'}".replace(" ", "~")


class Api:
    def __init__(self) -> None:
        files = descriptor_pb2.FileDescriptorSet.FromString(
            compile_protos("--include_source_info")).file
        self.pool = descriptor_pool.DescriptorPool()
        for file in files:
            self.pool.Add(file)
        self.files = [file for file in files if file.package == "matchprobe.v1"]
        self.messages = {each.name: each for file in self.files for each in file.message_type}

    def option(self, options: Any, name: str) -> Any:
        """One of the options that our own protos declare."""
        extension = self.pool.FindExtensionByName(f"matchprobe.v1.{name}")
        factory = message_factory.MessageFactory(self.pool)
        factory.GetMessages([extension.file.name])
        return factory.GetPrototype(extension.containing_type).FromString(
            options.SerializeToString()).Extensions[extension]

    @staticmethod
    def docstring(file: Any, path: list[int], indent: str) -> str:
        comment, = (place.leading_comments for place in file.source_code_info.location
                    if place.path == path)
        first_paragraph = " ".join(comment.split("\n\n")[0].split())
        return wrap(f'"""{first_paragraph}"""', indent)

    def messages_module(self) -> Iterator[str]:
        yield (f'"""The API\'s messages. The protos describe each field.\n\n{WARNING}\n"""\n\n'
               "from __future__ import annotations\n\nfrom dataclasses import dataclass, field\n"
               "from datetime import datetime\nfrom typing import Literal\n")
        for enum in (each for file in self.files for each in file.enum_type):
            words = ", ".join(f'"{value.name[len(snake(enum.name)) + 1:].lower()}"'
                              for value in enum.value[1:])
            yield wrap(f"{enum.name} = Literal[{words}]", "", " " * (len(enum.name) + 11))
        nested = {type_name(field) for each in self.messages.values() for field in each.field}
        for file in self.files:
            for position, message in enumerate(file.message_type):
                if message.name.endswith("Request") and message.name not in nested:
                    continue
                yield f"\n\n@dataclass(slots=True)\nclass {message.name}:"
                yield self.docstring(file, [file.MESSAGE_TYPE_FIELD_NUMBER, position], " " * 4)
                yield from (f"    {attribute(field)}" for field in message.field
                            if field.name not in HIDDEN)

    def calls_module(self) -> Iterator[str]:
        yield (f'"""Every call of the API.\n\n{WARNING}\n"""\n\n'
               "from datetime import datetime\nfrom typing import Iterable\n\n"
               "from . import messages as m\n"
               "from ._convert import Fields\nfrom ._transport import Caller\n")
        file, = (file for file in self.files if file.service)
        service, = file.service
        yield "# For each setting: its kind of pool, its field, and whether it is negated."
        yield "SETTINGS: dict[str, tuple[str, str, bool]] = {"
        yield from (f'    "{name}": ("{kind}", "{field}", {is_negated}),'
                    for name, (kind, field, is_negated) in self.settings().items())
        yield "}\n\n\nclass Calls(Caller):"
        yield '    """Each takes the fields of its request, and returns its whole reply."""'
        for position, method in enumerate(service.method):
            if method.name in ("UploadPool", "WatchPool"):  # CreatePool and Caller have these.
                continue
            fields = [field for field in self.messages[f"{method.name}Request"].field
                      if field.name not in HIDDEN]
            reply = f"m.{method.name}Response"
            parameters = ", ".join(["self", *["*"] * bool(fields), *map(parameter, fields)])
            yield f"\n    def {snake(method.name)}(\n{wrap(parameters, ' ' * 8)}\n    ) -> {reply}:"
            yield self.docstring(file, [file.SERVICE_FIELD_NUMBER, 0, service.METHOD_FIELD_NUMBER,
                                        position], " " * 8)
            yield f"        return self._make({reply}, locals())"

    def settings(self) -> dict[str, tuple[str, str, bool]]:
        """By the names of their options on the command line, and of their fields."""
        top = self.messages["Settings"].field
        fields = [("", field) for field in top if not field.type_name] + [
            (kind.name, field) for kind in top if kind.type_name
            for field in self.messages[type_name(kind)].field]
        found = {}
        for kind, field in fields:
            rule = self.option(field.options, "setting")
            for name in (each for each in (field.name, rule.flag, rule.opposite_flag) if each):
                found[name.lstrip("-").replace("-", "_")] = (kind, field.name,
                                                             name == rule.opposite_flag)
        return found


def main(directory: Path) -> None:
    api = Api()
    (directory / "api.binpb").write_bytes(compile_protos())
    (directory / "messages.py").write_text("\n".join(api.messages_module()) + "\n")
    (directory / "calls.py").write_text("\n".join(api.calls_module()) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "matchprobe")

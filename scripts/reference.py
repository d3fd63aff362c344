"""Writes the manual's pages on commands, server flags and calls, from help and the protos.

    python3 scripts/reference.py build/release/bin [DIRECTORY]

Run it after any change to a help text or a proto. A test fails until you have.
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Iterator

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "client/python"))
import generate  # noqa: E402

WARNING = "<!-- scripts/reference.py writes this page. Do not edit it. -->"
OWN_GROUPS = ("Positionals", "Options")
Row = tuple[str, str]


def anchor(title: str) -> str:
    return "#" + re.sub(r"[^\w-]", "", title.lower().replace(" ", "-"))


def sentence(text: str) -> str:
    """Puts options and commands in code style, and ends with a full stop."""
    text = re.sub(r"(?<!\w)'([^']+)'(?!\w)|(source <.*|\$\w+|(?<![\w`])--[a-z-]+)",
                  lambda found: f"`{found[1] or found[2]}`", text)
    return text.rstrip(".") + "."


def table(headings: list[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    yield f"| {' | '.join(headings)} |\n|{'---|' * len(headings)}"
    for row in rows:
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
    yield ""


@dataclass
class Help:
    words: tuple[str, ...]
    summary: str
    usage: str
    example: str
    groups: dict[str, list[Row]]  # By heading.


def read_help(program: Path, *words: str) -> Iterator[Help]:
    """That of a command, and then of all below it."""
    text = subprocess.check_output([program, *words, "--help"], text=True, env={"LC_ALL": "C"})
    groups = {}
    for heading, lines in re.findall(r"^([A-Z].*):\n((?:  .*\n)+)", text, re.M):
        entries = re.findall(r"^  (\S.*?)(?:  +|\n +)(\S.*)", lines, re.M)
        if not heading.endswith("Example"):
            groups[heading.partition(" (")[0]] = [entry for entry in entries
                                                  if not entry[0].startswith("-h,")]
    commands = groups.pop("Commands", [])
    usage, = re.findall(r"^Usage: (.*)", text, re.M)
    example = re.findall(r"Example:\n  (.*)", text)
    yield Help(words, text.partition("\n")[0], usage, "".join(example), groups)
    for name, _ in commands:
        yield from read_help(program, *words, name)


def option_rows(rows: list[Row]) -> Iterator[str]:
    def describe(name: str, text: str) -> Row:
        # The server's help has the type, the default, the variable and any rule beside the name.
        default = re.search(r" (?:TEXT|INT)\S*=(\S+)", name)
        choices = re.search(r":\{(.*)\}", name)
        name = re.sub(r" (REQUIRED|\(Env:|Needs:|Excludes:).*|[=:][^A-Z].*", "", name)
        text = sentence(re.sub(r" \(Env:\w+\)", "", text))
        if choices:
            text += f" One of {choices[1].replace(',', ', ')}."
        return f"`{name}`", text + (f" Default: {default[1]}." if default else "")
    if rows:
        yield from table(["Argument", "Meaning"], (describe(*row) for row in rows))


def commands_page(programs: Path) -> Iterator[str]:
    root, *helps = read_help(programs / "matchprobe")
    shared: dict[str, list[Row]] = {}
    for each in root, *helps:
        for heading, rows in each.groups.items():
            if heading not in OWN_GROUPS and len(rows) > len(shared.get(heading, [])):
                shared[heading] = rows
    yield (f"# Commands\n\n{WARNING}\n\nEvery command of `matchprobe`, as its `--help` has it. "
           "[Using the command line](cli.md) has what they have in common.\n")
    yield from table(["Command", "What it does"],
                     ((f"[`{each.words[0]}`]({anchor(each.words[0])})", sentence(each.summary))
                      for each in helps if len(each.words) == 1))
    for each in helps:
        yield f"{'#' * (len(each.words) + 1)} {' '.join(each.words)}\n\n{sentence(each.summary)}\n"
        if "[SUBCOMMAND]" in each.usage:
            continue
        yield f"    {each.usage}\n"
        whole = [name for name, rows in each.groups.items() if rows == shared.get(name)]
        yield from option_rows([row for name, rows in each.groups.items() if name not in whole
                                for row in rows])
        links = [f"[{name.lower()}]({anchor(name)})" for name in whole
                 if name not in root.groups]
        if links:
            yield f"It also takes: {', '.join(links)}.\n"
        yield f"Example: `{each.example}`\n"
    yield ("## Options that commands share\n\nEvery command takes the general options. The value "
           "`none` unsets a setting other than `--seed` and `--chain-end`, and so lifts a limit. "
           "A setting of another kind of pool is an error.\n")
    for heading, rows in shared.items():
        yield f"### {heading}\n"
        yield from option_rows(rows)


def flags_page(programs: Path) -> Iterator[str]:
    root, *helps = read_help(programs / "matchprobed")
    yield (f"# Server flags and commands\n\n{WARNING}\n\nThe flags of `matchprobed`, as its "
           "`--help` has them. Each can also come from the environment, as `MATCHPROBE_LISTEN`, "
           "`MATCHPROBE_MAX_PAIRS` and so on. [Running the server](server.md) is the guide.\n")
    for heading, rows in root.groups.items():
        yield f"## {heading}\n"
        yield from option_rows(rows)
    yield "## Commands\n\nEach also takes the flags above, such as `--data`.\n"
    for each in helps:
        yield f"### {' '.join(each.words)}\n\n{sentence(each.summary)}\n"
        yield from option_rows([row for rows in each.groups.values() for row in rows])
        yield f"Example: `{each.example}`\n"


def calls_page() -> Iterator[str]:
    api = generate.Api()
    comments = {(file.name, *place.path): place.leading_comments
                for file in api.files for place in file.source_code_info.location}
    homes = {message.name: (file.name, file.MESSAGE_TYPE_FIELD_NUMBER, position)
             for file in api.files for position, message in enumerate(file.message_type)}
    homes |= {enum.name: (file.name, file.ENUM_TYPE_FIELD_NUMBER, position)
              for file in api.files for position, enum in enumerate(file.enum_type)}

    def comment(*path: Any) -> str:
        return " ".join(comments[path].split())

    def type_of(field: Any) -> str:
        name = generate.type_name(field) or field.Type.Name(field.type)[len("TYPE_"):].lower()
        text = f"[{name}](../proto/{homes[name][0]})" if name in homes else name
        return f"list of {text}" if field.label == field.LABEL_REPEATED else text

    def fields(heading: str, full_name: str) -> Iterator[str]:
        message = api.messages[full_name.rpartition(".")[2]]
        if message.field:
            yield from table([heading, "Type", "Meaning"], (
                (f"`{field.name}`", type_of(field),
                 comment(*homes[message.name], message.FIELD_FIELD_NUMBER, position))
                for position, field in enumerate(message.field)))
    file, = (file for file in api.files if file.service)
    service, = file.service
    yield (f"# Calls\n\n{WARNING}\n\nEvery call of `{file.package}.{service.name}`, from the "
           "comments in the protos. Each type links to the proto that describes it. The "
           "[API guide](api.md) says how they fit together.\n")
    yield ", ".join(f"[{method.name}]({anchor(method.name)})" for method in service.method) + "\n"
    for position, method in enumerate(service.method):
        path = file.name, file.SERVICE_FIELD_NUMBER, 0, service.METHOD_FIELD_NUMBER, position
        yield (f"## {method.name}\n\n{comment(*path)}"
               f"{' The request is a stream.' if method.client_streaming else ''}"
               f"{' The reply is a stream.' if method.server_streaming else ''}\n")
        yield from fields("Request", method.input_type)
        yield from fields("Reply", method.output_type)


def main(programs: Path, directory: Path = ROOT / "docs") -> None:
    for name, lines in (("commands", commands_page(programs)), ("flags", flags_page(programs)),
                        ("calls", calls_page())):
        (directory / f"{name}.md").write_text("\n".join(lines))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

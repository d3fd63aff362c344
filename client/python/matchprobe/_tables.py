"""Tables on their way to the server, which reads them, and back."""

import csv
import dataclasses
import gzip
import html
import io
import os
import sys
import warnings
from pathlib import Path
from typing import Any, Iterable, Mapping, Protocol, Sequence, TypeVar, Union

from . import messages
from ._convert import Fields, Proto, fields_of, from_proto, proto_class
from ._transport import MOST_BYTES_IN_ONE_PIECE, Transport
from .errors import FileError, FileNotice, InvalidArgument

T = TypeVar("T")


class Frame(Protocol):
    """A pandas DataFrame."""

    def to_dict(self, *arguments: Any, **options: Any) -> Any:
        ...


@dataclasses.dataclass
class File:
    """A file with a sheet to read, or with its bytes already in memory."""

    path: Union[str, "os.PathLike[str]"]
    sheet: str = ""
    content: bytes | None = None


# A path, a frame, or rows with the same columns as a file would have.
Table = Union[str, "os.PathLike[str]", File, Frame, Iterable[Mapping[str, Any]]]
Reading = messages.ReadingOptions | Fields | None  # Settles what a file leaves ambiguous.


def _cell(value: Any) -> str:
    if isinstance(value, (list, tuple)):
        return ", ".join(map(_cell, value))
    pandas = sys.modules.get("pandas")
    if value is None or (pandas.isna(value) if pandas else value != value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    # A column of whole numbers with a gap in it is a column of floats to pandas.
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _as_csv(table: Any) -> bytes:
    if hasattr(table, "to_dict"):
        table = (table.reset_index() if any(table.index.names) else table).to_dict("records")
    rows = list(table)
    if not all(isinstance(row, Mapping) for row in rows):
        raise InvalidArgument("each row must be a mapping from a column's name to its value",
                              "INVALID_VALUE")
    columns = list({column: None for row in rows for column in row})
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    if rows:
        writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return text.getvalue().encode()


def _as_file(table: Table, use: str | None) -> dict[str, Any]:
    """The fields of the API's File."""
    if isinstance(table, (str, os.PathLike)):
        table = File(table)
    if not isinstance(table, File):
        table = File(f"the {use or 'outcomes'} table".replace("_", " "), content=_as_csv(table))
    content = Path(table.path).expanduser().read_bytes() if table.content is None else table.content
    is_compressed = content.startswith((b"\x1f\x8b", b"\xfd7zXZ", b"PK\x03\x04"))
    if len(content) > MOST_BYTES_IN_ONE_PIECE / 4 and not is_compressed:
        content = gzip.compress(content, compresslevel=1)
    return {"name": Path(table.path).name, "content": content, "use": use, "sheet": table.sheet}


def _describe(problem: Proto) -> str:
    place = problem.place
    where = ":".join(str(part) for part in (place.file, place.line) if part)
    return ": ".join(filter(None, [where, place.column or place.path, problem.message]))


def parse(transport: Transport, tables: Sequence[tuple[Table, str | None]], reading: Reading,
          parent: str = "") -> Proto:
    """Returns ParsedFiles. Its notices become warnings, and its errors an exception.

    Each table comes with its FileUse. A table of outcomes comes alone, with None.
    """
    options = {name: value for name, value in fields_of(reading or {}).items() if value}
    is_in_memory = not any(isinstance(table, (str, os.PathLike, File)) for table, _ in tables)
    if is_in_memory:
        options = {"decimal_mark": "point", "missing_words": "text", **options}  # As we write them.
    files = [_as_file(*each) for each in tables]
    if parent and is_in_memory and files[0]["use"] != "pool" and not files[0]["content"]:
        return proto_class("ParsedFiles")()  # No rows are nothing to add or to report.
    parsed = (transport.call("ParseFiles", parent=parent, files=files, options=options)
              if files[0]["use"] else
              transport.call("ParseOutcomes", parent=parent, file=files[0], options=options)).parsed
    for notice in parsed.notices:
        warnings.warn(_describe(notice), FileNotice, stacklevel=3)
    if parsed.errors:
        message = "\n".join(map(_describe, parsed.errors))
        if " --" in message:
            message += '\nIn Python, give an option as in reading={"decimal_mark": "comma"}.'
        error = FileError(message, "INVALID_VALUE")
        error.problems = [from_proto(messages.FileProblem, each) for each in parsed.errors]
        raise error
    return parsed


def _flatten(value: Any, prefix: str = "") -> dict[str, Any]:
    row = {}
    for name, entry in fields_of(value).items():
        row.update(_flatten(entry, f"{prefix}{name}.") if dataclasses.is_dataclass(entry)
                   else {prefix + name: entry})
    return row


def html_table(rows: Sequence[Fields]) -> str:
    """Leaves out the columns that are empty."""
    def text(value: Any) -> str:
        if isinstance(value, list):
            return ", ".join(map(text, value))
        if dataclasses.is_dataclass(value):  # An arc, say, whose first two fields name it.
            return " → ".join(map(text, list(fields_of(value).values())[:2]))
        return "" if value is None else f"{value:.3g}" if isinstance(value, float) else str(value)

    def line(tag: str, cells: Iterable[Any]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(text(cell))}</{tag}>' for cell in cells)}</tr>"
    columns = list({column: None for row in rows for column in row if row[column]})
    return (f"<table>{line('th', columns)}"
            + "".join(line("td", map(row.get, columns)) for row in rows) + "</table>")


class Rows(list[T]):
    """A list that can also be a table."""

    def __init__(self, entries: Iterable[T] = (), blank: T | None = None) -> None:
        super().__init__(entries)
        self._blank = blank  # It gives an empty frame its columns.

    def to_frame(self) -> Any:
        """A pandas DataFrame. A nested field is a column such as `guest.match_count`."""
        import pandas
        if not self and self._blank is not None:
            return pandas.DataFrame(columns=list(_flatten(self._blank)))
        return pandas.DataFrame(list(map(_flatten, self)))

    def _repr_html_(self) -> str:
        return html_table(list(map(_flatten, self[:100]))) + f"<p>{len(self):,} in all</p>"

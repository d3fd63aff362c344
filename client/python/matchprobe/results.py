"""Replies that are more than data: they can be looped over, or shown in a notebook."""

import html
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Iterator, TypeVar, Union

from . import messages
from ._tables import Rows

T = TypeVar("T")


class Round(messages.StartRoundResponse):
    """Loop over it for its probes, or over an app's `views`. It is false if there was nothing to
    probe, and `empty_reason` then says why."""

    @property
    def number(self) -> int:
        return self.round.number if self.round else 0

    def __bool__(self) -> bool:
        return self.round is not None

    def __len__(self) -> int:
        return len(self.probes or self.views)

    def __iter__(self) -> Iterator[messages.Probe]:
        if self.views:
            raise TypeError("an app's round has no probes; loop over its `views`")
        return iter(self.probes)

    def to_frame(self) -> Any:
        return Rows[Any](self.probes or self.views).to_frame()

    def _repr_html_(self) -> str:
        return Rows[Any](self.probes or self.views)._repr_html_()


class Plan(messages.Plan):
    """The round that would start, and the most that can still be had."""

    def to_frame(self) -> Any:
        return Rows[Any](self.probes or self.views).to_frame()

    def _repr_html_(self) -> str:
        bound = self.bounds.upper_bound if self.bounds else 0
        return (f"<p><b>{html.escape(self.strategy)}</b> expects to win {self.expected_weight:.4g} "
                f"in the next round. No strategy can expect more than {bound:.4g} in all the "
                "rounds that are left.</p>"
                + Rows[Any](self.probes or self.views)._repr_html_())


@dataclass(repr=False)
class Report(Generic[T]):
    """As data, and as a page that needs no other file."""

    data: T
    html: str

    def save(self, path: Union[str, "os.PathLike[str]"]) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # In a frame, so that its styles leave the notebook alone.
        return ('<iframe sandbox title="Report" style="width: 100%; height: 45em; border: 0" '
                f'srcdoc="{html.escape(self.html)}"></iframe>')

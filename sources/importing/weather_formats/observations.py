"""What every format is read into: readings in m/s, mm and °C, by day or at a moment of Beijing time."""

import datetime
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sources.importing.plan import Answers, Question
from sources.spreadsheets.files import Sheet

BEIJING = datetime.timedelta(hours=8)  # Ahead of UTC.


class RainTotal(NamedTuple):
    """The rain of some hours up to an observation. Its amount is None if it was reported but cannot be used."""

    hours: int
    mm: float | None


@dataclass(slots=True)
class Observation:
    station: str
    when: datetime.date  # A datetime, unless the readings are those of a whole day.
    readings: Mapping[str, float | None]  # By the names of `sources.weather.READINGS`.
    rain: tuple[RainTotal, ...] = ()
    district: str = ""  # From a column that the user has added.


@dataclass
class Reading:
    """One pass over a file, with what it has to ask and to tell."""

    settling: Answers
    notes: list[str] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)  # By station: its name or coordinates.
    headings: dict[str, str] = field(default_factory=dict)  # By their folded form.
    used: set[str] = field(default_factory=set)  # The folded headings that a format has read.

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def assume(self, question: Question, likely: str) -> str:
        """Return the likely answer, unless the user has given another. The preview offers the choice."""
        return self.settling.answer(replace(question, default=likely))


@dataclass(frozen=True)
class Format:
    name: str
    recognises: Callable[[Sheet], object]  # It looks at a few rows only, and gives a true value for its own sheets.
    read: Callable[[Sheet, Reading], Iterator[Observation]]
    is_synoptic: bool = False  # Such reports may come twice, and may leave out the rain when there is none.

"""The base class of the ways of keeping a table that one column for one field does not describe."""

import tomllib
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sources.cells import filled
from sources.cells.values import CellValue
from sources.importing.converters.base import ImportRow
from sources.importing.converters.plain_columns import Reader
from sources.importing.layout import ImportTable
from sources.importing.matching import Match
from sources.importing.plan import Answers, column_key
from sources.importing.vocabulary import Vocabulary
from sources.records import Record

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter


@cache
def shipped(name: str) -> dict[str, Any]:
    """Return one of the TOML files in this folder."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


class Pattern:
    """An import calls these methods in the order in which they stand here."""

    def __init__(self, kind: str, table: ImportTable, vocabulary: Vocabulary, settling: Answers):
        self.kind = kind
        self.table = table
        self.vocabulary = vocabulary
        self.settling = settling

    def take_columns(self) -> None:
        """Put the columns that this reads into `table.taken`, so that they are matched to no field."""

    def adjust(self, matches: list[Match]) -> None:
        """Correct what the other columns were matched to."""

    def reader(self, converter: "RecordConverter", match: Match, usual: Reader) -> Reader:
        return usual

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        """Add to a row's values, and return the fields that a value for the whole file must not fill."""
        return []

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        return lines

    def remarks(self, built: list[tuple[ImportRow, Record]]) -> list[str]:
        """Return notes on the records that the table's rows would give."""
        return []

    @cached_property
    def _has_corrections(self) -> bool:
        return any(key.startswith("cell:") for key in self.settling.plan.answers)

    def row(self, converter: "RecordConverter", line: ImportRow) -> list[CellValue]:
        """Return a line's cells, as the user has corrected them."""
        row = self.table.rows[line.number]
        if self._has_corrections:
            return converter.corrected(line.number, row)
        return row

    def cells(self, index: int) -> list[CellValue]:
        return filled(row[index] for row in self.table.rows.values())

    def column_answer(self, index: int) -> str:
        return self.settling.plan.answers.get(column_key(self.table.heading(index)), "")

    def targets(self, index: int) -> tuple[str, ...]:
        """Return the fields that a column may hold, by the user's answer or else by its header."""
        answer = self.column_answer(index)
        if answer:
            return (answer,) if answer in self.vocabulary.labels else ()
        meaning = self.vocabulary.meaning(self.table.headings[index])
        return meaning.targets if meaning else ()

    def free_columns(self) -> list[int]:
        return [index for index, parts in enumerate(self.table.headings) if parts and index not in self.table.taken]

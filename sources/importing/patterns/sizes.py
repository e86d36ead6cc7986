"""Reads the sizes of works where a ledger gives some rows an area and others a length."""

import re
import statistics
from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from sources.cells import is_empty, numbers, plain, units
from sources.cells.values import CellValue, Unreadable
from sources.importing.converters.base import ImportRow
from sources.importing.matching import Match
from sources.importing.patterns.base import Pattern
from sources.importing.plan import Question, Unsettled
from sources.spreadsheets.mapped_cells import MIXED
from sources.text import folded, quoted

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

AREAS = ("floor_area_m2", "planned_area_m2", "started_area_m2")
BY_TYPE = "by_type"
# The words before a number that say what it is.
LABELS = {
    "width_m": "宽度|宽",
    "length_m": "长度|长|里程",
    "started_area_m2": "开工面积|作业面积",
    "planned_area_m2": "占地面积|占地|用地",
    "floor_area_m2": "建筑面积|建面",
}
_HEADER = re.compile(r"规模|工程量|面积.{0,8}长度|长度.{0,8}面积")
_AREA_UNIT = "平方公里|平方米|平米|平方|km2|hm2|m2|公顷|亩"
_LENGTH_UNIT = "公里|千米|延米|km|米|m"
_SIZE = re.compile(rf"([^0-9,;、。]*)([0-9][0-9,.]*)(万?)({_AREA_UNIT}|{_LENGTH_UNIT})(?![0-9a-z])")
_SPELT = {"平方": "m2", "延米": "m"}
_NO_SIZE = re.compile("高|深|径|跨|厚")
_BARE = re.compile(r"[0-9][0-9,.]*")


class WorksSizes(Pattern):
    def take_columns(self) -> None:
        self.index: int | None = None
        self.zeros = 0
        for index in self.free_columns():
            may_be_size = _HEADER.search(self.table.heading(index)) or set(self.targets(index)) & set(AREAS)
            if may_be_size and self.column_answer(index) in ("", *AREAS) and self._has_lengths(index):
                self.index = index
                self.table.taken[index] = MIXED
                return

    def _text(self, row: list[CellValue], index: int) -> str:
        text = folded(plain(row[index]))
        if self.table.unit_place is not None and _BARE.fullmatch(text):
            return text + folded(row[self.table.unit_place])
        return text

    def _has_lengths(self, index: int) -> bool:
        """One length in a column of areas is a slip, so a header that names one area needs a few."""
        heading = folded(self.table.heading(index))
        if re.search(rf"({_AREA_UNIT})[/或、,]({_LENGTH_UNIT})|面积.{{0,8}}长度|长度.{{0,8}}面积", heading):
            return True
        texts = [self._text(row, index) for row in self.table.rows.values()]
        lengths = sum(any(re.fullmatch(_LENGTH_UNIT, found[3]) for found in _SIZE.findall(text)) for text in texts)
        if len(self.targets(index)) == 1 and not _HEADER.search(heading):
            return lengths > 2
        return lengths > 0 or any(re.search("|".join(LABELS.values()), text) and _SIZE.search(text) for text in texts)

    def adjust(self, matches: list[Match]) -> None:
        for match in matches:
            if match.index == self.index:
                self.match = match
            if match.target == "length_m" and not match.unit and not match.exact and self.table.unit_place is None:
                self._settle_length_unit(match)

    def _settle_length_unit(self, match: Match) -> None:
        """Works are seldom a few metres long, so such numbers under no unit may be kilometres."""
        lengths = [float(text) for text in map(plain, match.cells) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text)]
        if not any(lengths):
            return
        text = _("In which unit is the column “%(column)s”?") % {"column": match.heading}
        default = "m" if statistics.median(filter(None, lengths)) >= 50 else ""
        try:
            question = Question(f"unit:{folded(match.heading)}", text, {"m": "m", "km": "km"}, default=default)
            match.unit = self.settling.answer(question)
        except Unsettled as doubt:
            match.doubt = doubt

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        values = line.values
        if self.index is not None:
            line.attempt(MIXED, partial(self._read, converter, line, self.index))
            line.sources = (line.sources or {}) | {MIXED: self.match}
            del values[MIXED]
        sizes = [name for name in (*AREAS, "length_m") if values.get(name) is not None]
        is_export = "draft" in converter.columns  # There a 0 was typed, and is a value.
        if not is_export and values.get("length_m") and any(values[name] == 0 for name in sizes):
            self.zeros += 1
            values.update({name: None for name in sizes if values[name] == 0})
        return []

    def _read(self, converter: "RecordConverter", line: ImportRow, index: int) -> None:
        row = self.row(converter, line)
        text = self._text(row, index)
        sizes: dict[str, float] = {}
        cell = row[index]
        if isinstance(cell, Unreadable):
            converter.unreadable(cell)
        elif not is_empty(cell):
            if _BARE.fullmatch(text):
                text += self._bare_unit(line)
            sizes = self._sizes(converter, line, text)
            if not sizes:
                cause = _("“%(value)s” cannot be read here.") % {"value": quoted(cell)}
                converter.words.meaningless("floor_area_m2", cell, cause)
        for name in LABELS:
            if name in sizes and line.values.get(name) is None:
                line.values[name] = sizes[name]
            elif name in ("floor_area_m2", "length_m") or (sizes and name in self._area_fields()):
                line.values.setdefault(name, None)

    def _area_fields(self) -> set[str]:
        answer = self.settling.plan.answers.get("size_area") or self._default_area()
        return {"floor_area_m2", "started_area_m2"} if answer == BY_TYPE else {answer}

    def _default_area(self) -> str:
        targets = self.targets(self.match.index)
        return targets[0] if len(targets) == 1 and targets[0] in AREAS else BY_TYPE

    def _bare_unit(self, line: ImportRow) -> str:
        text = _("Some numbers in “%(column)s” have no unit. What are they?") % {"column": self.match.heading}
        options = {"m2": "m²", "m": "m", "km": "km", "by_type_m": _("Metres for municipal works, and m² for others")}
        options["by_type_km"] = _("Kilometres for municipal works, and m² for others")
        answer = self.settling.answer(Question("size_unit", text, options))
        if not answer.startswith(BY_TYPE):
            return answer
        if line.values.get("work_type") == "municipal":
            return answer.rpartition("_")[2]
        return "m2"

    def _sizes(self, converter: "RecordConverter", line: ImportRow, text: str) -> dict[str, float]:
        """Return the first size of each kind that a text gives. Later ones, such as 其中地下…, are its parts."""
        sizes: dict[str, float] = {}
        for before, digits, multiple, unit in _SIZE.findall(text):
            is_length = bool(re.fullmatch(_LENGTH_UNIT, unit))
            labelled = [name for name, words in LABELS.items() if re.search(words, before)]
            name = next((name for name in labelled if (name not in AREAS) == is_length), "")
            if not name and is_length and _NO_SIZE.search(before):
                continue
            if not name and is_length:
                name = "width_m" if before in ("×", "x", "*") else "length_m"
            elif not name and sizes.keys() & set(AREAS):
                continue
            convert = units.conversion(multiple + _SPELT.get(unit, unit), "m" if is_length else "m²")
            try:
                number = numbers.amount(digits, converter.decimal_mark)[0]
            except ValueError:
                return {}
            if convert:
                sizes.setdefault(name or self._area_field(line), convert(number))
        return sizes

    def _area_field(self, line: ImportRow) -> str:
        text = _("An area in “%(column)s” is") % {"column": self.match.heading}
        options = {BY_TYPE: _("Ground area for municipal works, and floor area for others")}
        options |= {name: str(self.vocabulary.labels[name]) for name in AREAS}
        answer = self.settling.answer(Question("size_area", text, options, default=self._default_area()))
        if answer != BY_TYPE:
            return answer
        return "started_area_m2" if line.values.get("work_type") == "municipal" else "floor_area_m2"

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        if self.index is not None:
            lengths = sum(line.values.get("length_m") is not None for line in lines)
            message = _("“%(column)s” holds areas and lengths. Rows with a length: %(count)s.")
            converter.notes.append(message % {"column": self.match.heading, "count": lengths})
        if self.zeros:
            message = _("An area of 0 beside a length is read as blank, so that the length counts (rows: %(count)s).")
            converter.notes.append(message % {"count": self.zeros})
        return lines

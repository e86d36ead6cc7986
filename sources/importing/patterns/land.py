"""Reads a column of land classes, in a table or a layer, and leaves out the land that raises no dust."""

import re
from collections import defaultdict
from functools import cache, partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from sources import fields
from sources.cells import filled, is_empty, plain
from sources.cells.values import CellValue
from sources.fields import RawValue
from sources.importing.converters.base import ImportRow
from sources.importing.converters.plain_columns import Reader
from sources.importing.matching import Match
from sources.importing.patterns import district_totals, land_classes
from sources.importing.patterns.base import Pattern, shipped
from sources.importing.patterns.land_classes import LEAVE_OUT, NO_DATA, LandClass
from sources.importing.plan import Question, Unsettled, word_key
from sources.text import folded, in_every_language

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

# A table with any of these lists plots, and one with none of them lists districts' totals.
OF_PLOTS = {"code", "name", "address", "extent", "geometry", "west", "south", "east", "north"}
UNMAPPED = LandClass("unmapped", "NoData")


class LandColumn(Pattern):
    def take_columns(self) -> None:
        """Of several columns of classes, such as names beside codes, read the one that tells the most."""
        self.index: int | None = None
        self.scheme = ""
        self.found: dict[CellValue, tuple[LandClass, str]] = {}  # By cell, its class and the use that it counts as.
        self.classes: dict[int, tuple[LandClass, str]] = {}  # The same by row.
        chosen = [index for index in self.free_columns() if self.column_answer(index) == "land_use"]
        candidates = chosen or [index for index in self.free_columns() if self._holds_classes(index)]
        if not candidates or (not chosen and not all(map(self._is_readable, candidates))):
            return
        self.index = max(candidates, key=self._detail)
        self.coarser = [index for index in candidates if index != self.index]
        self.table.taken |= dict.fromkeys(self.coarser, "land_class")

    def _holds_classes(self, index: int) -> bool:
        if self.targets(index) or self.column_answer(index):
            return self.targets(index) == ("land_use",) and bool(self.cells(index))
        header = re.sub(r"\(.*\)$", "", folded(self.table.headings[index][-1]))
        return bool(re.fullmatch(shipped("land")["headers"], header)) and self._is_readable(index)

    def _words(self, index: int) -> set[str]:
        return set(map(plain, self.cells(index)))

    def _is_readable(self, index: int) -> bool:
        return any(land_classes.by_name(word) or land_classes.code_in(word) for word in self._words(index))

    def _detail(self, index: int) -> tuple[int, bool]:
        words = self._words(index)
        return len(words), any(map(land_classes.by_name, words))

    def adjust(self, matches: list[Match]) -> None:
        for match in matches:
            if match.index != self.index:
                continue
            match.target = "land_use"
            words = [word for word in self._words(match.index) if not self._is_answered(word)]
            codes = set(map(land_classes.code_in, words)) - {""}
            try:
                if codes:
                    said = " ".join([match.heading, self.table.sheet.name, *self.table.notes])
                    self.scheme = land_classes.scheme_of(codes, said, self.settling)
            except Unsettled as doubt:
                match.doubt = doubt

    def _is_answered(self, cell: CellValue) -> bool:
        return word_key("land_use", plain(cell)) in self.settling.plan.answers

    def _class_of(self, cell: CellValue) -> LandClass | None:
        code = land_classes.code_in(cell)
        if self._is_answered(cell):
            return None
        if code in NO_DATA:
            return UNMAPPED
        if code:
            return land_classes.by_code(self.scheme, code)
        return land_classes.by_name(plain(cell))

    def reader(self, converter: "RecordConverter", match: Match, usual: Reader) -> Reader:
        if match.index != self.index:
            return usual
        uses = {key: str(label) for key, label in self.vocabulary.field("land_use", fields.Choice).options.items()}

        @cache
        def read(cell: CellValue) -> RawValue:
            land = self._class_of(cell)
            if not land:
                return usual(cell)
            if self._is_own_word(cell):
                self.found[cell] = land, land.use
                return usual(cell)
            text = _("“%(name)s” counts as") % {"name": land.name}
            options = uses | {LEAVE_OUT: _("Left out")}
            use = self.settling.answer(Question(f"class:{folded(land.name)}", text, options, default=land.use))
            self.found[cell] = land, use
            return None if use == LEAVE_OUT else use

        self.read: Reader = read
        return read

    def _is_own_word(self, cell: CellValue) -> bool:
        """Say whether a cell names one of the guideline's land uses, and so needs no reading."""
        options = self.vocabulary.field("land_use", fields.Choice).options
        labels = [text for label in options.values() for text in in_every_language(label)]
        return folded(cell) in map(folded, [*options, *labels, "耕地", "空地"])

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        if self.index is None:
            return []
        row = self.row(converter, line)
        cell = row[self.index]
        if is_empty(cell):  # The row of a first-level class has no second-level one.
            cell = next(iter(filled(row[index] for index in self.coarser)), "")
            if cell:
                line.attempt("land_use", partial(self.read, cell))
        if is_empty(cell) or cell not in self.found:
            return []
        land, use = self.classes[line.number] = self.found[cell]
        if "farmland_type" not in converter.columns and (land.farmland or use != "farmland"):
            line.values["farmland_type"] = land.farmland if use == "farmland" else None
        return []

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        if all(map(self._is_own_word, self.found)):
            return lines
        if OF_PLOTS.isdisjoint(converter.columns) and self._has_each_class_once(lines):
            lines = self._as_totals(converter, lines)
        areas: dict[str, float] = defaultdict(float)
        kept = []
        for line in lines:
            land, use = self.classes.get(line.number, (UNMAPPED, ""))
            if use == LEAVE_OUT:
                areas[land.name] += line.values.get("area_m2") or 0
            else:
                kept.append(line)
        converter.notes += district_totals.left_out_note(areas, "m²")
        return kept

    def _has_each_class_once(self, lines: list[ImportRow]) -> bool:
        counted = [line for line in lines if self.classes.get(line.number, (None, LEAVE_OUT))[1] != LEAVE_OUT]
        keys = [(*district_totals.place_of(line), self.classes[line.number][0]) for line in counted]
        return len(set(keys)) == len(keys)

    def _as_totals(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        """Treat the rows as the cells of a table that has a column for each class."""
        others = [line for line in lines if line.number not in self.classes or line.faults]
        amounts = []
        for line in lines:
            if line.number in self.classes and not line.faults:
                land, use = self.classes[line.number]
                amounts.append(district_totals.Amount(line, land.name, use, "area_m2", land))
        return sorted(others + district_totals.records_of(converter, amounts), key=lambda line: line.number)

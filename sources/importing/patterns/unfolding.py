"""Unfolds a table that has one column for each class into a record for each district and class."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import fields
from sources.cells import is_empty, plain, units
from sources.cells.values import CellValue, Unreadable
from sources.importing.converters.base import ImportRow
from sources.importing.matching import UNUSED, Match
from sources.importing.patterns import district_totals, land_classes
from sources.importing.patterns.base import Pattern
from sources.importing.patterns.district_totals import Amount
from sources.importing.patterns.land_classes import LEAVE_OUT, LandClass
from sources.importing.plan import LeftOut, Question, Unsettled
from sources.spreadsheets.mapped_cells import CLASS
from sources.text import first_notes, folded

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

# For each kind: the field that the headers give, and the fields that the cells may hold.
UNFOLDED = {
    "soil": ("land_use", ("area_m2",)),
    "road": ("road_type", ("length_km",)),
    "construction": ("work_type", ("floor_area_m2", "started_area_m2", "planned_area_m2", "length_m")),
}
OF_SITES = {"lon", "lonlat", "start_lon", "west", "geometry", "start_date", "end_date", "address"}
SUM = "sum"
_SUM = re.compile(
    r".*(合计|小计|总计|总面积|总长度?|总里程)|(土地|国土|辖区|行政区域?)面积|(sub)?total(area|length)?|sum"
)
_NUMBER = re.compile(r"[-+]?[0-9.,' ]*[0-9].{0,6}")
_OTHER_QUANTITY = re.compile("%|比|率|个数|数量|条数|人均|增|减|上年|去年")


@dataclass
class ClassColumn:
    index: int
    name: str
    counts_as: str
    field: str = ""  # It is blank until the user says which area the cells hold.
    land: LandClass | None = None


class Unfolding(Pattern):
    def take_columns(self) -> None:
        self.class_field, self.amount_fields = UNFOLDED[self.kind]
        self.entry = self.vocabulary.field(self.class_field, fields.Choice)
        self.columns: list[ClassColumn] = []
        self.sums: list[int] = []
        self.unfilled: dict[int, dict[str, Any]] = {}  # Each row's values, before those for the whole file fill them.
        if not self._may_unfold():
            return
        numeric = [index for index in self.free_columns() if self._is_numeric(index)]
        self.scheme = self._scheme(numeric)
        known = {index: column for index in numeric for column in [self._column(index)] if column}
        if len({column.name for column in known.values()}) < 2:
            return
        for index in numeric:
            self._take(index, known.get(index))

    def _may_unfold(self) -> bool:
        targets = {target for index in self.free_columns() for target in self.targets(index)}
        if self.kind != "soil" and "name" in targets and "district" in targets:
            return False
        return not self.table.is_layer and targets.isdisjoint({self.class_field, *OF_SITES})

    def _is_numeric(self, index: int) -> bool:
        cells = self.cells(index)
        numbers = sum(isinstance(cell, Unreadable) or bool(_NUMBER.fullmatch(plain(cell))) for cell in cells)
        is_amount = set(self.targets(index)) <= set(self.amount_fields) and not self.column_answer(index)
        return 2 * numbers >= len(cells) and (is_amount or self._key(index) in self.settling.plan.answers)

    def _key(self, index: int) -> str:
        return CLASS + folded(self.table.heading(index))

    def _texts(self, index: int) -> list[str]:
        """Return a header's cells from the bottom up, without units and 其中."""
        texts = [re.sub(r"^其中:?|\(.*?\)|/[^/]*$", "", folded(part)) for part in self.table.headings[index]]
        return [text for text in reversed(texts) if text and not units.is_unit(text)]

    def _scheme(self, numeric: list[int]) -> str:
        """Return the scheme of the codes, if the headers are those that a GIS gives a cross table, as in VALUE_10."""
        headers = [folded(self.table.heading(index)) for index in numeric]
        codes = [land_classes.code_in(header) for header in headers if header.startswith("value")]
        if self.kind != "soil" or len(codes) < 2:
            return ""
        return land_classes.scheme_of(codes, " ".join([self.table.sheet.name, *self.table.notes]), self.settling)

    def _column(self, index: int) -> ClassColumn | None:
        if _OTHER_QUANTITY.search(self.table.heading(index)) or not self._texts(index):
            return None
        if self.kind == "soil":
            return self._land_column(index)
        texts = self._texts(index)
        for position, text in enumerate(texts):
            for end in range(len(text), 1, -1):
                if text[:end] in self.entry.spellings:
                    said = [text[end:], *texts[:position], *texts[position + 1 :]]
                    return self._works_column(index, text[:end], [part for part in said if part])
        return None

    def _land_column(self, index: int) -> ClassColumn | None:
        texts = [text for text in self._texts(index) if text != "面积"]
        if self.scheme:
            land = land_classes.by_code(self.scheme, land_classes.code_in(self.table.heading(index)))
        else:
            texts = [text for text in texts if not land_classes.code_in(text)]
            if len(texts) > 1 and texts[0] in ("小计", "合计"):
                del texts[0]
            land = land_classes.by_name(texts[0]) if texts else None
        if land:
            name = land.name if land.use != LEAVE_OUT or self.scheme else texts[0]
            return ClassColumn(index, name, land.use, "area_m2", land)
        if texts and texts[0] in self.entry.spellings and texts[0] not in ("其他", "其它"):
            return ClassColumn(index, texts[0], self.entry.spellings[texts[0]], "area_m2")
        return None

    def _works_column(self, index: int, word: str, said: list[str]) -> ClassColumn | None:
        """`said` is the rest of the header, which must speak of a size if it speaks of anything."""
        meaning = self.vocabulary.meaning(self.table.headings[index])
        if meaning and meaning.exact:
            return None
        column = ClassColumn(index, word, self.entry.spellings[word])
        said = [text for text in said if text not in ("工程", "道路", "项目")]
        text = "".join(said)
        if self.kind == "road":
            column.field = "length_km"
            return column if not said or re.search("长|里程|等级|类|length", text) else None
        if re.search("长度|里程", text) or units.conversion(self._own_unit(index) or "?", "m"):
            column.field = "length_m"
        elif said and not re.search("面积|规模|类|area", text):
            return None
        else:
            column.field = self._area_named(text) or self._area_named(" ".join(self.table.notes))
        return column

    @staticmethod
    def _area_named(text: str) -> str:
        named = {"floor_area_m2": "建筑面积" in text, "planned_area_m2": bool(re.search("[占用]地面积", text))}
        found = [name for name, is_named in named.items() if is_named]
        return found[0] if len(found) == 1 else ""

    def _take(self, index: int, known: ClassColumn | None) -> None:
        heading = self.table.heading(index)
        texts = self._texts(index)
        if not known and (not texts or texts[0] in ("序号", "no", "no.", "id")):
            return
        if known:
            default = SUM if self._repeats_part(known) else known.counts_as
        elif _SUM.fullmatch(texts[0]) or self.targets(index) or "其中" in heading:
            default = SUM
        else:
            default = UNUSED
        options = {key: str(label) for key, label in self.entry.options.items()}
        options |= {LEAVE_OUT: _("Left out"), SUM: _("A sum or a part of other columns"), UNUSED: _("Not used")}
        text = _("“%(name)s” counts as") % {"name": heading}
        answer = self.settling.answer(Question(self._key(index), text, options, default=default))
        if answer == UNUSED:
            return
        self.table.taken[index] = CLASS + answer
        if answer == SUM:
            self.sums.append(index)
        elif known:
            self.columns.append(replace(known, counts_as=answer))
        else:
            field = self.amount_fields[0] if len(self.amount_fields) == 1 else ""
            self.columns.append(ClassColumn(index, texts[0], answer, field))

    def _repeats_part(self, column: ClassColumn) -> bool:
        """Say whether a column is headed 其中, and so lies within the class before it without being its known part."""
        if "其中" not in self.table.heading(column.index) or not self.columns:
            return False
        before = [one for one in self.columns if "其中" not in self.table.heading(one.index)]
        if not before:
            return False
        return not column.land or not any(one.land in column.land.ancestors() for one in self.columns)

    def adjust(self, matches: list[Match]) -> None:
        if not self.columns:
            return
        self.matches = {match.index: match for match in matches}
        self._find_district(matches)
        try:
            self._settle_amounts()
        except Unsettled as doubt:
            self.matches[self.columns[0].index].doubt = doubt

    def _settle_amounts(self) -> None:
        if not all(column.field for column in self.columns):
            options = {key: str(self.vocabulary.labels[key]) for key in self.amount_fields if key.endswith("_m2")}
            field = self.settling.answer(Question("class_area", _("Which area do the columns hold?"), options))
            for column in self.columns:
                column.field = column.field or field
        self._refuse_twins()
        # All units are settled first, since a doubt that is put on a copied match would never be shown.
        column_units = [self._unit(column) for column in self.columns]
        for column, unit in zip(self.columns, column_units, strict=True):
            self.matches[column.index] = replace(self.matches[column.index], target=column.field, unit=unit)

    def _refuse_twins(self) -> None:
        """Two columns for one amount, as at the year's start and end or in two units, must not both count."""
        first: dict[tuple[str, str], ClassColumn] = {}
        for column in self.columns:
            twin = first.setdefault((column.name, column.field), column)
            if twin is not column and LEAVE_OUT not in (column.counts_as, twin.counts_as):
                message = _("“%(first)s” and “%(second)s” give the same class. Mark one of them as not used.")
                words = {"first": self.table.heading(twin.index), "second": self.table.heading(column.index)}
                raise Unsettled(message % words, self.settling.questions[self._key(column.index)])

    def _find_district(self, matches: list[Match]) -> None:
        """Statistical tables head their districts 名称 or 代码, or nothing that is known."""
        if any(match.target == "district" for match in matches):
            for match in matches:
                if match.target == "code" or (match.target == "name" and "行政" in match.heading):
                    match.target = ""
            return
        free = [match for match in matches if match.cells and not match.taken and not self.column_answer(match.index)]
        named = [match for match in free if match.target in ("name", "code")]
        worded = [match for match in free if not match.target and not _NUMBER.fullmatch(plain(match.cells[0]))]
        if any(match.target == "city" for match in matches):
            worded = []
        for match in named:
            match.target = ""
        for match in [*named, *worded][:1]:
            match.target = "district"

    def _own_unit(self, index: int) -> str:
        for part in reversed(self.table.headings[index]):
            text = folded(part)
            written = [text, *re.findall(r"\((.*?)\)", text), text.rpartition("/")[2], *units.mentioned(text)]
            unit = next(filter(units.is_unit, written), "")
            if unit:
                return unit
        return ""

    def _unit(self, column: ClassColumn) -> str:
        stored = self.vocabulary.unit_of(column.field)
        own = self._own_unit(column.index)
        if own and units.conversion(own, stored):
            return own
        if own:
            message = _("The unit of “%(column)s” does not fit “%(field)s”.")
            words = {"column": self.table.heading(column.index), "field": self.vocabulary.labels[column.field]}
            raise ValidationError(message % words)
        if self.table.unit_place is not None:
            return ""
        stated = [unit for unit in self.table.stated_units if units.conversion(unit, stored)]
        mentioned = [unit for unit in self.table.mentioned_units if units.conversion(unit, stored)]
        said = list(dict.fromkeys(stated or mentioned))
        options = {unit: unit for unit in (*said, *units.USUAL.get(stored, ("m", "km")))}
        key = "unit:lengths" if column.field == "length_m" else "unit:classes"
        answer = self.settling.plan.answers.get(key)
        if answer and units.conversion(answer, stored):
            options[answer] = answer
        if len(said) == 1:  # A remembered answer must not outrank what the file says.
            return said[0]
        return self.settling.answer(Question(key, _("In which unit are the columns of classes?"), options))

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        if not self.columns:
            return []
        row = self.row(converter, line)
        district = converter.columns.get("district")
        named = row[district.index] if district else ""
        if all(is_empty(row[column.index]) for column in self.columns) and is_empty(named):
            raise LeftOut(_("rows with nothing in the columns used"))
        if folded(named).startswith("其中"):
            raise LeftOut(_("parts of the row above"))
        if district and is_empty(named) and self._is_code_row(row):
            raise LeftOut(_("column numbers"))
        if district and is_empty(named) and "district" not in line.faults:
            if self._sums_the_others(line.number):
                raise LeftOut(_("totals"))
            line.faults["district"] = ValidationError(_("This is required."))
        self.unfilled[line.number] = dict(line.values)
        return []

    def _is_code_row(self, row: list[CellValue]) -> bool:
        coded = [column for column in self.columns if column.land and "gbt" in column.land.codes]
        codes = [land_classes.code_in(plain(row[column.index]).strip("()")) for column in coded]
        return bool(coded) and all(land_classes.by_code("gbt", code) for code in codes)

    def _sums_the_others(self, number: int) -> bool:
        for column in self.columns:
            cells = {at: plain(row[column.index]).replace(",", "") for at, row in self.table.rows.items()}
            sizes = {at: float(cell) for at, cell in cells.items() if re.fullmatch(r"[0-9]+(\.[0-9]+)?", cell)}
            if not district_totals.agree(sizes.pop(number, 0), sum(sizes.values())):
                return False
        return True

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        if not self.columns:
            return lines
        refused, amounts, mismatches = [], [], []
        for line in lines:
            try:
                own = [self._amount(converter, line, column) for column in self.columns]
            except LeftOut as reason:
                converter.left_out[str(reason)].append(line.number)
                continue
            faulty = [amount.line for amount in own if amount.line.faults]
            if line.faults or faulty:
                refused += [replace(one, settled=True) for one in faulty or [line]][: 1 if line.faults else None]
            else:
                mismatches += self._check_sum(converter, line, own)
                amounts += own
        message = _("The table has a column for each class. Each filled cell becomes a district's total.")
        converter.notes += [message, *first_notes(mismatches, district_totals.SHOWN_MISMATCHES)]
        if self.sums:
            message = _("Left out as sums or parts of other columns: %(columns)s.")
            converter.notes.append(message % {"columns": ", ".join(map(self.table.heading, self.sums))})
        return refused + self._counted(converter, amounts)

    def _counted(self, converter: "RecordConverter", amounts: list[Amount]) -> list[ImportRow]:
        idle = {id(amount.line): amount for amount in amounts if amount.counts_as == LEAVE_OUT}
        sizes: dict[str, float] = defaultdict(float)
        kept = []
        for line in district_totals.records_of(converter, amounts):
            if id(line) in idle:
                sizes[idle[id(line)].name] += idle[id(line)].size
            else:
                kept.append(line)
        converter.notes += district_totals.left_out_note(sizes, self.vocabulary.unit_of(self.amount_fields[0]))
        return kept

    def _size(self, converter: "RecordConverter", line: ImportRow, match: Match) -> float | None:
        entry = self.vocabulary.field(match.target, fields.Quantity)
        size = converter.cell(match, converter.quantity_reader(match, entry), line.number, self.row(converter, line))
        return entry.read(size)

    def _amount(self, converter: "RecordConverter", line: ImportRow, column: ClassColumn) -> Amount:
        match = self.matches[column.index]
        values = self.unfilled[line.number] | {"district": line.values["district"]}
        own = ImportRow(converter, line.number, values, dict(line.faults), line.settled, {column.field: match})
        own.attempt(column.field, partial(self._size, converter, line, match))
        if column.counts_as != LEAVE_OUT:
            values[self.class_field] = column.counts_as
        if column.land:
            values["farmland_type"] = column.land.farmland if column.counts_as == "farmland" else None
        converter.resource.file_values.fill(values, but=("district", "period", "work_status", column.field))
        return Amount(own, column.name, column.counts_as, column.field, column.land)

    def _check_sum(self, converter: "RecordConverter", line: ImportRow, amounts: list[Amount]) -> list[str]:
        """Compare a row's classes with its sum, if the table has just one column of sums."""
        totals = [index for index in self.sums if "其中" not in self.table.heading(index)]
        if len(totals) != 1 or len({amount.field for amount in amounts}) > 1:
            return []
        first = self.matches[self.columns[0].index]
        match = replace(first, index=totals[0], unit=self._own_unit(totals[0]) or first.unit)
        if not re.fullmatch("[0-9][0-9,.]*", plain(self.row(converter, line)[match.index])):
            return []
        try:
            total = self._size(converter, line, match)
        except ValidationError:  # The sum is not imported, so its fault refuses nothing.
            return []
        parts = sum(amount.size for amount in district_totals.outermost(amounts))
        if not total or district_totals.agree(total, parts):
            return []
        unit = self.vocabulary.unit_of(first.target)
        return [district_totals.mismatch(line.number, self.table.heading(match.index), total, parts, unit)]

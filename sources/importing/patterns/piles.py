"""Chooses the method of piles whose file names none, and says what each method would give."""

import copy
import math
import re
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import fields
from sources.cells import plain, units
from sources.importing.converters.base import ImportRow
from sources.importing.matching import UNUSED, Match
from sources.importing.patterns.base import Pattern
from sources.importing.patterns.ticks import tick_of
from sources.importing.plan import Question
from sources.records import Record
from sources.sites.weighing import weigh
from sources.spreadsheets.mapped_cells import TICK
from sources.spreadsheets.resources.file_values import LACKING, is_unset
from sources.text import amount_text, folded

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

KEY = "pile_method"
OF_HANDBOOK = ("footprint_m2", "truck_trips", "truck_load_t")
OF_GUIDELINE = ("surface_m2", "moisture_pct", "wind_ms", "peak_wind_ms", "disturbances_per_season", "threshold_ms")
# Wind does not erode these, so the guideline computes their piles from the tonnes alone.
NOT_ERODING = {
    *("petroleum_coke", "iron_ore", "sinter", "pellet_ore", "lump_ore", "mixed_ore", "taconite_pellets"),
    *("oil_sludge", "sludge", "oily_alkali_residue"),
}
HEIGHT = fields.Quantity("", "m", most=300)
_HEIGHT = re.compile(r"(?:平均|最大)?(?:(?:料|物料)?堆(?:体|存|放|场|料)?高度?|高度|pileheight)(?:\((.*)\)|/(.*))?")
_CLOSED = re.compile(r"(?<![半未非不])(全封闭|全密闭|封闭式?(料[棚场仓]|[仓库])|密闭式?(料[棚场仓]|[仓库]))|筒仓")
_NOT_THE_YARD = re.compile("[未无没不非拟待需]|计划|在建|改造|部分|皮带|输送|廊|运输|车辆")  # In the same phrase.


def cone_surface(footprint_m2: float, height_m: float) -> float:
    radius = math.sqrt(footprint_m2 / math.pi)
    return math.pi * radius * math.hypot(radius, height_m)


class PileMethod(Pattern):
    def take_columns(self) -> None:
        self.method = ""
        self.height: Match | None = None
        self.surfaces: dict[int, float] = {}  # By row, those that follow from its footprint and height.
        self.height_unit = ""
        targets = {target for index in self.free_columns() for target in self.targets(index)}
        if "footprint_m2" not in targets:
            return
        for index in self.free_columns():
            found = _HEIGHT.fullmatch(folded(self.table.headings[index][-1]))
            if found and not self.targets(index) and not self.column_answer(index) and self.cells(index):
                self.height_unit = found[1] or found[2] or "m"
                text = _("The column “%(column)s” gives") % {"column": self.table.heading(index)}
                options = {"surface": _("The guideline's surface, as a cone on the footprint"), UNUSED: _("Not used")}
                question = Question("pile_height", text, options, default="surface")
                if units.conversion(self.height_unit, "m") and self.settling.answer(question) != UNUSED:
                    self.table.taken[index] = "pile_height"
                return

    def adjust(self, matches: list[Match]) -> None:
        for match in matches:
            if match.taken == "pile_height":
                self.height = match
                match.unit = self.height_unit

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        is_open = "method" not in converter.columns and "method" not in converter.resource.file_values.names
        if is_open and _have(lines, OF_HANDBOOK):
            methods = self.vocabulary.field("method", fields.Choice).options
            options = {key: str(label) for key, label in methods.items()}
            question = Question(KEY, _("Method for these piles"), options, default=_method_for(lines))
            self.method = self.settling.answer(question)
        for line in lines:
            if self.method:
                self._give(line, "method", self.method, replaces=KEY in self.settling.plan.answers)
            if self.method == "handbook" and "yard_type" not in converter.columns and self._is_closed(converter, line):
                line.values["yard_type"] = "closed"
            self._find_surface(converter, line)
        return lines

    @staticmethod
    def _give(line: ImportRow, name: str, value: str | float, replaces: bool) -> None:
        line.values[name] = value
        if not replaces:  # A stored record then keeps its own.
            line.values[LACKING] = line.values.get(LACKING, {}) | {name: False}

    def _is_closed(self, converter: "RecordConverter", line: ImportRow) -> bool:
        row = self.row(converter, line)
        ticks = [index for index, role in self.table.taken.items() if role.startswith(TICK) and tick_of(row[index])]
        texts = [self.table.headings[index][-1] for index in ticks]
        if "controls" in converter.columns:
            texts.append(plain(row[converter.columns["controls"].index]))
        phrases = [folded(phrase) for text in texts for phrase in re.split(r"[;；、,，+＋。\s]", text)]
        return any(_CLOSED.search(phrase) and not _NOT_THE_YARD.search(phrase) for phrase in phrases)

    def _find_surface(self, converter: "RecordConverter", line: ImportRow) -> None:
        values = line.values
        if not self.height or not values.get("footprint_m2") or values.get("surface_m2") is not None:
            return
        is_used = (values.get("method") or "guideline") == "guideline"
        cell = self.row(converter, line)[self.height.index]
        try:
            height = converter.quantity_reader(self.height, HEIGHT)(cell)
        except (ValueError, OverflowError, ValidationError):  # Such as 3~5. The pile then lacks a surface, and says so.
            return
        if height > 0 and values["footprint_m2"] > 0:
            self.surfaces[line.number] = round(cone_surface(values["footprint_m2"], height), 1)
            if is_used:
                values["surface_m2"] = self.surfaces[line.number]

    def remarks(self, built: list[tuple[ImportRow, Record]]) -> list[str]:
        if not self.method or not built:
            return []
        methods = self.vocabulary.field("method", fields.Choice).options
        notes = [
            _(
                "Piles have two official methods. The handbook's handling factor is about 625 times the guideline's, "
                "since it drops the constant 0.0016. The handbook needs a footprint, tonnes and a yard type, as "
                "enterprises declare them. The guideline needs a surface, moisture and wind, and is the one to compare "
                "with other cities' inventories."
            )
        ]
        for method, label in methods.items():
            weights = weigh(type(built[0][1]), [self._under(method, *pair) for pair in built])
            tsp, pm10, _pm25 = weights.tonnes.sum(axis=(0, 1)).tolist()
            count = sum(not problems for problems in weights.problems)
            words = {"method": label, "count": count, "all": len(built)}
            message = _("%(method)s: no pile has a result yet.")
            if count:
                message = _("%(method)s: TSP %(tsp)s t and PM10 %(pm10)s t, from %(count)s of %(all)s piles.")
            notes.append(message % (words | {"tsp": amount_text(tsp), "pm10": amount_text(pm10)}))
        message = _("New piles take the method “%(method)s”. To change that, choose below or answer pile_method.")
        return [*notes, message % {"method": methods[self.method]}]

    def _under(self, method: str, line: ImportRow, record: Record) -> Record:
        twin = copy.copy(record)
        vars(twin)["method"] = method
        if vars(twin)["surface_m2"] is None:
            vars(twin)["surface_m2"] = self.surfaces.get(line.number)
        return twin


def _have(lines: list[ImportRow], names: tuple[str, ...]) -> bool:
    return any(not is_unset(line.values.get(name)) for line in lines for name in names)


def _method_for(lines: list[ImportRow]) -> str:
    if _have(lines, OF_GUIDELINE):
        return "guideline"
    if all(line.values.get("material") in NOT_ERODING and _have([line], ("handled_t",)) for line in lines):
        return "guideline"
    return "handbook"

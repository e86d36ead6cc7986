"""Turns columns of 是 and 否, or of ticks and crosses, into a record's control measures."""

import re
from collections import Counter
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from sources import fields
from sources.cells import is_empty, plain
from sources.cells.values import CellValue, Unreadable
from sources.importing.converters.base import ImportRow
from sources.importing.matching import UNUSED, Match
from sources.importing.patterns.base import Pattern, shipped
from sources.importing.plan import Question
from sources.spreadsheets.mapped_cells import HALVES, NO_EFFICIENCY, TICK, measures_of
from sources.text import folded, quoted

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

HALF_LABELS = {
    "paving": gettext_lazy("Paving (counts only with watering)"),
    "watering": gettext_lazy("Watering (counts only with paving)"),
}
_LEGEND = re.compile(r"\([^()]*[/、,;][^()]*\)")  # Such as (已落实/未落实).
_SHARE = re.compile(r"0\.[0-9]+|[0-9]{1,2}(\.[0-9]+)?%")


def halves_of(kind: str) -> dict[str, str]:
    """Map each half of a measure that needs two ticks to that measure."""
    return HALVES.get(kind, {})


@cache
def _words() -> dict[str, bool]:
    data = shipped("ticks")
    return {folded(word): side == "yes" for side in ("yes", "no") for word in data[side].split()}


def tick_of(cell: CellValue) -> bool | None:
    """Return whether a cell says yes, or None if it says neither yes nor no."""
    if is_empty(cell):
        return False
    word = folded(plain(cell)).rstrip("\ufe0f。")
    if _SHARE.fullmatch(word):
        return False
    return _words().get(word)


def meaning_of(kind: str, parts: tuple[str, ...]) -> str:
    """Return what a tick under this header means by the shipped rules, or "" if they do not know it."""
    data = shipped("ticks")
    texts = [_LEGEND.sub("", folded(part)) for part in parts]
    if re.search(data["not_a_measure"], texts[-1]) or any(re.search(data["not_measures"], text) for text in texts[:-1]):
        return ""
    if re.search(data["reversed_legend"], folded("".join(parts))):
        return ""
    for text in reversed(texts):
        for pattern, meaning in data["rules"][kind]:
            if re.search(pattern, text):
                return meaning
    return ""


class Ticks(Pattern):
    def take_columns(self) -> None:
        self.meanings: dict[int, str] = {}
        self.counts: Counter[str] = Counter()
        blank = []
        for index in self.free_columns():
            if set(self.targets(index)) - {"controls"} or self.column_answer(index) == "controls":
                continue
            written = Counter(plain(row[index]) for row in self.table.rows.values() if row[index] not in ("", None))
            if self._key(index) in self.settling.plan.answers or self._holds_ticks(index, written):
                self._take(index)
            elif all(map(is_empty, written)) and meaning_of(self.kind, self.table.headings[index]):
                blank.append(index)
        if self.meanings:  # Among other ticks, an empty column is a measure that nobody has.
            for index in blank:
                self._take(index)

    def _key(self, index: int) -> str:
        return TICK + folded(self.table.heading(index))

    def _holds_ticks(self, index: int, written: Counter[str]) -> bool:
        known = meaning_of(self.kind, self.table.headings[index])
        words = [word for word in written if not is_empty(word) or word == "无"]
        unknown = [word for word in words if tick_of(word) is None]
        if not words or any(re.fullmatch("[0-9.]+", word) for word in unknown):
            return False
        if not known:
            is_worded = not any(is_empty(word) or word[0].isdigit() for word in words if word != "无")
            is_free = not self.targets(index) or len(self.table.headings[index]) > 1
            return is_worded and is_free and words != ["无"] and not unknown and not self.table.is_layer
        if self.vocabulary.meaning(self.table.headings[index][-1:]):  # A column of measures in words may say 无.
            return not unknown and any(map(tick_of, words))
        return 2 * sum(written[word] for word in unknown) <= sum(written[word] for word in words)

    @cached_property
    def options(self) -> dict[str, str]:
        measures = self.vocabulary.field("controls", fields.Choices).options
        halves = {half: HALF_LABELS[half] for half in halves_of(self.kind)}
        others = {NO_EFFICIENCY: _("A measure that has no efficiency"), UNUSED: _("Not used")}
        return {key: str(label) for key, label in {**measures, **halves, **others}.items()}

    def _take(self, index: int) -> None:
        parts = self.table.headings[index]
        default = meaning_of(self.kind, parts) or UNUSED
        if self.column_answer(index) == UNUSED:
            default = UNUSED
        text = _("A tick under “%(column)s” means") % {"column": self.table.heading(index)}
        meaning = self.settling.answer(Question(self._key(index), text, self.options, default=default))
        if meaning != UNUSED:
            self.meanings[index] = meaning
            self.table.taken[index] = TICK + meaning

    def adjust(self, matches: list[Match]) -> None:
        self.matches = {match.index: match for match in matches}

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        if set(self.meanings.values()) <= {NO_EFFICIENCY}:
            return []
        row = self.row(converter, line)
        ticked = set()
        for index, meaning in self.meanings.items():
            key = self._key(index)
            line.attempt(key, partial(self._read, converter, row[index]))
            if key in line.faults:
                line.sources = {key: self.matches[index]} | (line.sources or {})
            if line.values.pop(key):
                ticked.add(meaning)
        halves = halves_of(self.kind)
        if "controls" in converter.columns and ticked & halves.keys():
            pieces = re.split(r"[;、,\s|+/]", plain(row[converter.columns["controls"].index]))
            ticked |= {meaning_of(self.kind, (piece,)) for piece in pieces} & halves.keys()
        measures = measures_of(self.kind, ticked)
        self.counts.update(measures)
        written = line.values.get("controls") or []
        line.values["controls"] = [*written, *sorted(measures - set(written))]
        if all(row[index] in ("", None) for index in self.meanings):
            return []
        return ["controls"]

    def _read(self, converter: "RecordConverter", cell: CellValue) -> bool:
        if isinstance(cell, Unreadable):
            converter.unreadable(cell)
            return False
        tick = tick_of(cell)
        if tick is not None:
            return tick
        text = _("Does “%(word)s” say that a measure is in place?") % {"word": quoted(cell)}
        question = Question(f"ticked:{folded(quoted(cell))}", text, {"yes": _("Yes"), "no": _("No")})
        return self.settling.answer(question) == "yes"

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        halves = halves_of(self.kind)
        by_measure: dict[str, list[str]] = {}
        for index, meaning in sorted(self.meanings.items()):
            by_measure.setdefault(halves.get(meaning, meaning), []).append(self.table.heading(index))
        idle = by_measure.pop(NO_EFFICIENCY, [])
        for measure, headings in by_measure.items():
            words = {"columns": ", ".join(headings), "measure": self.options[measure], "count": self.counts[measure]}
            message = _("Ticks under %(columns)s count as “%(measure)s” (rows: %(count)s).")
            if measure in halves.values() and measure not in self.meanings.values():
                message = _("“%(measure)s” is one measure and needs both ticks: %(columns)s (rows: %(count)s).")
            converter.notes.append(message % words)
        if idle:
            message = _("The guideline gives no efficiency for these, so they reduce nothing: %(columns)s.")
            converter.notes.append(message % {"columns": ", ".join(idle)})
        if by_measure.keys() & {"fence_180", "mesh_cover", "coarse_net"}:
            converter.notes.append(_("A fence, net or cover whose grade the header does not give takes the lower."))
        return lines

"""Marks the lines of a road file that are one of two carriageways, so that a road's traffic is not counted twice."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from sources.cells import plain
from sources.importing.converters.base import ImportRow
from sources.importing.patterns.base import Pattern
from sources.importing.plan import Question
from sources.likeness import match_key
from sources.surveys import Road
from sources.text import folded

if TYPE_CHECKING:
    from sources.geography.carriageways import Link
    from sources.importing.converters.records import RecordConverter

ONE_WAY_HEADINGS = ("oneway", "one_way", "单行", "单行道", "单向", "是否单行", "是否单向", "通行方向")
# OpenStreetMap writes yes and -1, and Geofabrik's Shapefiles F and T. Any other word means both directions.
DIRECTIONS = {
    **dict.fromkeys(("yes", "true", "1", "f", "ft", "是", "单向", "单行", "正向", "顺行"), 1),
    **dict.fromkeys(("-1", "reverse", "t", "tf", "反向", "逆向", "逆行"), -1),
}


class Carriageways(Pattern):
    one_way_column: int | None = None

    def take_columns(self) -> None:
        for index in self.free_columns():
            if folded(self.table.heading(index)) in ONE_WAY_HEADINGS and not self.column_answer(index):
                self.table.taken[index] = "one_way"
                self.one_way_column = index
                return

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        if "carriageway" in converter.columns or "carriageway" in converter.plan.values:
            return lines
        candidates = [(line, link) for line in lines for link in [self._link(line)] if link]
        if len(candidates) < 2:
            return lines
        from sources.geography.carriageways import partners

        found = partners([link for _line, link in candidates])
        if not found:
            return lines
        pairs = [(candidates[index][0], candidates[other][0]) for index, other in found.items()]
        answer = self.settling.answer(self._question(pairs))
        for line, _other in pairs:
            line.values["carriageway"] = "" if answer == "no" else answer
        if answer != "no":
            message = _("Lines that are one of a road's two carriageways: %(count)s. The road's traffic counts once.")
            converter.notes.append(message % {"count": len(pairs)})
        return lines

    def _link(self, line: ImportRow) -> "Link | None":
        """Describe a row that may be a carriageway. Without a column of directions, only its name can show that."""
        values = line.values
        name = match_key(values.get("name") or "")
        direction = 0
        if self.one_way_column is not None:
            direction = DIRECTIONS.get(folded(plain(self.table.rows[line.number][self.one_way_column])), 0)
            if not direction:
                return None
        elif not name:
            return None
        figure = None if line.faults else Road.shape_of(values)
        if not figure or "Line" not in figure["type"]:
            return None
        from sources.geography.carriageways import Link

        return Link(figure, (name, values.get("road_type"), values.get("period")), direction)

    def _question(self, pairs: list[tuple[ImportRow, ImportRow]]) -> Question:
        """Counts that differ between most pairs were taken on each carriageway."""
        counts = [(line.values.get("traffic_per_hour"), other.values.get("traffic_per_hour")) for line, other in pairs]
        differing = sum(one is not None and other is not None and one != other for one, other in counts)
        options = {
            "shared": _("Two carriageways, which share the road's traffic"),
            "counted": _("Two carriageways, each with its own count"),
            "no": _("Separate roads"),
        }
        default = "counted" if 2 * differing > len(pairs) else "shared"
        return Question("carriageways", _("Lines of one road that run side by side"), options, default=default)

"""Reads what a GIS layer has in place of a blank: a number that is 0, or a feature without a shape."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from sources import fields
from sources.cells import plain
from sources.cells.values import CellValue
from sources.importing.converters.base import ImportRow
from sources.importing.converters.plain_columns import Reader
from sources.importing.matching import Match
from sources.importing.patterns.base import Pattern
from sources.importing.plan import BLANK, LeftOut, Question
from sources.spreadsheets.resources import KEPT

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

ZERO = "zero"
_SAME_AS_BLANK = ("completed_area_m2",)


def _is_zero(cell: CellValue) -> bool:
    if isinstance(cell, str):
        return cell.startswith("0") and not cell.strip("0.")
    return cell == 0 and not isinstance(cell, bool)


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:12])) + (" …" if len(numbers) > 12 else "")


class LayerZeros(Pattern):
    """ArcGIS writes a blank number as 0 in a Shapefile, and layers made from that one keep the 0."""

    def reader(self, converter: "RecordConverter", match: Match, usual: Reader) -> Reader:
        entry = self.vocabulary.fields.get(match.target)
        is_number = isinstance(entry, fields.Quantity) or match.target == "efficiency"
        if not self.table.is_layer or not is_number or match.target in _SAME_AS_BLANK or match.doubt:
            return usual
        if isinstance(entry, fields.Longitude | fields.Latitude):
            return usual
        zeros = [number for number, row in self.table.rows.items() if _is_zero(row[match.index])]
        if not zeros:
            return usual
        has_blanks = len(match.cells) < len(self.table.rows)  # Then its program could tell a blank from 0.
        default = BLANK if self.table.is_shapefile and not has_blanks else ZERO
        words = {"column": match.heading, "count": len(zeros), "numbers": _listed(zeros), "field": match.target}
        text = _("GIS programs often write a blank number as 0. What is a 0 in “%(column)s”?") % words
        question = Question(
            f"zeros:{match.target}", text, {BLANK: _("Treat as blank"), ZERO: _("Zero")}, default=default
        )
        if self.settling.answer(question) == BLANK:
            message = _(
                "A 0 in “%(column)s” was read as blank, as a Shapefile writes it: %(count)s (features %(numbers)s). "
                "If it means zero, answer zeros:%(field)s=zero."
            )
            converter.notes.append(message % words)
            return lambda cell: None if _is_zero(cell) else usual(cell)
        message = _(
            "A 0 in “%(column)s” was read as zero, which may leave no emission: %(count)s (features %(numbers)s). "
            "If it stands for a blank, answer zeros:%(field)s=blank."
        )
        converter.notes.append(message % words)
        return usual


class ShapelessFeatures(Pattern):
    """Leaves out a feature that has no shape and nothing else to be a record by, such as clipping leaves behind."""

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        values = line.values
        if not self.table.is_layer or line.faults or values.get("geometry") not in (None, KEPT):
            return []
        entries = self.vocabulary.fields
        if any(isinstance(entries.get(key), fields.Quantity) and value is not None for key, value in values.items()):
            return []
        is_named = any(plain(values.get(key) or "") for key in ("code", "name"))
        has_district = values.get("district") or values.get("city") or self.settling.plan.values.get("district")
        if not (is_named and has_district):
            raise LeftOut(_("features with neither a shape nor a size"))
        return []

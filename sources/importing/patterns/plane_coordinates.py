"""Reads X and Y columns, and coordinates that are Gauss-Krüger metres."""

import re
from collections import Counter
from contextlib import suppress
from functools import cached_property
from statistics import median
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import fields
from sources.cells import numbers, plain
from sources.cells.values import CellValue
from sources.importing.converters.base import ImportRow
from sources.importing.converters.plain_columns import Reader
from sources.importing.layout import ImportTable
from sources.importing.matching import Match
from sources.importing.patterns.base import Pattern
from sources.importing.patterns.outlines import Outlines
from sources.importing.plan import BLANK, Answers, Question, Unsettled
from sources.importing.vocabulary import Vocabulary
from sources.text import folded, number_text

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

AUTO = "auto"
_LEAST_METRES = 1000  # A smaller number is a slip in degrees.
_MARGIN_DEG = 0.1
_WEST_PROVINCES = ("54", "65")  # Tibet and Xinjiang, which alone reach zones 13 to 15.
_DATUM = r"(?:cgcs2000|国家2000|大地2000|2000|西安80|北京54|高斯|平面|大地|投影)?"
_AXIS = re.compile(
    rf"{_DATUM}(?:(?P<start>起点|起始点?|start|from)|(?P<end>终点|止点|end|to)|中心点?|point|center)?{_DATUM}"
    r"(?:(?:[横纵东北]?坐标系?|coord)?[xy](?:坐标|coord)?值?|[横纵东北]坐标|坐标[en]|[en]坐标|easting|northing)"
)
_STATED_MERIDIAN = re.compile(r"中央(?:子午线|经线)[^0-9]{0,5}([0-9]{2,3})(?![0-9.]|[°度][0-9])")


def _number(cell: CellValue) -> float | None:
    with suppress(ValueError):
        number, unit = numbers.amount(cell, lambda _digits: ".")
        if unit in ("", "m", "米"):
            return number
    return None


def _typical(match: Match) -> float:
    found = [abs(number) for number in map(_number, match.cells[:200]) if number]
    return median(found) if found else 0


def _meridian_label(meridian: int) -> str:
    if meridian % 6 == 3:
        words = {"meridian": meridian, "narrow": meridian // 3, "wide": (meridian + 3) // 6}
        return _("%(meridian)s° E (3° zone %(narrow)s, 6° zone %(wide)s)") % words
    return _("%(meridian)s° E (3° zone %(narrow)s)") % {"meridian": meridian, "narrow": meridian // 3}


class PlaneCoordinates(Pattern):
    def __init__(self, kind: str, table: ImportTable, vocabulary: Vocabulary, settling: Answers):
        super().__init__(kind, table, vocabulary, settling)
        self.converted: Counter[tuple[int, str]] = Counter()  # Places by their meridian, and by how it is known.
        self.outlines: Outlines | None = None

    def adjust(self, matches: list[Match]) -> None:
        self._match_axes(matches)
        for match in matches:
            is_coordinate = isinstance(self.vocabulary.fields.get(match.target), fields.Longitude | fields.Latitude)
            if is_coordinate and match.unit in ("m", "米"):
                self.settling.questions.pop(f"unit:{folded(match.heading)}", None)
                match.unit, match.doubt = "", None

    def _match_axes(self, matches: list[Match]) -> None:
        """Surveyors call the northing X and GIS programs the easting, so the numbers tell which is which."""
        used = {match.target for match in matches}
        if self.table.is_layer:  # Its shapes say where it lies.
            return
        axes: dict[str, list[Match]] = {"": [], "start_": [], "end_": []}
        for match in matches:
            found = _AXIS.fullmatch(re.sub(r"[(\[].*|/(m|米)$|[_*.-]", "", folded(match.heading)))
            if found and not (match.target or match.taken or match.doubt or self.column_answer(match.index)):
                axes[f"{found.lastgroup}_" if found.lastgroup else ""].append(match)
        for prefix, pair in axes.items():
            lon, lat = f"{prefix}lon", f"{prefix}lat"
            if len(pair) == 2 and lon in self.vocabulary.fields and used.isdisjoint((lon, lat, f"{lon}lat")):
                self._match_pair(sorted(pair, key=_typical), lon, lat)

    def _match_pair(self, by_size: list[Match], lon: str, lat: str) -> None:
        from sources.geography.gauss_kruger import plane_point

        smaller, larger = by_size
        point = plane_point(_typical(smaller), _typical(larger))
        if point and not point.zone:
            smaller.target, larger.target = lon, lat
        elif point or (3 <= _typical(smaller) <= 54 and 73 <= _typical(larger) <= 136):
            smaller.target, larger.target = lat, lon

    def reader(self, converter: "RecordConverter", match: Match, usual: Reader) -> Reader:
        entry = self.vocabulary.fields.get(match.target)
        if not isinstance(entry, fields.Longitude | fields.Latitude) or _typical(match) < _LEAST_METRES:
            return usual

        def read(cell: CellValue) -> fields.RawValue:
            number = _number(cell)
            if number is not None and abs(number) >= _LEAST_METRES:
                return number
            return usual(cell)

        return read

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        values = line.values
        for lon, lat in converter.pairs:
            first, second = values.get(lon), values.get(lat)
            sizes = [abs(value) for value in (first, second) if isinstance(value, float)]
            if not sizes or min(sizes) < _LEAST_METRES:
                continue
            values[lon] = values[lat] = None
            try:
                if first is None or second is None:
                    raise ValidationError(_("A place in projected metres needs both X and Y."))
                values[lon], values[lat] = self._in_degrees(converter, line, first, second)
            except ValidationError as error:
                line.faults.setdefault(lat if first is None else lon, error)
                line.settled = True
        return []

    def _in_degrees(
        self, converter: "RecordConverter", line: ImportRow, first: float, second: float
    ) -> tuple[float, float] | tuple[None, None]:
        from sources.geography import gauss_kruger

        if self.settling.plan.datum != "wgs84":
            raise ValidationError(_("These are projected metres, which no web map gives. Choose WGS84 / CGCS2000."))
        self.outlines = self.outlines or Outlines(converter)
        point = gauss_kruger.plane_point(first, second)
        if point and 13 <= point.zone <= 15:  # Web Mercator's metres in eastern China look the same.
            region = self.outlines.region_of(line)
            if not region or not region.code.startswith(_WEST_PROVINCES):
                point = None
        if not point:
            cause = _(
                "(%(x)s, %(y)s) is neither degrees nor Gauss-Krüger metres in China. If these are projected metres "
                "of a city's own grid or of a web map, convert them to longitude and latitude."
            )
            text = _("What of coordinates that are neither degrees nor Gauss-Krüger metres?")
            question = Question("metres", text, {BLANK: _("Treat as blank")})
            self.settling.answer(question, cause % {"x": number_text(first), "y": number_text(second)})
            return None, None
        offset, lat = gauss_kruger.offset_and_latitude(point)
        meridian = gauss_kruger.meridian_of(point.zone)
        origin = _("the eastings' prefix")
        if not meridian:
            meridian, origin = self._meridian(self.outlines.longitudes_around(line), offset)
        self.converted[meridian, origin] += 1
        return round(meridian + offset, 8), round(lat, 8)

    @cached_property
    def _question(self) -> Question:
        from sources.geography.gauss_kruger import MERIDIANS

        text = _("The coordinates are projected metres (Gauss-Krüger) without a zone. Which is the central meridian?")
        return Question("meridian", text, {str(meridian): _meridian_label(meridian) for meridian in MERIDIANS})

    @cached_property
    def _stated(self) -> str:
        """The central meridian that a title or a header names, or ""."""
        texts = [*self.table.notes, *(part for parts in self.table.headings for part in parts)]
        named = {found for text in texts for found in _STATED_MERIDIAN.findall(plain(text))}
        if len(named) == 1 and named <= self._question.options.keys():
            return named.pop()
        return ""

    def _meridian(self, spans: list[tuple[float, float]], offset: float) -> tuple[int, str]:
        """Return the meridian of a place that has no prefix, and how it is known."""
        question = self._question
        if self.settling.plan.answers.get(question.key) in question.options:
            return int(self.settling.answer(self._changeable)), _("your answer")
        if self._stated:
            self.settling.questions.setdefault(question.key, self._changeable)
            return int(self._stated), _("the title")
        for west, east in spans:
            meridians = map(int, question.options)
            fitting = [one for one in meridians if west - _MARGIN_DEG <= one + offset <= east + _MARGIN_DEG]
            if len(fitting) == 1:
                self.settling.questions.setdefault(question.key, self._changeable)
                return fitting[0], _("the boundaries")
        self.settling.questions[question.key] = question
        raise Unsettled(question.text, question)

    @cached_property
    def _changeable(self) -> Question:
        options = {AUTO: _("As the title or the boundaries tell")} | self._question.options
        return Question(self._question.key, self._question.text, options, default=AUTO)

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        for (meridian, origin), count in sorted(self.converted.items()):
            message = _(
                "Places converted from projected metres (Gauss-Krüger): %(count)s. "
                "Their central meridian is %(meridian)s, by %(origin)s."
            )
            converter.notes.append(message % {"count": count, "meridian": _meridian_label(meridian), "origin": origin})
        if self.converted:
            converter.notes.append(
                _("Their datum was taken as CGCS2000. If it is Beijing 54 or Xi'an 80, places are about 100 m off.")
            )
        return lines

"""Places the rows of development zones, which are no administrative regions, by their coordinates."""

import re
from collections import Counter
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.cells import plain
from sources.importing.converters.base import ImportRow
from sources.importing.converters.words import Words
from sources.importing.patterns.base import Pattern
from sources.importing.plan import BLANK, SKIP, Answers, LeftOut, Question, Unsettled
from sources.text import quoted

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

_ZONE = re.compile(
    "新区|新城|高新|经开|经济|开发|园|保税|综保|自贸|示范|试验|实验|度假|风景|景区|管委会|管理区|功能区|集聚区|合作区|港区|科技城|科学城"
    "|市直|市管|市属"
)


class Zones(Pattern):
    def take_columns(self) -> None:
        self.placed: Counter[str] = Counter()
        self.is_zone: dict[str, bool] = {}

    def complete(self, converter: "RecordConverter", line: ImportRow) -> list[str]:
        name = plain(line.values.get("district") or "")
        if name not in self.is_zone:
            self.is_zone[name] = bool(_ZONE.search(name)) and self._is_unknown(converter, name)
        if not self.is_zone[name] or not self._can_place(converter, line):
            return []
        text = _("Rows of development zones that are no region")
        options = {"coordinates": _("Go to the district that their coordinates lie in"), "ask": _("Ask for each zone")}
        if self.settling.answer(Question("zones", text, options, default="coordinates")) == "coordinates":
            line.values["district"] = None
            self.placed[name] += 1
        return []

    def _is_unknown(self, converter: "RecordConverter", name: str) -> bool:
        """Look the name up apart, so that the question that it raises is not put to the user."""
        try:
            Words(self.vocabulary, Answers(self.settling.plan), converter.resource).region("district", name)
        except Unsettled as doubt:
            return doubt.question.options.keys() <= {BLANK, SKIP}
        except (LeftOut, ValidationError):
            pass  # The user has answered for this name, which the row's own reading follows.
        return False

    @staticmethod
    def _can_place(converter: "RecordConverter", line: ImportRow) -> bool:
        point = converter.model.point_of(line.values)
        located = converter.boundaries.region_at(*point) if point else None
        given = converter.plan.value_as_cell("district")
        tree = converter.resource.tree
        return located is not None and (not given or tree.find(given) in tree.lineage(located.pk))

    def gather(self, converter: "RecordConverter", lines: list[ImportRow]) -> list[ImportRow]:
        if self.placed:
            message = _(
                "These are no regions, so their rows go to the districts that their coordinates lie in: %(zones)s. "
                "To report a zone apart, add it under Regions and import the file again."
            )
            zones = ", ".join(f"{quoted(name)} ({count})" for name, count in self.placed.items())
            converter.notes.append(message % {"zones": zones})
        return lines

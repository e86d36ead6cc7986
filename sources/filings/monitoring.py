"""One sampling period at a construction site's boundary. A site's periods are its campaign."""

import datetime
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from sources.fields import Choice, Day, Quantity, Text
from sources.records import Faults, Record, Section
from sources.surveys.construction import STAGES, Construction


@dataclass(frozen=True)
class Days:
    """A run of days. It includes both its start and its end."""

    start: datetime.date
    end: datetime.date

    def __str__(self) -> str:
        return f"{self.start}/{self.end}"

    @property
    def year(self) -> int:
        return self.start.year

    def overlaps(self, other: "Days") -> bool:
        return self.start <= other.end and other.start <= self.end


class Monitoring(Record):
    kind = "monitoring"
    short_name = _("Flux monitoring")
    code_prefix = "M"
    class_fields = ("stage",)
    period_fields = past_fields = ("start_date", "end_date")
    sections = (
        Section(_("Source"), ("name", "code", "district", "stage", "start_date", "end_date")),
        Section(
            _("The site"),
            ("perimeter_m", "site_area_m2", "floor_area_m2", "fence_height_m", "sampler_height_m", "wind_ms"),
        ),
        Section(_("By TSP"), ("tsp_ug_m3", "background_tsp_ug_m3")),
        Section(_("Or by dustfall"), ("dustfall", "background_dustfall", "tsp_per_dustfall")),
        Section(_("Remarks"), ("remarks",)),
    )

    start_date = Day(_("Start date"), required=True)
    end_date = Day(_("End date"), _("The first and the last day both count."), required=True)
    stage = Choice(_("Stage"), STAGES)
    perimeter_m = Quantity(
        _("Site perimeter"),
        "m",
        _("The length of the boundary along which the samplers stand."),
        positive=True,
        most=1e5,
    )
    site_area_m2 = Quantity(
        _("Ground area"),
        "m²",
        _("The ground inside that boundary. Needed for a factor that can be adopted."),
        positive=True,
        most=1e8,
    )
    floor_area_m2 = Quantity(
        _("Floor area"), "m²", _("Of all storeys. Only for the factor per floor area."), positive=True, most=1e8
    )
    fence_height_m = Quantity(
        _("Fence height"), "m", _("Enter 0 if there is no fence. For 0 or a blank, the method takes 2 m."), most=20
    )
    sampler_height_m = Quantity(
        _("Sampler height above the fence"),
        "m",
        _("From the top of the fence, or from 2 m without one. Usually 0.5 to 1 m."),
        most=20,
    )
    wind_ms = Quantity(_("Mean wind speed"), "m/s", _("Over the whole sampling period."), most=40)
    tsp_ug_m3 = Quantity(
        _("Boundary TSP"),
        "µg/m³",
        _("The mean of all boundary points. With its background, it is used ahead of dustfall."),
        most=1e6,
    )
    background_tsp_ug_m3 = Quantity(
        _("Background TSP"), "µg/m³", _("Over the same days, at a point that the site does not affect."), most=1e6
    )
    dustfall = Quantity(
        _("Boundary dustfall"),
        "t/(km²·30 d)",
        _("The mean of all boundary points, before the background is taken off."),
        most=1e5,
    )
    background_dustfall = Quantity(
        _("Background dustfall"),
        "t/(km²·30 d)",
        _("Over the same days, at a point that the site does not affect."),
        most=1e5,
    )
    tsp_per_dustfall = Quantity(
        _("Ratio of TSP to dustfall"),
        "",
        _("TSP in µg/m³ divided by dustfall, at a point that samples both. Beijing measured 11.6."),
        positive=True,
        most=1e4,
    )
    remarks = Text(_("Remarks"), 4000, multiline=True)

    class Meta(Record.Meta):
        verbose_name = verbose_name_plural = _("Flux monitoring")

    @classmethod
    def site_kind(cls) -> str:
        return Construction.kind

    @staticmethod
    def parse_span(period: str) -> Days:
        return Days(*map(datetime.date.fromisoformat, period.split("/")))

    def contradictions(self) -> Faults:
        yield from super().contradictions()
        if self.end_date < self.start_date:
            yield "end_date", gettext("The end is before the start.")

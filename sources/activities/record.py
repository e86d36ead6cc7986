"""The record of a source other than dust: one process of a plant, or a district's total of it, for one period."""

from collections.abc import Mapping

from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from sources.activities.classes import FACTORED, POLLUTANT_LABELS
from sources.activities.columns import FACTOR_SECTION, YES_OR_NO, Factored, Measured, Spelled, unit_choice
from sources.activities.measures import UNITS, fits
from sources.activities.processes import sector_of
from sources.fields import FieldValue, Latitude, Longitude, PeriodKey, Quantity, Text
from sources.geometry import Geometry
from sources.records import Faults, Record, Section

COLLECTORS = {
    "precipitator": _("Electrostatic precipitator"),
    "scrubber": _("Wet scrubber"),
    "bag": _("Bag filter"),
    "precipitator_fgd": _("Precipitator and wet desulphurisation"),
}
COLLECTOR_WORDS = {
    "precipitator": "电除尘 静电除尘器 esp",
    "scrubber": "湿法除尘 水膜除尘",
    "bag": "袋式除尘 布袋除尘器",
}
BURNING = {"sector": "combustion"}
FUELLED = {"sector": "combustion process mobile biomass waste cooking"}
DUCTED = {"sector": "combustion process biomass waste cooking"}  # Their fumes can pass through a dust collector.


def _efficiency(pollutant: str) -> Quantity:
    return Quantity(
        format_lazy(_("{pollutant} removal efficiency"), pollutant=POLLUTANT_LABELS[pollutant]), "%", most=100
    )


class Activity(Record, Factored):
    kind = "activity"
    short_name = _("Other sources")
    code_prefix = "A"
    class_fields = ("sector", "process")
    location_fields = ("lon", "lat")
    growing = shared_fields = ("amount",)
    sections = (
        Section(_("Source"), ("name", "code", "district", "period", "lon", "lat")),
        Section(_("Activity"), ("process", "sector", "amount", "unit", "annual_km")),
        Section(
            _("Fuel and boiler"),
            ("sulphur_pct", "sulphur_retained_pct", "ash_pct", "capacity_mw", "low_nox", "collector"),
        ),
        Section(_("Removal efficiency"), tuple(f"efficiency_{name}" for name in FACTORED)),
        Section(_("Typed factors, in place of the library's"), (*FACTOR_SECTION, "citation")),
        Section(_("Remarks"), ("remarks",)),
    )
    used_when = {
        "annual_km": {"unit": "vehicle"},
        **dict.fromkeys(("ash_pct", "capacity_mw", "low_nox"), BURNING),
        "collector": DUCTED,
        **dict.fromkeys(("sulphur_pct", "sulphur_retained_pct"), FUELLED),
    }

    period = PeriodKey(_("Period"), 20, blank=False)
    lon = Longitude(_("Longitude"), _("WGS84. Without coordinates, the record is a district's total."))
    lat = Latitude(_("Latitude"))
    amount = Measured(
        _("Activity amount"),
        "unit",
        _("What was burnt, made or used in the period. For vehicles, animals and people, their number."),
        most=1e13,
    )
    unit = unit_choice(_("Unit of the amount"), UNITS)
    annual_km = Quantity(_("Annual distance per vehicle"), "km", most=1e6)
    sulphur_pct = Quantity(_("Sulphur content"), "%", _("As received. SO2 is then found by sulphur balance."), most=20)
    sulphur_retained_pct = Quantity(_("Sulphur retained in ash"), "%", _("Enter 0 if none is retained."), most=100)
    ash_pct = Quantity(_("Ash content"), "%", _("For coal-fired power plants."), most=90)
    capacity_mw = Quantity(
        _("Unit capacity"), "MW", _("Of one generating unit, not the whole plant."), positive=True, most=2000
    )
    low_nox = Spelled(_("Low-NOx combustion"), YES_OR_NO, {"yes": "有 true", "no": "没有 false"})
    collector = Spelled(
        _("Dust collector"),
        COLLECTORS,
        COLLECTOR_WORDS,
        _("Some power plant factors include it. For any other boiler, give the PM10 and PM2.5 efficiencies."),
    )
    efficiency_so2 = _efficiency("so2")
    efficiency_nox = _efficiency("nox")
    efficiency_co = _efficiency("co")
    efficiency_pm10 = _efficiency("pm10")
    efficiency_pm25 = _efficiency("pm25")
    efficiency_vocs = _efficiency("vocs")
    efficiency_nh3 = _efficiency("nh3")
    remarks = Text(_("Remarks"), 4000, multiline=True)

    class Meta(Record.Meta):
        verbose_name = verbose_name_plural = _("Activity of other sources")

    @classmethod
    def shared_in(cls, values: Mapping[str, FieldValue]) -> tuple[str, ...]:
        """A number of vehicles, animals or people is the same in each month."""
        if values["unit"] in ("vehicle", "head", "person"):
            return ()
        return cls.shared_fields

    @classmethod
    def point_of(cls, values: Mapping[str, FieldValue]) -> tuple[float, float] | None:
        lon, lat = values.get("lon"), values.get("lat")
        if isinstance(lon, int | float) and isinstance(lat, int | float):
            return lon, lat
        return None

    @classmethod
    def shape_of(cls, values: Mapping[str, FieldValue]) -> Geometry | None:
        point = cls.point_of(values)
        if not point:
            return None
        return {"type": "Point", "coordinates": list(point)}

    @property
    def lacks_location(self) -> bool:
        """Whether one coordinate is missing. A record with neither is a district's total, and lacks nothing."""
        return (self.lon is None) != (self.lat is None)

    def shown(self, name: str) -> str:
        if name == "ef_unit" and not self.has_factors:
            return ""
        return super().shown(name)

    def stamp(self) -> None:
        self.sector = self.sector or sector_of(self.process)
        super().stamp()

    def contradictions(self) -> Faults:
        yield from self.factor_faults()
        if self.has_factors and not fits(self.unit, self.ef_unit):
            message = gettext("A factor in %(factor_unit)s does not fit an amount in %(unit)s.")
            yield "ef_unit", message % {"factor_unit": self.shown("ef_unit"), "unit": self.shown("unit")}

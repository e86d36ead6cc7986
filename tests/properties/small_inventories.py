"""Hypothesis draws small inventories that are uniform, partial and untidy as real ones are. `fill` stores one."""

import datetime
from dataclasses import dataclass, field

from hypothesis import strategies as st

from sources import weather
from sources.models import Weather
from sources.periods import parse_period
from sources.surveys import SURVEYS
from tests.support.activities import BOILER, activity
from tests.support.examples import INPUTS, store
from tests.support.grids import bound

REFINED = {"dusty_area_pct": 50, "wind_ms": 2, "moisture_pct": 5, "silt_loading_g_m2": 20, "vehicles_per_hour": 9}
# Each fits into the shortest period, and is laid over the example of its kind.
METHODS = [
    ("construction", {"active_months": 1}),
    ("construction", {"active_months": None, "start_date": "2023-06-01"}),
    ("construction", {"active_months": None, "start_date": "2024-04-10", "end_date": "2024-04-10"}),
    ("construction", {"active_months": None, "method": "refined", "working_hours": 600, **REFINED}),
    ("road", {"wet_days": 8}),
    ("road", {"wet_days": 28, "method": "ap42_2002"}),
    ("road", {"wet_days": 28, "surface": "unpaved", "silt_pct": 100, "speed_kmh": 30, "moisture_pct": 2}),
    ("road", {"wet_days": None}),
    ("soil", {"bare_fraction": 1}),
    ("soil", {"precipitation_mm": None, "temperature_c": None, "wind_ms": None}),
    ("stockpile", {}),
    ("stockpile", {"wind_ms": None, "peak_wind_ms": None, "wind_height_m": None, "threshold_ms": None}),
    ("stockpile", {"method": "handbook", "footprint_m2": 500, "yard_type": "closed", "plant": "Plant"}),
]
PERIODS = ["2024", "2024Q1", "2024Q2", "2024Q3", "2024-01", "2024-02", "2024-04", "2024-winter", "2024-summer"]
PERIODS += ["2024-01..2024-07", "2024-08..2024-12", "2024-03..2024-05", "2024-11..2024-12"]
DISTRICTS = ["450102", "450103", "450100", "450102101", "GXQ"]
PLACES = {
    "soil": {"west": 108.3, "south": 22.8, "east": 108.31, "north": 22.81},
    "road": {"start_lon": 108.3, "start_lat": 22.8, "end_lon": 108.32, "end_lat": 22.8},
    "construction": {"lon": 108.3, "lat": 22.8},
    "stockpile": {"lon": 108.5, "lat": 22.5},
}
BOXES = {
    "own": (108, 22.5, 108.5, 23),
    "other": (108.5, 22.5, 109, 23),
    "township": (108, 22.5, 108.2, 22.7),
    "zone": (108, 22, 109, 22.5),
    "city": (108, 22, 109, 23),
}
WEATHERS = {
    "none": None,
    "steady": {"precipitation_mm": 0.2, "temperature_c": 20, "wind_ms": 3, "peak_wind_ms": 12},
    "calm and always wet": {"precipitation_mm": 5, "temperature_c": 0, "wind_ms": 0},
}


@dataclass
class SmallInventory:
    records: list[tuple[str, dict]]  # The kind, and how the values differ from its example.
    last_year: int = 0  # So many of the records have a copy in 2023.
    boundaries: list[str] = field(default_factory=list)
    weather: str = "none"
    boilers: list[dict] = field(default_factory=list)


@st.composite
def patterns(draw):
    """Draw the values that several records share, with some of them zero or blank."""
    kind, method = draw(st.sampled_from(METHODS))
    values, entries = dict(method), SURVEYS[kind].entries()
    numbers = [name for name, value in (INPUTS[kind] | method).items() if isinstance(value, int | float)]
    for name in draw(st.lists(st.sampled_from(numbers), max_size=2)):
        values[name] = None if entries[name].positive else draw(st.sampled_from([0, None]))
    if values.get("peak_wind_ms") == 0:  # A peak below the mean is refused.
        values["wind_ms"] = 0
    values["controls"] = draw(st.lists(st.sampled_from(list(entries["controls"].shipped)), max_size=2, unique=True))
    whole = dict.fromkeys(("efficiency_tsp", "efficiency_pm10", "efficiency_pm25"), 100)
    values |= draw(st.sampled_from([{}, {}, {"efficiency_pm10": 100}, {"efficiency_tsp": 0}, whole]))
    return kind, values | draw(st.sampled_from([PLACES[kind], {}, {"extent": "district_total"}]))


@st.composite
def small_inventories(draw):
    shared = draw(st.lists(patterns(), min_size=1, max_size=4))
    districts = draw(st.lists(st.sampled_from(DISTRICTS), min_size=1, max_size=3))
    records, taken = [], set()
    for number in range(draw(st.integers(1, 10))):
        kind, values = draw(st.sampled_from(shared))
        district, period = draw(st.sampled_from(districts)), draw(st.sampled_from(PERIODS))
        if kind == "construction":
            values = values | {"work_status": draw(st.sampled_from(["active", "active", "halted", "finished"]))}
        months = {(kind, district, month) for month in parse_period(period).months}
        code = f"S{number}" if months & taken else "A"  # One site has as many of the periods as fit together.
        taken |= months
        status = draw(st.sampled_from(["submitted", "submitted", "approved", "approved", "draft"]))
        records.append((kind, values | {"district": district, "period": period, "code": code, "status": status}))
    boilers = st.sampled_from(
        [BOILER, BOILER | {"amount": 0}, BOILER | {"amount": None}, BOILER | {"district": "450100"}]
    )
    return SmallInventory(
        records,
        last_year=draw(st.sampled_from([0, 0, 1, 10])),
        boundaries=draw(st.sampled_from([[], ["own"], ["city"], list(BOXES)])),
        weather=draw(st.sampled_from(list(WEATHERS))),
        boilers=draw(st.lists(boilers, max_size=2)),
    )


def fill(inventory, regions):
    """Store the inventory, and return the records of 2024."""
    for name in inventory.boundaries:
        bound(getattr(regions, name), *BOXES[name])
    if WEATHERS[inventory.weather]:
        days = [datetime.date(2024, 1, 1) + datetime.timedelta(number) for number in range(366)]
        weather.save([Weather(district=regions.city, date=day, **WEATHERS[inventory.weather]) for day in days], None)
    for values in inventory.boilers:
        activity(**values)
    for kind, values in inventory.records[: inventory.last_year]:
        store(kind, **values | {"period": values["period"].replace("2024", "2023")})
    return [store(kind, **values) for kind, values in inventory.records]

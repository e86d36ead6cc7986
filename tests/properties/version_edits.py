"""These edits may happen after a version is published. Each takes a seeded `random.Random`."""

import datetime
from contextlib import suppress
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError

from calculations import recompute
from calculations.library import changes
from calculations.models import LocalFactor
from calculations.uncertainty.distributions import class_keys, quantities
from calculations.uncertainty.models import LocalDistribution
from reports.grids.models import LocalProfile, Monitor, Surrogate, SurrogateChoice
from reports.grids.profiles.catalogue import PROCESSES, SPECIES
from reports.grids.surrogates import library
from reports.grids.surrogates.importing import import_surrogate
from reports.grids.surrogates.recipe import Recipe
from reports.inventory import Selection
from reports.references import storing
from reports.references.models import Reference
from reports.references.reading import read_totals
from reports.sectors.models import Grade
from reports.tax.models import TaxSchedule
from reports.versions.publishing import publish
from sources import saving, weather
from sources.activities import Activity, OwnFactor, own_factors
from sources.filings.checklist import measures_of
from sources.models import Boundary, Region, User, Weather
from sources.records import Door, Status
from sources.regions import RegionTree
from sources.surveys import SURVEYS
from tests.support.activities import BOILER, activity, own_factor
from tests.support.examples import store
from tests.support.grids import box
from tests.support.timelines import say

SIZES = {"soil": "area_m2", "road": "length_km", "construction": "started_area_m2", "stockpile": "handled_t"}
FACTORS = [
    ("soil.erodibility", "sand", 1),
    ("construction.factor", "all", 1),
    ("construction.control", "fence_240", 3),
    ("road.silt_loading", "arterial", 1),
]


def _any(random, model):
    """Pick a stored row, or None if there is none."""
    return random.choice(list(model.objects.order_by("pk")) or [None])


def _place(random):
    """Pick a region. It is often the city, whose settings reach every record."""
    city = Region.objects.filter(name="南宁市").first()
    return random.choice([city or _any(random, Region), _any(random, Region)])


def _author():
    return User.objects.get(role="admin")


def add_record(random):
    where = {"district": _any(random, Region).code, "period": random.choice(["2023", "2024", "2024Q2"])}
    store(random.choice(list(SURVEYS)), **where)
    activity(**where, **BOILER)


def change_record(random):
    if record := _any(random, random.choice([*SURVEYS.values(), Activity])):
        field, value = random.choice(
            [
                (SIZES.get(record.kind, "amount"), random.choice([None, 0, 7])),
                ("status", random.choice([Status.DRAFT, Status.APPROVED])),
                ("district", _any(random, Region)),
                ("name", "Renamed"),
                ("period", "2023"),
            ]
        )
        setattr(record, field, value)
        saving.save([record], None, Door.API)


def delete_record(random):
    if record := _any(random, random.choice([*SURVEYS.values(), Activity])):
        saving.delete([record], None, Door.API)


def add_region(random):
    """The new region takes a neighbour under it."""
    child = _any(random, Region)
    child.parent = Region.objects.create(code=f"NEW{random.getrandbits(40)}", name="新区", parent=child.parent)
    child.save()


def move_region(random):
    region = random.choice(list(Region.objects.exclude(parent=None)))
    region.parent = random.choice(list(Region.objects.exclude(pk__in=RegionTree().within([region.pk]))))
    region.save()


def rename_region(random):
    region, mark = _any(random, Region), random.getrandbits(40)
    region.name, region.code = random.choice([(f"区{mark}", region.code), (region.name, f"OWN{mark}")])
    region.save()


def empty_and_delete_region(random):
    region = random.choice(list(Region.objects.filter(children=None)))
    for model in (*SURVEYS.values(), Activity):
        if records := list(model.objects.filter(district=region)):
            saving.delete(records, None, Door.SCRIPT)
    recompute.run()
    region.delete()


def redraw_boundary(random):
    Boundary.objects.filter(region=(region := _any(random, Region))).delete()
    if random.random() < 0.7:
        Boundary(region=region, geometry=box(108, 22.5, 108.1 + random.random(), 22.9)).save()


def change_users_regions(random):
    """The regions are seldom a reader's, since nothing is then expected of that reader."""
    user = _any(random, User) if random.random() < 0.3 else User.objects.get(role="reviewer")
    user.regions.set([_any(random, Region)])


def rename_user(random):
    User.objects.filter(pk=_any(random, User).pk).update(username=f"user{random.getrandbits(40)}")


def change_weather(random):
    region = _place(random)
    days = [
        Weather(district=region, date=datetime.date(2024, 1, 1) + datetime.timedelta(day), wind_ms=random.uniform(1, 6))
        for day in range(366)
    ]
    for day in days:
        day.precipitation_mm = random.choice([0, 0, 5])
    weather.save([], None, list(Weather.objects.filter(district=region)))
    weather.save(days, None)


def set_factor(random):
    table, row, count = random.choice(FACTORS)
    for old in LocalFactor.objects.filter(table=table, row=row):
        changes.remove(old, None)
    values, years = [random.uniform(1, 50)] * count, {"first_year": 2023, "last_year": 2024}
    cited = f"Study {random.getrandbits(9)}"
    changes.store(
        LocalFactor(table=table, row=row, region=_place(random), values=values, citation=cited, **years), None
    )


def set_own_factor(random):
    own_factors.change(None, remove=list(OwnFactor.objects.all()))
    own_factor(_place(random).code, sector="solvent", process="paint", ef_vocs=random.uniform(1, 200))


def set_distributions(random):
    region = _place(random)
    for key in (*random.sample(sorted(quantities()), 12), *class_keys("combustion")):
        given = {"shape": "uniform", "width": random.uniform(1, 60), "basis": "A guess", "assumed": True}
        LocalDistribution.objects.update_or_create(given, quantity=key, region=region)


def set_grade(random):
    given = {"grade": random.choice("ABC"), "reason": f"Reason {random.getrandbits(9)}"}
    Grade.objects.update_or_create(given, region=_place(random), year=2024, sector="dust", subject="activity")


def set_schedule(random):
    sites = {site: {"generation": "1", **dict.fromkeys(measures_of(site), "0")} for site in ("building", "municipal")}
    given = {"rate": Decimal(random.randint(2, 12)), "citation": "-", "coefficients": sites, "changed_by": _author()}
    TaxSchedule.objects.update_or_create(given, region=_place(random), first_day="2024-01-01")


def import_reference(random):
    totals = read_totals(f"class,SO2,PM10\nIndustry,{random.randint(1, 99)},5\nPower,3,1\n".encode(), "t")
    storing.store(totals, None, citation="Made up", replace=True, name="MEIC", region=_place(random), year=2024)


def map_reference(random):
    if reference := _any(random, Reference):
        storing.remap(reference, {"dust": random.choice(reference.classes), "combustion": "Power"})


def set_profiles(random):
    region = _place(random)
    for table, count in {"weekly": 7, "daily": 24, "species": len(SPECIES)}.items():
        weights = [random.uniform(1, 2) for _column in range(count)]
        given = {"weights": [100 * one / sum(weights) for one in weights], "assumed": True, "changed_by": _author()}
        LocalProfile.objects.update_or_create(given, table=table, process=random.choice(list(PROCESSES)), region=region)


def set_surrogate(random):
    region, rows = _place(random), [f"{108.05 + at / 10:.2f},22.75,{random.randint(1, 99)}" for at in range(6)]
    import_surrogate("\n".join(["lon,lat,value", *rows]).encode(), Recipe(), region, "People", "Made up")
    library.choose(region, dict.fromkeys(library.SPREAD_CLASSES, Surrogate.objects.get(region=region)))


def set_monitor(random):
    readings = {f"2024-03-{day:02}": random.uniform(10, 200) for day in range(1, 32)}
    Monitor.objects.update_or_create({"pm10_ug_m3": readings}, region=_place(random), name="Roof")


def remove_setting(random):
    models = [LocalDistribution, Grade, Reference, LocalProfile, SurrogateChoice, Monitor, TaxSchedule]
    if row := _any(random, random.choice(models)):
        row.delete()


def change_site_from_a_month(random):
    record = _any(random, random.choice(list(SURVEYS.values())))
    if record:
        number = random.getrandbits(20)
        values = {"code": f"N{number}", "name": f"Renamed {number}", SIZES[record.kind]: random.randint(1, 99)}
        say(record, random.randint(1, 12), year=record.year, **values)


def publish_again(random):
    publish(Selection(random.choice([2023, 2024])), None)


SETTINGS = [
    *(change_weather, set_factor, set_own_factor, set_distributions, set_grade, set_schedule),
    *(import_reference, set_profiles, set_surrogate, set_monitor),
]
EDITS = [
    *(add_record, change_record, delete_record, change_site_from_a_month),
    *(add_region, rename_region, redraw_boundary),
    *(move_region, empty_and_delete_region) * 3,
    *(change_users_regions, rename_user, map_reference, remove_setting, publish_again),
    *SETTINGS,
]


def attempt(edit, random):
    """An edit that the program refuses changes nothing."""
    with suppress(saving.Refused, ValidationError, ProtectedError), transaction.atomic():
        edit(random)

"""A campaign is the sampling periods of one site."""

from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from calculations.flux.measurement import Measurement, guideline_ratio
from calculations.methods import flux
from sources.access import User, restrict
from sources.filings import Monitoring
from sources.records import Status
from sources.surveys.construction import STAGES
from sources.text import Label

COUNTED = (Status.SUBMITTED, Status.APPROVED)


def counts(period: Measurement) -> bool:
    return period.record.status in COUNTED and period.emission_t is not None


class Pool:
    """Takes together the periods that count. A factor leaves out those that lack its area."""

    def __init__(self, periods: Iterable[Measurement]):
        self.periods = list(filter(counts, periods))
        self.days = sum(period.days for period in self.periods)
        self.below_background = sum(period.below_background for period in self.periods)
        self.emission_t = sum(period.emission_t or 0 for period in self.periods) if self.periods else None
        self.with_ground = [period for period in self.periods if period.ground_factor is not None]
        ground = [pair for period in self.periods for pair in period.over("site_area_m2")]
        self.ground_t = sum(mass for mass, _extent in ground)
        self.ground_time = sum(extent for _mass, extent in ground)
        self.ground_factor = flux.pooled_factor(ground)
        self.floor_factor = flux.pooled_factor(pair for period in self.periods for pair in period.over("floor_area_m2"))
        self.ratio = guideline_ratio(self.ground_factor)


class Campaign:
    def __init__(self, records: list[Monitoring]):
        """The records are in order of time. The id of any of them names the campaign."""
        self.periods = [Measurement(record) for record in records]
        self.pk = records[0].pk
        self.code = records[-1].code
        self.district = records[-1].district
        self.name = next((record.name for record in reversed(records) if record.name), "")
        self.start = records[0].start_date
        self.end = records[-1].end_date
        self.pool = Pool(self.periods)

    def __str__(self) -> str:
        return self.name or self.code

    def get_absolute_url(self) -> str:
        return reverse("campaign", args=[self.pk])

    @property
    def stages(self) -> list[tuple[Label, Pool]]:
        labels: dict[str, Label] = {**STAGES, "": _("Stage not given")}
        pools = [(label, Pool(p for p in self.periods if p.record.stage == key)) for key, label in labels.items()]
        return [(label, pool) for label, pool in pools if pool.periods]


def visible_periods(user: User) -> QuerySet:
    return restrict(Monitoring.objects.select_related("district"), user)


def campaigns_of(periods: QuerySet) -> list[Campaign]:
    sites = defaultdict(list)
    for record in periods.order_by("start_date", "pk"):
        sites[record.site_id].append(record)
    return sorted(map(Campaign, sites.values()), key=attrgetter("district.code", "code"))


def campaign_of(record: Monitoring, user: User) -> Campaign:
    return campaigns_of(visible_periods(user).filter(site=record.site_id))[0]

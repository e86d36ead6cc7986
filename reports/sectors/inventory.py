"""Reads all ten source classes from an open inventory, whether live or published."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, cast, overload

from django.db.models import Case, Count, F, Model, QuerySet, Sum, When
from django.db.models.expressions import Combinable
from django.utils.translation import gettext as _

from calculations.sectors import wording
from calculations.sectors.models import ActivityResult, ActivityRow
from calculations.sectors.terms import unpacked
from reports.districts import Labels
from reports.inventory import Inventory
from reports.inventory.rows import Counts, ResultValues, SiteRow, Tonnes, values_as
from reports.inventory.sites import records_by_site, site_keys, split_by_district
from reports.inventory.tally import LeftOutMessages, RecordTally, status_reasons
from reports.phrases import listed
from reports.sectors.models import FrozenActivity
from reports.sectors.rows import (
    ActivityMasses,
    ActivitySums,
    ActivityValues,
    ActivityWithTerms,
    CategoryMasses,
    ClassMasses,
    DistrictMasses,
    MassColumn,
    Masses,
    MonthMasses,
    OriginMasses,
    PlantMasses,
    RecordMasses,
    SeasonMasses,
    SiteMasses,
    SurveyMasses,
)
from reports.sectors.sums import MASS_OF, added, grouped, not_estimated, scaled, share_of, total_of
from sources.activities import Activity
from sources.activities.classes import CLASSES, DUST, EMITS, POLLUTANT_LABELS, TONNES
from sources.periods import SEASONS, Period, parse_period

if TYPE_CHECKING:
    from typing_extensions import TypeIs

GRAIN = ("district_id", "sector", "process", "period")
DESCRIBED = (*GRAIN, "record_id", "code", "name", "label", "status", "lon", "lat", "amount", "unit")


class _ActivityGroup(NamedTuple):
    """The activity records that are alike in the columns of `GRAIN`. The sequences are in the order of `TONNES`."""

    key: tuple[int, str, str, str]
    records: int
    sums: Sequence[float | None]
    estimated: Sequence[int]  # How many of the records are in each sum.


class _ValuesWithTerms(ActivityValues):
    terms: str


class AllSources:
    """Dust together with the activity records of the nine other classes.

    Use it inside the block that opened `dust`, whose regions, statuses, level and database snapshot it shares.
    """

    def __init__(self, dust: Inventory):
        self.dust = dust
        self.tree = dust.tree
        self.version = dust.selection.version

    @property
    def all_results(self) -> QuerySet:
        """The results of the activity records, including those that the totals leave out."""
        results: QuerySet = ActivityResult.objects.all()
        if self.version:
            results = FrozenActivity.objects.filter(version=self.version)
        if self.dust.selection.kind not in ("", Activity.kind):
            results = results.none()
        return self.dust.in_reach(self.dust.in_period(results))

    def _share_of(self, period: Period) -> float:
        """Return the share of a record's tonnes that falls in the selection's months."""
        return period.days_in(self.dust.selection.months) / period.days

    @property
    def results(self) -> QuerySet:
        return self.all_results.filter(status__in=self.dust.statuses, problem="")

    def _live_groups(self) -> Iterator[_ActivityGroup]:
        wanted = [Count("pk"), *map(Sum, TONNES), *map(Count, TONNES)]
        for row in self.results.values_list(*GRAIN).annotate(*wanted).order_by():
            records, *numbers = row[len(GRAIN) :]
            yield _ActivityGroup(row[: len(GRAIN)], records, numbers[: len(TONNES)], numbers[len(TONNES) :])

    def _frozen_groups(self) -> Iterator[_ActivityGroup]:
        """Add up in Python, exactly rounded. A database adds in any order, and a published last digit would move."""
        groups = defaultdict(list)
        for row in self.results.values_list(*GRAIN, *TONNES).iterator(5000):
            groups[row[: len(GRAIN)]].append(row[len(GRAIN) :])
        for key, rows in groups.items():
            columns = list(zip(*rows, strict=True))
            estimated = [len(rows) - column.count(None) for column in columns]
            yield _ActivityGroup(key, len(rows), [total_of(column) for column in columns], estimated)

    @cached_property
    def cells(self) -> list[ActivitySums]:
        """The activity records, summed at the finest grain that the breakdowns need."""
        groups = self._frozen_groups() if self.version else self._live_groups()
        cells = map(_sums_of, groups)
        return [scaled(cell, self._share_of(parse_period(cell["period"]))) for cell in cells]

    @cached_property
    def _tally(self) -> RecordTally:
        rows = self.all_results.values_list("sector", "status", "problem", "warnings").annotate(Count("pk"))
        return RecordTally(rows.order_by(), self.dust.statuses)

    @cached_property
    def activity_counts(self) -> Counts:
        return self._tally.counts()

    @property
    def counts(self) -> Counts:
        activities = self.activity_counts
        surveys = self.dust.counts
        return {
            "counted": activities["counted"] + surveys["counted"],
            "unapproved": activities["unapproved"] + surveys["unapproved"],
            "no_result": activities["no_result"] + surveys["no_result"],
            "other_status": activities["other_status"] + surveys["other_status"],
        }

    def _estimated_dust(self, tonnes: Tonnes) -> Masses:
        """Dust is not estimated, rather than zero, while no survey counts."""
        if self.dust.counts["counted"]:
            return added([tonnes])
        return not_estimated()

    @cached_property
    def dust_total(self) -> Masses:
        return self._estimated_dust(self.dust.total)

    @cached_property
    def total(self) -> Masses:
        return added([self.dust_total, *self.cells])

    def by_class(self) -> list[ClassMasses]:
        """Return all ten classes in the order of the Sichuan paper's table 4, with or without records."""
        sums = grouped(self.cells, lambda cell: cell["sector"]) | {DUST: self.dust_total}
        records = self._tally.counted_by_kind()
        records[DUST] += self.dust.counts["counted"]
        return [{"class": key, "records": records[key], **sums.get(key, not_estimated())} for key in CLASSES]

    @cached_property
    def by_district_and_class(self) -> dict[tuple[str, str], Masses]:
        """The sums that have records, keyed by the code of a region of the selection's level and by a class."""
        level = self.dust.selection.level
        sums = grouped(self.cells, lambda cell: (self.tree.rolled_up(cell["district_id"], level).code, cell["sector"]))
        return sums | {(row["district"], DUST): added([row]) for row in self.dust.by_district()}

    def by_district(self) -> list[DistrictMasses]:
        classes_by_code = defaultdict(list)
        for (code, _class), row in self.by_district_and_class.items():
            classes_by_code[code].append(row)
        labels = Labels(self.dust)
        return [
            {"district": code, "name": self.tree.by_code[code].name, **added(classes), **labels.of_code(code)}
            for code, classes in sorted(classes_by_code.items())
        ]

    def by_category(self) -> list[CategoryMasses]:
        """Return dust's categories, and then each class and process."""
        rows: list[CategoryMasses] = [{**row, **added([row])} for row in self.dust.by_category()]
        sums = grouped(self.cells, lambda cell: (cell["sector"], cell["process"]))
        for sector, process in sorted(sums, key=lambda key: (list(CLASSES).index(key[0]), key[1])):
            rows.append({"kind": Activity.kind, "category": sector, "subcategory": process, **sums[sector, process]})
        return rows

    @cached_property
    def _by_period(self) -> dict[Period, Masses]:
        return grouped(self.cells, lambda cell: parse_period(cell["period"]))

    def _in_months(self, dust: Tonnes, months: Sequence[int]) -> Masses:
        """Add the activity records to the dust of these months. A record is spread evenly over its period's days."""
        parts = [self._estimated_dust(dust)]
        selected = self.dust.selection.months
        for period, row in self._by_period.items():
            days = period.days_in(month for month in months if month in selected)
            if days:
                parts.append(scaled(row, days / period.days_in(selected)))
        return added(parts)

    def by_month(self) -> list[MonthMasses]:
        return [{"month": row["month"], **self._in_months(row, [row["month"]])} for row in self.dust.by_month()]

    def by_season(self) -> list[SeasonMasses]:
        seasons = self.dust.by_season()
        return [{"season": row["season"], **self._in_months(row, SEASONS[row["season"]])} for row in seasons]

    def by_origin(self) -> list[OriginMasses]:
        rows: list[OriginMasses] = [{**row, **added([row])} for row in self.dust.by_origin()]
        if self.cells:
            rows.append({"kind": Activity.kind, "origin": "", **added(self.cells)})
        return rows

    def by_plant(self) -> list[PlantMasses]:
        return [{**row, **added([row])} for row in self.dust.by_plant()]

    def dust_share(self, name: MassColumn = "pm10_t", district: str | None = None) -> float | None:
        """The share is None unless both dust and another class have an estimate, since it would always be 100 %."""
        rows = [(key, row) for (code, key), row in self.by_district_and_class.items() if district in (None, code)]
        dust = total_of(row[name] for key, row in rows if key == DUST)
        others = total_of(row[name] for key, row in rows if key != DUST)
        if dust is None or others is None:
            return None
        return share_of(dust, dust + others)

    def records(self) -> "QuerySet[Model, ActivityValues]":
        """Return the activity records that count. `describe` completes one, or one of `Inventory.records`."""
        return values_as(ActivityValues, self.results, **self._tonnes_in_period()).order_by(
            "code", "period", "district_id"
        )

    def _tonnes_in_period(self) -> dict[str, Combinable]:
        if not self.dust.selection.period:
            return {}
        periods = self.dust.selection.period.overlapping()
        shares = Case(*(When(period=str(period), then=self._share_of(period)) for period in periods))
        return {name: F(name) * shares for name in TONNES}

    @overload
    def describe(self, row: ActivityValues) -> ActivityMasses: ...
    @overload
    def describe(self, row: ResultValues) -> SurveyMasses: ...
    def describe(self, row: ActivityValues | ResultValues) -> ActivityMasses | SurveyMasses:
        if _is_survey(row):
            survey: SurveyMasses = {**self.dust.describe(row), **added([row])}
            return survey
        activity: ActivityMasses = {
            **row,
            **self.dust.district_of(row["district_id"]),
            "kind": Activity.kind,
            "tsp_t": None,
            "lacking": _lacking(row["sector"], 1, {name: row.get(name) is not None for name in TONNES}),
        }
        return activity

    def by_record(self) -> Iterator[RecordMasses]:
        for activity in self.records().iterator(2000):
            yield self.describe(activity)
        for survey in self.dust.records().iterator(2000):
            yield self.describe(survey)

    def by_site(self, site_ids: Collection[int] | None = None) -> list[SiteMasses]:
        """Return a row for each site and each district in which it has records, with dust's last."""
        rows = [
            self.site_row(records[-1], part)
            for records in records_by_site(self.records(), site_ids)
            for part in split_by_district(records)
        ]
        rows.sort(key=lambda row: (row["code"], row["district"], row["site_id"]))
        return rows + [site_masses(row) for row in self.dust.by_site(site_ids)]

    def site_row(self, latest: ActivityValues, part: Sequence[ActivityValues]) -> SiteMasses:
        """Sum some of a site's activity records under the name of its latest."""
        return {
            **site_keys(latest, part),
            **self.dust.district_of(part[-1]["district_id"]),
            **added(self.describe(row) for row in part),
            "kind": Activity.kind,
            "sector": latest["sector"],
        }

    def activities(self) -> Iterator[ActivityWithTerms]:
        """Yield each activity record that counts, with the factor, efficiency and tonnes of each pollutant."""
        for row in values_as(_ValuesWithTerms, self.records()).iterator(2000):
            yield {**self.describe(row), "terms": unpacked(row["terms"])}

    def left_out(self) -> QuerySet:
        """Return the activity records that the totals do not hold. `reasons` says why."""
        return self.all_results.exclude(status__in=self.dust.statuses, problem="").order_by("code", "period", "pk")

    def reasons(self, result: ActivityRow) -> list[str]:
        reasons = status_reasons(result.status, self.dust.statuses)
        if result.problem:
            reasons += wording.gaps(unpacked(result.terms))
        return reasons

    def activity_caveats(self) -> list[str]:
        lines = []
        empty_classes = [CLASSES[row["class"]] for row in self.by_class() if not row["records"]]
        if empty_classes and self.dust.selection.kind in ("", Activity.kind):
            message = _("The totals and shares leave out the classes with no record: %(classes)s.")
            lines.append(message % {"classes": listed(empty_classes)})
        lacking = self.total["lacking"]
        if lacking:
            counts = [f"{POLLUTANT_LABELS[name.removesuffix('_t')]} ({count})" for name, count in lacking.items()]
            message = _("Some sums are partial. Records with no estimate of a pollutant of their class: %(counts)s.")
            lines.append(message % {"counts": ", ".join(counts)})
        messages = LeftOutMessages(
            no_result=_("Activity records left out because they have no result: %(no_result)s."),
            other_status=_("Activity records left out because of their status: %(other_status)s."),
            removed=_("Approved activity records that were removed, and await a reviewer: %(count)s."),
        )
        lines += self._tally.left_out_caveats(messages, self.dust.removals_waiting([Activity.kind]))
        return lines + self._tally.warning_caveats(lambda row: wording.warnings(row.warnings))

    def caveats(self) -> list[str]:
        """Say what whoever reads the totals must know."""
        narrowing = self.dust.narrowing_notes()
        of_dust = [_("Dust: %(note)s") % {"note": note} for note in self.dust.caveats() if note not in narrowing]
        return [*narrowing, *self.activity_caveats(), *of_dust, _("TSP is estimated for dust only.")]


def site_masses(row: SiteRow) -> SiteMasses:
    """Give a site of dust the columns of all sources."""
    return cast(SiteMasses, {**row, **added([row])})


def _is_survey(row: ActivityValues | ResultValues) -> "TypeIs[ResultValues]":
    return "kind" in row


def _sums_of(group: _ActivityGroup) -> ActivitySums:
    district_id, sector, process, period = group.key
    masses = not_estimated()
    for pollutant, amount in zip(POLLUTANT_LABELS, group.sums, strict=True):
        masses[MASS_OF[pollutant]] = amount
    masses["lacking"] = _lacking(sector, group.records, dict(zip(TONNES, group.estimated, strict=True)))
    return {"district_id": district_id, "sector": sector, "process": process, "period": period, **masses}


def _lacking(sector: str, records: int, estimated: dict[str, int]) -> dict[str, int]:
    """Count, for each mass that the class emits, the records that have no estimate of it."""
    counts = {f"{name}_t": records - estimated[f"{name}_t"] for name in EMITS[sector]}
    return {name: count for name, count in counts.items() if count}

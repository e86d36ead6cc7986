"""The records behind a figure, each with its part of it."""

from collections.abc import Iterable

from django.db.models import F, Model, Q, QuerySet, Sum
from django.db.models.expressions import Combinable
from django.http import Http404
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _

from calculations.models import MONTH_SHARES
from calculations.pollutants import TONNES_OF, UNCONTROLLED_OF
from reports import measures
from reports.dashboard.forms import NO_MEASURE, RecordsForm
from reports.dashboard.map_points import LOCATED, inside
from reports.districts import Labels
from reports.inventory import Inventory
from reports.inventory.locations import with_site_points
from reports.inventory.rows import RecordIdentity, RecordRow
from reports.sectors.sums import share_of
from reports.tables import kind_name
from sources.surveys import SURVEYS, Status
from sources.text import Label


class RecordPart(RecordIdentity):
    amount: float  # The tonnes that the record adds to the figure.


class RecordShare(RecordRow):
    amount: float
    share: float | None


class Drill:
    """`rows` are largest first, and their amounts sum to `total`. `labels` say which records they are."""

    rows: "QuerySet[Model, RecordPart]"

    def __init__(self, inventory: Inventory, form: RecordsForm):
        self.inventory = inventory
        self.asked = form.cleaned_data
        self.labels: list[Label] = []
        self.part = self.asked["part"] or "emitted"
        emissions = self._emissions()
        amount = self._amount()
        self.total = emissions.aggregate(total=Sum(amount))["total"] or 0.0
        self.rows = self._by_record(emissions, amount)

    def _by_record(self, emissions: QuerySet, amount: Combinable) -> QuerySet:
        rows = emissions.values("kind", "record_id").annotate(amount=Sum(amount))
        if self.asked["month"] or self.part == "removed":  # A record idle in that month, or uncontrolled, has no part.
            rows = rows.exclude(amount=0)
        return rows.order_by("-amount", "kind", "record_id")

    def _amount(self) -> Combinable:
        emitted = F(TONNES_OF[self.asked["pollutant"]])
        uncontrolled = F(UNCONTROLLED_OF[self.asked["pollutant"]])
        parts: dict[str, Combinable] = {
            "emitted": emitted,
            "uncontrolled": uncontrolled,
            "removed": uncontrolled - emitted,
        }
        amount = parts[self.part]
        month = self.asked["month"]
        if not month:
            return amount
        self.labels.append(MONTHS[month])
        return amount * F(MONTH_SHARES[month - 1])

    def _emissions(self) -> QuerySet:
        kind = self.asked["kind"]
        measure = self.asked["measure"]
        rows = measures.emissions(self.inventory) if measure else self.inventory.emissions
        if self.asked["district"]:
            rows = rows.filter(district__in=self._counted_towards(self.asked["district"]))
        if kind:
            self.labels.append(kind_name(kind))
            rows = rows.filter(kind=kind)
        if measure:
            credited = "" if measure == NO_MEASURE else measure
            self.labels.append(measures.label(kind, credited))
            rows = rows.filter(credited=credited)
        if self.asked["unapproved"]:
            self.labels.append(_("Not yet approved"))
            rows = rows.exclude(status=Status.APPROVED)
        if self.asked["unlocated"]:
            self.labels.append(_("Without a location"))
            rows = rows.filter(self._of_records(with_site_points(self.inventory.results).filter(~LOCATED)))
        if self.asked["site"]:
            self.labels += [site["label"] for site in self.inventory.sites([self.asked["site"]])]
            rows = rows.filter(self._of_records(self.inventory.results.filter(site_id=self.asked["site"])))
        if self.asked["bbox"]:
            self.labels.append(_("Chosen on the map"))
            in_box = with_site_points(self.inventory.results).filter(inside(self.asked["bbox"]))
            rows = rows.filter(self._of_records(in_box))
        return rows

    def _counted_towards(self, code: str) -> list[int]:
        """Return the ids of the regions that are summed in a district's row.

        They are not all that lie in it, since a city's row holds only what was recorded for the city as a whole.
        """
        tree = self.inventory.tree
        level = self.inventory.selection.level
        region = tree.by_code.get(code)
        if not region:
            raise Http404
        ids = [pk for pk in self.inventory.covered_ids if pk in tree.by_id and tree.rolled_up(pk, level) == region]
        if not ids:
            raise Http404
        self.labels.append(Labels(self.inventory).of(region))
        return ids

    def _of_records(self, chosen: QuerySet) -> Q:
        results = chosen.values("record_id")
        return Q(*(Q(kind=kind, record_id__in=results.filter(kind=kind)) for kind in SURVEYS), _connector=Q.OR)

    def described(self, page: Iterable[RecordPart]) -> list[RecordShare]:
        rows = list(page)
        records = self.inventory.records().filter(kind__in=SURVEYS, record_id__in=[row["record_id"] for row in rows])
        found = {(record["kind"], record["record_id"]): record for record in records}
        return [
            {
                **self.inventory.describe(found[row["kind"], row["record_id"]]),
                **row,
                "share": share_of(row["amount"], self.total),
            }
            for row in rows
        ]

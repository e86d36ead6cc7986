"""Makes a large database from a small one, by copying rows inside the database."""

from django.db import connection, transaction
from django.db.models import F, Max, Model, QuerySet, Value
from django.db.models.expressions import Combinable
from django.db.models.functions import Concat

from calculations import subtotals
from calculations.models import Emission, Pending, Result, StaleCell
from sources import bulk
from sources.sites.models import Alias, Site
from sources.surveys import SURVEYS


@transaction.atomic
def multiply(times: int, history: bool = False) -> None:
    """Have every survey record `times` over, each copy with a code and site of its own and with the original's result.

    What was pending is pending in each copy. History is copied only if asked for, since no total or list reads it.
    """
    sites = Site.objects.aggregate(last=Max("id"))["last"] or 0
    for copy in range(1, times):
        _copy(Site.objects.filter(id__lte=sites), id=F("id") + copy * sites)
        _copy(Alias.objects.filter(site__lte=sites), site_id=F("site_id") + copy * sites)
    _skip_ids(Site, sites * times)
    for kind, model in SURVEYS.items():
        last = model.objects.aggregate(last=Max("id"))["last"] or 0
        for copy in range(1, times):
            shift, code = copy * last, Concat("code", Value(f"-{last}x{copy}"))
            own = {"code": code, "site_id": F("site_id") + copy * sites}
            _copy(model.objects.filter(id__lte=last), id=F("id") + shift, **own)
            if history:
                _copy(model.history.filter(id__lte=last), id=F("id") + shift, **own)
            for table, changes in ((Pending, {}), (Result, own), (Emission, {})):
                _copy(table.objects.filter(kind=kind, record_id__lte=last), record_id=F("record_id") + shift, **changes)
        _skip_ids(model, last * times)
    cell = ("year", "district", "kind")
    bulk.insert_selected(StaleCell, Result.objects.values_list(*cell).distinct(), cell)
    subtotals.refresh()


def _skip_ids(model: type[Model], last: int) -> None:
    if connection.vendor == "postgresql" and last:
        with connection.cursor() as cursor:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [model._meta.db_table, last])


def _copy(rows: QuerySet, **changes: Combinable) -> None:
    names = [field.attname for field in rows.model._meta.fields if not field.primary_key or field.name in changes]
    bulk.insert_selected(rows.model, rows.order_by().values_list(*(changes.get(name, name) for name in names)), names)

"""Stores the results of activity records, and finds those that are out of date."""

import logging
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q

from calculations.fingerprint import activity_fingerprint
from calculations.sectors.estimating import estimate, refused
from calculations.sectors.factor_choice import OwnFactors
from calculations.sectors.models import ActivityResult
from calculations.sectors.terms import packed
from sources.activities import Activity
from sources.saving import in_chunks

logger = logging.getLogger(__name__)

KIND = Activity.kind
COPIED = ("district_id", "year", "status", "code", "name", "period", "sector", "process", "amount", "unit", "revision")


def store(ids: Iterable[int]) -> None:
    """Replace these records' results, in the caller's transaction. A deleted record's is removed."""
    own_factors = OwnFactors()
    for chunk in in_chunks(list(ids), 900):
        rows = [_result(record, own_factors) for record in Activity.objects.filter(pk__in=chunk)]
        ActivityResult.objects.filter(record_id__in=chunk).delete()
        ActivityResult.objects.bulk_create(rows)


def _result(record: Activity, own_factors: OwnFactors) -> ActivityResult:
    try:
        found = estimate(record, own_factors)
    except Exception:
        logger.exception("Could not compute activity %s", record.pk)
        found = refused("failed")
    lon, lat = record.point_of(vars(record)) or (None, None)
    return ActivityResult(
        record_id=record.pk,
        **{name: getattr(record, name) for name in COPIED},
        **{f"{pollutant}_t": term.tonnes for pollutant, term in found.terms.items()},
        site_id=record.site_id,
        label=str(record),
        lon=lon,
        lat=lat,
        basis=activity_fingerprint(),
        problem=found.problem,
        warnings=" ".join(found.warnings),
        terms=packed(found.terms),
    )


def outdated_ids(thorough: bool) -> set[int]:
    """Find the records whose result another release's methods or factors gave. That is one look at an index.

    `thorough` adds what bypassed `sources.saving`: a record with no result of its revision, or the reverse.
    """
    results = ActivityResult.objects.all()
    basis = activity_fingerprint()
    ids = set(results.filter(Q(basis__lt=basis) | Q(basis__gt=basis)).values_list("record_id", flat=True))
    if thorough:
        current = results.filter(record_id=OuterRef("pk"), revision=OuterRef("revision"))
        ids.update(Activity.objects.filter(~Exists(current)).values_list("pk", flat=True))
        orphans = results.filter(~Exists(Activity.objects.filter(pk=OuterRef("record_id"))))
        ids.update(orphans.values_list("record_id", flat=True))
    return ids

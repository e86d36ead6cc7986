"""Approves all the submitted records of a list or an import, exactly as the reviewer was shown them."""

from collections.abc import Iterator
from itertools import accumulate

from django.core import signing
from django.db import transaction
from django.db.models import QuerySet

from sources import saving
from sources.access import User, restrict
from sources.bulk import among
from sources.records import Record
from sources.review.decisions import decide
from sources.spreadsheets.resources.building import loaded

Shown = dict[int, int]  # The revision of each record, by its id.


def shown_of(records: QuerySet[Record]) -> Shown:
    return dict(records.order_by("pk").values_list("pk", "revision"))


def _salt(model: type[Record], user: User) -> str:
    return f"approve {model.kind} {user.pk}"


def packed(model: type[Record], shown: Shown, user: User) -> str:
    """Return the text that a form sends back. The steps between ids compress far better than the ids."""
    ids = list(shown)
    steps = [pk - before for before, pk in zip([0, *ids], ids, strict=False)]
    return signing.dumps([steps, list(shown.values())], salt=_salt(model, user), compress=True)


def unpacked(model: type[Record], text: str, user: User) -> Shown | None:
    try:
        steps, revisions = signing.loads(text, salt=_salt(model, user))
    except signing.BadSignature:
        return None
    return dict(zip(accumulate(steps), revisions, strict=True))


def unchanged(model: type[Record], shown: Shown, user: User) -> Iterator[list[Record]]:
    """Yield, a batch at a time, those of the records that are still as they were shown."""
    for ids in saving.in_chunks(list(shown), saving.BATCH):
        records = loaded(restrict(model.objects.filter(pk__in=among(ids)), user))
        yield [record for record in records if record.revision == shown[record.pk]]


@transaction.atomic
def approve(model: type[Record], shown: Shown, user: User, comment: str = "") -> int:
    """Approve the records that have not changed, all or none, and count them."""
    records = restrict(model.objects.filter(pk__in=among(shown)), user)
    saving.lock_regions(set(records.values_list("district", flat=True).distinct()))
    return sum(decide(batch, "approve", user, comment) for batch in unchanged(model, shown, user))

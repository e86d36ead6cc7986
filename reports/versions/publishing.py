"""Freezing a region's year, and proving that it has not changed since."""

import hashlib
import json
import math
import pickle
import tempfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import IO, Any, TypeVar

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Count, Sum
from django.utils import translation
from django.utils.translation import gettext as _

from calculations.models import MONTH_SHARES
from calculations.pollutants import TONNES, UNCONTROLLED
from calculations.results import FACTORS
from reports.inventory import Inventory, Selection, copying, open_inventory
from reports.sectors import freezing
from reports.sectors.inventory import AllSources
from reports.sectors.models import FrozenActivity
from reports.versions.models import Frozen, FrozenEmission, FrozenPart, FrozenResult, Version
from sources import bulk
from sources.access import User
from sources.batching import batched
from sources.fields import RawValue
from sources.surveys import SURVEYS

CHUNK = 2000
# What is frozen and summed up in the checksum. Published versions rest on these lists: never change them in place.
PLACED = ("kind", "record_id", "district_id", "year", "status", "method")
RESULT = (
    *PLACED,
    "code",
    "name",
    "period",
    "revision",
    "basis",
    "problems",
    "warnings",
    "factors",
    "readings",
    "extent",
    "lon",
    "lat",
    "activity",
    *TONNES,
)
EMISSION = (
    *PLACED,
    "category",
    "subcategory",
    "plant",
    "measure",
    "factor_unit",
    *FACTORS,
    *UNCONTROLLED,
    *TONNES,
    *MONTH_SHARES,
)
SITE = ("site_id", "label")
HEAD = ("year", "approved_only", "place_name", "note", "regions", "region_ids", "factors", "outlines", "totals")

Made = TypeVar("Made")
FrozenRow = dict[str, str | float | bytes | None]  # The columns of `EMISSION`, or `RESULT`, `SITE` and `details`.


def publish(selection: Selection, user: User | None, note: str = "") -> Version:
    """Publish a version. It is read from one database snapshot, and then stored whole or not at all.

    In between, its rows wait in temporary files, to spare memory.
    """
    with tempfile.TemporaryFile() as spool, tempfile.TemporaryFile() as parts:
        with open_inventory(selection, user) as inventory:
            if not AllSources(inventory).counts["counted"]:
                raise ValidationError(_("No record counts towards this inventory."))
            version = _unsaved_version(inventory, user, note)
            activities = list(freezing.copies(inventory))
            for table, rows in _frozen_rows(inventory):
                pickle.dump((table, rows), spool)
            for part in copying.parts_of(version, apps):
                pickle.dump(part, parts)
            pickle.dump(("removals", copying.packed(_removals(inventory, version))), parts)
            merges = ({"site_id": pk, "merged_into": target} for pk, target in inventory.supporting.merges())
            pickle.dump(("merges", copying.packed(merges)), parts)
            absences = ({"region_id": pk, "kind": kind} for pk, kind in inventory.supporting.absences(version.year))
            pickle.dump(("absences", copying.packed(absences)), parts)
        with transaction.atomic():
            copying.keep(version, _unspooled(parts), apps)
            version.save()
            for table, rows in _unspooled(spool):
                columns = {name: [row[name] for row in rows] for name in rows[0]}
                bulk.insert(table, columns | {"version": [version.pk] * len(rows)})
            for activity in activities:
                activity.version = version
            FrozenActivity.objects.bulk_create(activities, 500)
            version.checksum = checksum_of(version)
            version.save()
    return version


def _removals(inventory: Inventory, version: Version) -> Iterator[dict[str, str | int]]:
    covered = set(version.region_ids)
    for kind, district_id, count in inventory.supporting.removals(version.year):
        if district_id in covered:
            yield {"kind": kind, "district_id": district_id, "count": count}


def _unspooled(spool: IO[bytes]) -> Iterator[Any]:
    end = spool.tell()
    spool.seek(0)
    while spool.tell() < end:
        yield pickle.load(spool)


def _in_each_language(make: Callable[[], Made]) -> dict[str, Made]:
    made = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            made[language] = make()
    return made


def _unsaved_version(inventory: Inventory, user: User | None, note: str) -> Version:
    tree = inventory.tree
    selection = inventory.selection
    covered = sorted(inventory.covered_ids)
    regions = sorted((tree.by_id[pk] for pk in tree.with_ancestors(covered)), key=lambda region: region.code)
    return Version(
        year=selection.year,
        approved_only=selection.approved_only,
        place_name=inventory.place_name,
        note=note,
        published_by=user,
        regions=[
            [region.pk, region.code, region.name, region.parent_id, inventory.areas_km2.get(region.pk)]
            for region in regions
        ],
        region_ids=covered,
        outlines=list(inventory.outlines(region.pk for region in regions).items()),
        totals=list(
            inventory.results.values_list("district").annotate(Count("pk"), Sum("pm10_t")).order_by("district_id")
        ),
        factors=_in_each_language(partial(_storable_factors, inventory)),
    )


def _storable_factors(inventory: Inventory) -> Sequence[Mapping[str, object]]:
    """Replace infinity, which stands for no wind erosion, with None, since JSON cannot hold it."""
    return [
        {**row, "values": [None if math.isinf(value) else value for value in row["values"]]}
        for row in inventory.factors_used()
    ]


def _frozen_rows(inventory: Inventory) -> Iterator[tuple[type[Frozen], list[FrozenRow]]]:
    """Yield the rows to store, a chunk at a time. Records that are left out are kept too, with their reasons."""
    for kind, model in SURVEYS.items():
        rows = inventory.all_results.filter(kind=kind).values(*RESULT, *SITE).order_by("record_id").iterator(CHUNK)
        for chunk in batched(rows, CHUNK):
            ids = [row["record_id"] for row in chunk]
            values = inventory.inputs(model, ids, list(model.entries()))
            record_traces = _in_each_language(partial(_plain_traces, inventory, kind, ids))
            for row in chunk:
                own = {language: found.get(row["record_id"]) for language, found in record_traces.items()}
                details = json.dumps(
                    {"values": values[row["record_id"]], "accounts": own}, default=str, ensure_ascii=False
                )
                row["details"] = zlib.compress(details.encode())
            yield FrozenResult, chunk
    rows = inventory.emissions.values(*EMISSION).iterator(CHUNK)
    for chunk in batched(rows, CHUNK):
        yield FrozenEmission, chunk


def _plain_traces(inventory: Inventory, kind: str, ids: list[int]) -> dict[int, Mapping[str, object]]:
    return {record_trace.record_id: record_trace.plain() for record_trace in inventory.record_traces(kind, ids)}


def is_intact(version: Version) -> bool:
    """Tell whether all that is stored for a version is as it was when it was stored."""
    return checksum_of(version) == version.checksum and _checksum_of_parts(version) == version.parts_checksum


def _checksum_of_parts(version: Version) -> str:
    stored = FrozenPart.objects.filter(digest__in=version.parts.values()).values_list("digest", "content")
    found = {digest: hashlib.sha256(content).hexdigest() for digest, content in stored.iterator(1)}
    return copying.checksum_of_parts(version, {name: found.get(digest, "") for name, digest in version.parts.items()})


def checksum_of(version: Version) -> str:
    """Return the SHA-256 of everything that was stored at publishing. It is the same on SQLite and PostgreSQL."""
    digest = hashlib.sha256()

    def add(value: RawValue) -> None:
        # Numbers are hashed as floats, since a database may give 1e5 back as 100000, and -0 as 0.
        plain = json.loads(json.dumps(value), parse_int=float, parse_float=lambda text: float(text) + 0.0)
        digest.update(json.dumps(plain, sort_keys=True).encode())

    add([getattr(version, name) for name in HEAD])
    results = FrozenResult.objects.filter(version=version).order_by("record_id", "kind")
    site_columns = () if version.sites_added else SITE
    for *columns, details in results.values_list(*RESULT, *site_columns, "details").iterator(500):
        add(columns)
        digest.update(details)
    emissions = FrozenEmission.objects.filter(version=version).order_by("record_id", "kind", "subcategory")
    for columns in emissions.values_list(*EMISSION).iterator(2000):
        add(columns)
    for columns in freezing.checked(version, site_columns):
        add(columns)
    if not version.parts_added_on:
        add(_checksum_of_parts(version))
    return digest.hexdigest()

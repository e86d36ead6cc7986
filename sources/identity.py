"""Gives each record its site as it is stored, and keeps the codes and names that the site has had.

This goes by the code alone. An import also goes by names, and sets the site before it saves.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeAlias

from django.db.models import Model
from django.db.models.signals import pre_save
from django.dispatch import receiver
from django.utils.translation import gettext as _

from sources import bulk
from sources.likeness import is_placeholder, is_same_code, match_key
from sources.periods import Period
from sources.records import Record
from sources.sites.models import Alias, Site

CodeInDistrict: TypeAlias = tuple[int, str]
# A site's id, or the code of a site that is not stored yet, and then the district if each has records of its own.
Timeline: TypeAlias = tuple[int | CodeInDistrict, int | None]


def find_sites(records: Sequence[Record]) -> None:
    """Set the site of each record that belongs to a stored one. The records are of one kind, and have districts.

    All records with one code in one district are one site. Otherwise a record keeps the site that it has.
    """
    if not records:
        return
    _forget_earlier_lookups(records)
    _follow_merges(records)
    model = type(records[0])
    for record in records:
        if record.code and not (record.pk or record.site_id) and is_placeholder(record.code):
            record.code = model.new_code()  # Otherwise all works that await their permits would be one site.
    replaced = {record.pk for record in records}
    stored = model.objects.filter(code__in=bulk.among_texts({record.code for record in records}))
    sites: dict[CodeInDistrict, int] = {
        (district_id, code): site_id
        for pk, district_id, code, site_id in stored.values_list("pk", "district", "code", "site")
        if pk not in replaced
    }
    for record in records:
        if record.site_id and record.code:
            sites.setdefault((record.district_id, record.code), record.site_id)
    unknown = []
    for record in records:
        site_id = sites.get((record.district_id, record.code))
        if site_id:
            _set_found_site(record, site_id)
        elif record.code and not record.site_id:
            unknown.append(record)
    _find_by_alias(unknown)


def _set_found_site(record: Record, site_id: int) -> None:
    if site_id != record.site_id:
        record.site_lookup = (record.site_id, site_id)
        record.site_id = site_id


def _forget_earlier_lookups(records: Sequence[Record]) -> None:
    """A script may correct the code of a refused record, or store a copy of a record by clearing its id."""
    for record in records:
        if record.site_lookup and record.site_id == record.site_lookup[1]:
            record.site_id = record.site_lookup[0]
        record.site_lookup = None
        if record.pk is None and not record._state.adding:
            record.site_id = None  # type: ignore[assignment]


def _follow_merges(records: Sequence[Record]) -> None:
    """A record that is restored may name a site that has since been merged into another, or removed."""
    site_ids = {record.site_id for record in records if record.site_id}
    if not site_ids:
        return
    standing = standing_sites(site_ids)
    for record in records:
        if record.site_id:
            record.site_id = standing.get(record.site_id)  # type: ignore[assignment]


def standing_sites(site_ids: Iterable[int]) -> dict[int, int]:
    """Map each stored site's id to its own, or to that of the site into which it was merged."""
    targets = dict(Site.objects.filter(pk__in=bulk.among(site_ids)).values_list("pk", "merged_into"))
    merged = set(filter(None, targets.values()))
    further = standing_sites(merged) if merged else {}
    return {pk: further[target] if target else pk for pk, target in targets.items()}


def _find_by_alias(records: Sequence[Record]) -> None:
    """Find the sites that have had these codes, or have them in another spelling or on another kind of record."""
    if not records:
        return
    model = type(records[0])
    keys = [match_key(record.code) for record in records]
    aliases = Alias.objects.filter(kind=model.site_kind(), code_key__in=bulk.among_texts(set(keys) - {""}))
    known: dict[CodeInDistrict, list[tuple[str, int]]] = defaultdict(list)
    for district_id, key, code, site_id in aliases.order_by("-pk").values_list("district", "code_key", "code", "site"):
        known[district_id, key].append((code, site_id))
    if not known:
        return
    stored: dict[int, list[tuple[CodeInDistrict, Period]]] = defaultdict(list)
    site_ids = bulk.among({site_id for found in known.values() for _code, site_id in found})
    of_sites = model.objects.filter(site__in=site_ids)
    for site_id, district_id, code, period in of_sites.values_list("site", "district", "code", "period"):
        stored[site_id].append(((district_id, match_key(code)), model.parse_span(period)))
    for record, key in zip(records, keys, strict=True):
        candidates = known.get((record.district_id, key), [])
        for code, site_id in sorted(candidates, key=lambda alias: alias[0] != record.code):
            if is_same_code(code, record.code) and not _was_given_up(record, key, stored[site_id]):
                _set_found_site(record, site_id)
                break


def _was_given_up(record: Record, key: str, stored: Collection[tuple[CodeInDistrict, Period]]) -> bool:
    """Tell whether a site's records have all left this code or district, so that another may have it meanwhile."""
    if any(stored_key == (record.district_id, key) for stored_key, _span in stored):
        return False
    span = record.span
    return span is not None and any(span.overlaps(other) for _key, other in stored)


def _timeline(model: type[Record], site: int | CodeInDistrict, district_id: int) -> Timeline:
    return site, district_id if model.may_cross_districts else None


def overlaps(records: dict[int, Record]) -> Iterator[tuple[int, str]]:
    """Yield a fault for each record that overlaps another of its site in time. `find_sites` has seen them."""
    if not records:
        return
    model = type(next(iter(records.values())))
    replaced = {record.pk for record in records.values()}
    taken: dict[Timeline, list[Period]] = defaultdict(list)
    site_ids = {record.site_id for record in records.values() if record.site_id}
    if site_ids:
        stored = model.objects.filter(site__in=bulk.among(site_ids))
        for pk, site_id, district_id, period in stored.values_list("pk", "site", "district", "period"):
            if pk not in replaced:
                taken[_timeline(model, site_id, district_id)].append(model.parse_span(period))
    for index, record in records.items():
        span = record.span
        others = taken[_timeline(model, record.site_id or (record.district_id, record.code), record.district_id)]
        other = next(filter(span.overlaps, others), None) if others else None
        if other:
            message = _("Site %(code)s already has a record for %(other)s, which overlaps this period.")
            yield index, message % {"code": record.code or record.name, "other": other}
        else:
            others.append(span)


def store_sites(records: Sequence[Record]) -> None:
    """Make a site for each code that has none, and note new codes and names. Call it in a transaction."""
    kind = records[0].site_kind()
    known = set()
    site_ids = {record.site_id for record in records if record.site_id}
    if site_ids:
        aliases = Alias.objects.filter(site__in=bulk.among(site_ids))
        known = set(aliases.values_list("site", "district", "code", "name"))
    new_codes = dict.fromkeys((record.district_id, record.code) for record in records if not record.site_id)
    if new_codes:
        made = dict(zip(new_codes, add_sites(kind, len(new_codes)), strict=True))
        for record in records:
            if not record.site_id:
                record.site_id = made[record.district_id, record.code]
    for record in records:
        record.site_lookup = None
    present = dict.fromkeys((record.site_id, record.district_id, record.code, record.name) for record in records)
    add_aliases(kind, [alias for alias in present if alias not in known])


def add_sites(kind: str, count: int) -> list[int]:
    """Store new sites, and return their ids. Call it in a transaction."""
    ids = bulk.new_ids(Site, count)
    bulk.insert(Site, {"id": ids, "kind": [kind] * count})
    return ids


def add_aliases(kind: str, aliases: Sequence[tuple[int, int, str, str]]) -> None:
    """Store aliases, each given as its site's id, its district's id, a code and a name."""
    if not aliases:
        return
    sites, districts, codes, names = zip(*aliases, strict=True)
    keys = {"code_key": list(map(match_key, codes)), "name_key": list(map(match_key, names))}
    columns = {"site": sites, "kind": [kind] * len(sites), "district": districts, "code": codes, "name": names}
    bulk.insert(Alias, {**columns, **keys})


@receiver(pre_save)
def _set_site_on_plain_save(instance: Model, **kwargs: object) -> None:
    """`Record.save` does not pass through `sources.saving`."""
    if isinstance(instance, Record):
        find_sites([instance])
        store_sites([instance])

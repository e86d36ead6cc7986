"""Finds one source that was entered as two sites. Each such pair is reported once.

Sites are put in buckets by map cell and by name, and each is compared only with those of its own or nearby buckets.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from functools import cache
from itertools import islice, product

from django.db.models import Count, F, Q
from django.utils.translation import gettext as _

from reports.checks.distances import DEGREE_M, metres
from reports.checks.findings import Fact, Finding, figure
from reports.checks.subjects import Subjects, corners, middle
from reports.phrases import name_of
from sources.access import restrict
from sources.bulk import among
from sources.filings import RECORDS
from sources.geography.carriageways import LEAST_GAP_M
from sources.likeness import match_key, number_groups
from sources.periods import parse_period
from sources.records import Record, is_generated
from sources.sites.distinctions import known_apart
from sources.sites.models import Alias
from sources.surveys import Road, Survey
from sources.text import folded

SAME_SPOT_M = 30
NEAR_M, NEAR_ROAD_M = 300, 100
SIMILAR = 0.8
# At most this many sites of a bucket are compared, which bounds the work if a spreadsheet gives all sites one point.
CROWD = 100
MOST_TWINS = 3  # A site is paired with this many others at most, or such a crowd would give thousands of findings.
NUMBERING = re.compile(r"[0-9]+|[一二三四五六七八九十东南西北]+(?=[期号标区段栋])|(?<![a-z])[a-z](?![a-z])")

MapCell = tuple[float, float]  # These are its column and row.
NameKey = tuple[int, str, str, str]  # These are the district, the name, the plant and the material.
Bucket = MapCell | NameKey
Pair = tuple[int, int]  # These are the ids of two sites, the lower first.


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", folded(name))


def _similar(one: str, other: str) -> bool:
    """Compare two names. Their numbers must agree, since phase 1 and phase 2 of a project are two sites."""
    if not (one and other) or NUMBERING.findall(one) != NUMBERING.findall(other):
        return False
    shorter, longer = sorted((one, other), key=lambda name: (len(name), name))
    return (len(shorter) >= 4 and shorter in longer) or SequenceMatcher(None, shorter, longer).ratio() >= SIMILAR


@cache
def _overlap(one: str, other: str) -> bool:
    return parse_period(one).overlaps(parse_period(other))


class _Site:
    def __init__(self, record: Survey):
        self.record = record
        self.name = _plain(record.name)
        self.corners = corners(record)
        self.is_road = isinstance(record, Road)
        self.is_carriageway = bool(getattr(record, "carriageway", ""))
        self.reach = NEAR_ROAD_M if self.is_road else NEAR_M
        self.centre = middle(self.corners) if self.corners else (0.0, 0.0)
        # A yard has piles of several materials at one point, and every plant has its "coal yard".
        self.material = getattr(record, "material", "")
        self.name_key: NameKey | None = None
        if self.name and not self.is_road:  # The links of a road share its name.
            self.name_key = (record.district_id, self.name, _plain(getattr(record, "plant", "")), self.material)

    @property
    def cell_deg(self) -> tuple[float, float]:
        """A cell is at least the reach wide, up to latitude 60."""
        return 2 * self.reach / DEGREE_M, self.reach / DEGREE_M

    def buckets(self, steps: tuple[int, ...]) -> list[Bucket]:
        """Return the map cells that lie these steps from the site's own, and the bucket of its name."""
        buckets: list[Bucket] = []
        if self.corners:
            width, height = self.cell_deg
            column, row = self.centre[0] // width, self.centre[1] // height
            buckets += [(column + east, row + north) for east, north in product(steps, steps)]
        if self.name_key:
            buckets.append(self.name_key)
        return buckets

    def repeats(self, other: "_Site") -> bool:
        if self.record.site_id == other.record.site_id or self.material != other.material:
            return False
        share_a_month = _overlap(self.record.period, other.record.period)
        if self.name_key and self.name_key == other.name_key:
            # A name with no code of its own is how a site's next period gets entered as a new site.
            return share_a_month or is_generated(self.record.code) or is_generated(other.record.code)
        if not (share_a_month and self.corners and other.corners):
            return False
        gap = metres(self.centre, other.centre)
        if gap > self.reach:
            return False
        if self.is_road:
            if self.is_carriageway and other.is_carriageway and gap >= LEAST_GAP_M:
                return False
            gap = min(max(map(metres, self.corners, ends)) for ends in (other.corners, other.corners[::-1]))
            if gap > min(self.reach, metres(*self.corners) / 4):  # The next link of a road is near, however short.
                return False
        return gap <= SAME_SPOT_M or _similar(self.name, other.name)


def _candidates(subjects: Subjects, own: list[_Site]) -> Iterable[_Site]:
    if subjects.is_everything:
        return own
    rows = subjects.others.filter(extent="site").defer("remarks").order_by("pk")
    if subjects.only is not None:
        fields = subjects.model.location_fields
        own_names = {site.name for site in own if site.name_key}
        namesakes = []
        if own_names:
            names = rows.filter(district__in={site.record.district_id for site in own}).values_list("pk", "name")
            namesakes = [pk for pk, name in names if _plain(name) in own_names]
        wanted = Q(pk__in=namesakes[: 12 * CROWD])
        rows = rows.alias(x=(F(fields[0]) + F(fields[-2])) / 2, y=(F(fields[1]) + F(fields[-1])) / 2)
        width, height = own[0].cell_deg
        for lon, lat in {site.centre for site in own if site.corners}:
            wanted |= Q(x__range=(lon - width, lon + width), y__range=(lat - height, lat + height))
            wanted |= Q(geometry__isnull=False) & (Q(x__isnull=True) | Q(y__isnull=True))
        rows = rows.filter(wanted)
    return map(_Site, rows.iterator(2000))


def _pair(one: Record, other: Record) -> Pair:
    return min(one.site_id, other.site_id), max(one.site_id, other.site_id)


def _is_reported_on(record: Record, twin: Record, checked: set[int]) -> bool:
    """A pair is reported on the site that was entered later, unless only the earlier one is being checked."""
    return twin.site_id < record.site_id or twin.pk not in checked or twin.kind != record.kind


def duplicate(subjects: Subjects) -> Iterator[Finding]:
    apart = known_apart(subjects.model.kind)
    findings = {pair: _finding(matches) for pair, matches in _alike(subjects).items()}
    for record, twin in _with_one_code(subjects):
        pair = _pair(record, twin)
        message = _("Its code and %(code)s (%(name)s, %(period)s) differ only by case, width or punctuation.")
        facts = (pair, match_key(record.code))
        finding = Finding(record, "duplicate", message % _described(record, twin), facts, twin=twin)
        if pair in findings:
            finding.facts_by_record = findings[pair].facts_by_record
        findings[pair] = finding
    yield from (finding for pair, finding in findings.items() if frozenset(pair) not in apart)


def _alike(subjects: Subjects) -> dict[Pair, list[tuple[_Site, _Site]]]:
    """Return, for each pair of sites, those of their records that are alike in place or name."""
    own = [_Site(record) for record in subjects.with_siblings if record.extent == "site"]
    if not own:
        return {}
    by_bucket: dict[Bucket, dict[str, list[_Site]]] = defaultdict(lambda: defaultdict(list))
    for site in _candidates(subjects, own):
        for bucket in site.buckets((0,)):
            crowd = by_bucket[bucket][site.record.period]
            if len(crowd) < CROWD:
                crowd.append(site)
    checked = {site.record.pk for site in own}
    matches = defaultdict(list)
    for site in own:
        twins = dict.fromkeys(_twins(site, by_bucket, checked))
        first = sorted({twin.record.site_id for twin in twins})[:MOST_TWINS]
        for twin in twins:
            if twin.record.site_id in first:
                matches[_pair(site.record, twin.record)].append((site, twin))
    return matches


def _twins(site: _Site, by_bucket: dict[Bucket, dict[str, list[_Site]]], checked: set[int]) -> Iterator[_Site]:
    """Yield the first sites that this one repeats, from each nearby bucket and each period."""
    for bucket in site.buckets((-1, 0, 1)):
        for period, crowd in by_bucket.get(bucket, {}).items():
            if bucket == site.name_key or _overlap(period, site.record.period):
                others = (other for other in crowd if _is_reported_on(site.record, other.record, checked))
                yield from islice(filter(site.repeats, others), MOST_TWINS)


def _with_one_code(subjects: Subjects) -> Iterator[tuple[Survey, Record]]:
    """Yield a record of each of two sites of one district whose codes differ only in spelling, in any months."""
    aliases = restrict(Alias.objects.filter(kind=subjects.model.kind).exclude(code_key=""), subjects.user)
    if subjects.only is not None:
        aliases = aliases.filter(code_key__in={match_key(record.code) for record in subjects.with_siblings})
    shared = aliases.values("district", "code_key").annotate(sites=Count("site", distinct=True)).filter(sites__gt=1)
    site_ids = set(aliases.filter(code_key__in=shared.values("code_key")).values_list("site", flat=True))
    if not site_ids:
        return
    by_code = defaultdict(list)
    for model in RECORDS.values():
        if model.site_kind() == subjects.model.kind:
            for record in restrict(model.objects.filter(site__in=among(site_ids)), subjects.user).order_by("pk"):
                by_code[_spelled_alike(record)].append(record)
    checked = {record.pk for record in subjects.with_siblings}
    seen = set()
    for record in subjects.with_siblings:
        if record.site_id not in site_ids:
            continue
        # Each site is named by its first record of this kind and year, if it has one.
        firsts: dict[int, Record] = {}
        for twin in sorted(
            by_code[_spelled_alike(record)], key=lambda r: (r.kind != record.kind, r.year != record.year)
        ):
            firsts.setdefault(twin.site_id, twin)
        for twin in firsts.values():
            pair = _pair(record, twin)
            if twin.site_id != record.site_id and pair not in seen and _is_reported_on(record, twin, checked):
                seen.add(pair)
                yield record, twin


def _spelled_alike(record: Record) -> tuple[int, str, tuple[str, ...]]:
    return record.district_id, match_key(record.code) or record.code, tuple(number_groups(record.code))


def _described(record: Record, twin: Record) -> dict[str, str]:
    shown = {"code": twin.code, "name": name_of(str(twin), twin.code) or "—", "period": twin.period}
    if twin.code == record.code:  # It has the same code in another district.
        shown["code"] = f"{twin.code} #{twin.pk}"
    return shown


def _record_facts(site: _Site, twin: _Site) -> tuple[Record, tuple[Fact, ...]]:
    return site.record, (twin.record.pk, twin.record.period, site.name, twin.name, site.corners, twin.corners)


def _finding(matches: list[tuple[_Site, _Site]]) -> Finding:
    """Describe a pair by its oldest records, so that the finding is the same from either side and after a cut."""
    site, twin = min(matches, key=lambda match: sorted(side.record.pk for side in match))
    shown = _described(site.record, twin.record)
    if site.corners and twin.corners:
        shown["distance"] = figure(round(metres(site.centre, twin.centre)), "m")
        message = _("It may repeat %(code)s (%(name)s, %(period)s), which is %(distance)s away.")
    else:
        message = _("It may repeat %(code)s (%(name)s, %(period)s), which has the same name.")
    facts = (_pair(site.record, twin.record), sorted((side.name, side.corners) for side in (site, twin)))
    by_record = [_record_facts(*sides) for match in matches for sides in (match, match[::-1])]
    return Finding(site.record, "duplicate", message % shown, facts, twin=twin.record, facts_by_record=by_record)

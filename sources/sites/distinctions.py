"""Remembers which sites are known to be different."""

from collections.abc import Iterable

from sources.identity import standing_sites
from sources.sites.models import Distinction


def tell_apart(pairs: Iterable[tuple[int, int]]) -> None:
    """Remember that the two sites of each pair of ids are different."""
    Distinction.objects.bulk_create([Distinction(site_id=one, other_id=other) for one, other in set(pairs)], 500)


def known_apart(kind: str) -> set[frozenset[int]]:
    """Return the pairs of ids of different sites. What was said of a merged site holds for the one that took it in."""
    pairs = list(Distinction.objects.filter(site__kind=kind).values_list("site", "other"))
    standing = standing_sites({site_id for pair in pairs for site_id in pair})
    return {frozenset(standing.get(site_id, site_id) for site_id in pair) for pair in pairs}

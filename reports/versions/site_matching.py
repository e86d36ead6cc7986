"""Finds which sites of two inventories are the same, through changes of code, name and district, and through merges."""

from collections.abc import Hashable, Iterable

from reports.inventory import Inventory


class SiteMatching:
    """Gives the same id to the sites of two inventories that are one.

    It reads nothing but the inventories, so two versions always compare in the same way.
    """

    def __init__(self, before: Inventory, after: Inventory):
        self._joined: dict[int, int] = {}
        for site_id, target_id in (*before.supporting.merges(), *after.supporting.merges()):
            self._join(site_id, target_id)
        columns = ("site_id", "kind", "record_id", "district", "code")
        old, new = (list(side.all_results.values_list(*columns).order_by("pk")) for side in (before, after))
        self._join_alike(
            {(kind, record_id): site_id for site_id, kind, record_id, _district, _code in old},
            (((kind, record_id), site_id) for site_id, kind, record_id, _district, _code in new),
        )
        # A site that was deleted and entered again has another id, and only its code tells that it is the same.
        in_both = {self.id_of(row[0]) for row in old} & {self.id_of(row[0]) for row in new}
        old, new = ([row for row in rows if self.id_of(row[0]) not in in_both] for rows in (old, new))
        self._join_alike(
            {(kind, district_id, code): site_id for site_id, kind, _record, district_id, code in old},
            (((kind, district_id, code), site_id) for site_id, kind, _record, district_id, code in new),
        )

    def id_of(self, site_id: int) -> int:
        while site_id in self._joined:
            site_id = self._joined[site_id]
        return site_id

    def _join(self, first: int, second: int) -> None:
        first, second = self.id_of(first), self.id_of(second)
        if first != second:
            self._joined[first] = second

    def _join_alike(self, old_sites: dict[Hashable, int], new_sites: Iterable[tuple[Hashable, int]]) -> None:
        for key, site_id in new_sites:
            if key in old_sites:
                self._join(old_sites[key], site_id)

"""Finds the sites of rows that have no name to go by, from their plant, address, material, place and size."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from sources.likeness import NameForm
from sources.sites.descriptions import Description, Sites


class Traits(NamedTuple):
    plant: NameForm | None
    address: NameForm | None
    place: tuple[float, ...]
    is_total: bool
    category: tuple[str, ...]

    @classmethod
    def of(cls, one: Description) -> "Traits":
        return cls(one.plant, one.address, one.place, one.is_total, one.category)

    @property
    def say_which(self) -> bool:
        """Whether they point to a site, and not only to a kind of site."""
        return bool(self.plant or self.address or self.place or self.is_total)


# Each gives what must agree, or something false if it does not apply. The strictest comes first.
_KEYS: list[Callable[[Description, Traits], Hashable]] = [
    lambda one, traits: (traits.say_which or any(one.sizes)) and (traits, one.sizes, one.period),
    lambda one, traits: traits.say_which and (traits, one.sizes),
    lambda one, traits: traits.say_which and (traits, one.sizes[:2]),
    lambda one, traits: traits.say_which and (traits, one.sizes[:1]),
    lambda one, traits: traits.say_which and traits,
    lambda one, traits: traits.place and (traits.plant, traits.place, traits.category),
    lambda one, traits: traits.address and (traits.plant, traits.address, traits.category),
    lambda one, traits: traits.plant and (traits.plant, traits.category, one.sizes[:1]),
    lambda one, traits: traits.plant and (traits.plant, traits.category),
    # A plant's piles and processes share its coordinates, but nothing else lies in just the same place.
    lambda one, traits: one.model.kind not in ("stockpile", "activity") and traits.place,
]


def pair_by_traits(rows: Sequence[Description], sites: Sites, area_of: Callable[[int], int]) -> dict[Description, int]:
    """Give rows the ids of the sites that they describe. Each row stands for another site.

    Rows that nothing tells apart, such as a plant's two coal piles, take such sites in the order in which those were
    made. If there are more sites than rows, that would be a guess, and they stay unpaired.
    """
    stored = [record for site_id in sorted(sites) for record in sites[site_id] if record.model is rows[0].model]
    if all(record.name for record in stored):
        rows = [row for row in rows if not row.name]
    if all(row.name for row in rows):
        stored = [record for record in stored if not record.name]
    if all(row.has_own_code for row in rows):
        stored = [record for record in stored if not record.has_own_code]
    if not rows or not stored:
        return {}
    traits = {one: Traits.of(one) for one in (*rows, *stored)}
    paired: dict[Description, int] = {}
    for key_of in _KEYS:
        alike: dict[Hashable, list[Description]] = defaultdict(list)
        for row in rows:
            key = row not in paired and key_of(row, traits[row])
            if key and (traits[row].say_which or not (row.code or row.name)):
                alike[area_of(row.district_id), key].append(row)
        if not alike:
            continue
        taken = set(paired.values())
        candidates: dict[Hashable, dict[int, Description]] = defaultdict(dict)
        for record in stored:
            key = (area_of(record.district_id), key_of(record, traits[record]))
            is_known_otherwise = not traits[record].say_which and (record.name or record.has_own_code)
            if key in alike and record.site_id not in taken and not is_known_otherwise:
                candidates[key][record.site_id] = record
        for key, found in candidates.items():
            if len(found) > len(alike[key]) and key_of is not _KEYS[0]:
                continue
            for row, record in zip(alike[key], found.values(), strict=False):
                if record.site_id not in taken and _may_be_one(row, sites[record.site_id][-1], record):
                    paired[row] = record.site_id
                    taken.add(record.site_id)
    return paired


def _may_be_one(row: Description, present: Description, record: Description) -> bool:
    if (row.name and present.name) or (row.has_own_code and present.has_own_code):
        return False
    if row.district_id != record.district_id and not (row.plant or row.place):  # Each township has its own total.
        return False
    return row.is_close_to(record) is not False

"""Makes records of the amounts that a table gives by district and class, so that nothing is counted twice."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from sources.access import restrict
from sources.cells import plain
from sources.importing.converters.base import ImportRow
from sources.importing.patterns.land_classes import LEAVE_OUT, LandClass, classes
from sources.text import amount_text, first_notes

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter

ROUNDING = 2e-3  # A printed sum may differ by this share from the sum of its printed parts.
SHOWN_MISMATCHES = 8

Place = tuple[str, str, str]  # A district's code, a period, and the row's own name if it has one.


@dataclass
class Amount:
    """One class in one place. Its line has the amount under `field`."""

    line: ImportRow
    name: str
    counts_as: str
    field: str
    land: LandClass | None = None

    @property
    def size(self) -> float:
        return self.line.values.get(self.field) or 0.0

    def is_part_of(self, other: "Amount") -> bool:
        return self.land is not None and other.land in self.land.ancestors()


def place_of(line: ImportRow) -> Place:
    values = line.values
    return values.get("district") or "", values.get("period") or "", values.get("name") or ""


def size_text(size: float, unit: str) -> str:
    if unit == "m²":
        return _("%(area)s ha") % {"area": amount_text(size / 1e4)}
    return f"{amount_text(size)} {unit}"


def agree(total: float, parts: float) -> bool:
    return math.isclose(total, parts, rel_tol=ROUNDING)


def mismatch(row: int, name: str, total: float, parts: float, unit: str) -> str:
    words = {"row": row, "name": name, "total": size_text(total, unit), "parts": size_text(parts, unit)}
    return _("Row %(row)s: “%(name)s” is %(total)s, but its parts add up to %(parts)s. The parts are imported.") % words


def left_out_note(sizes: Mapping[str, float], unit: str) -> list[str]:
    if not sizes:
        return []
    listed = ", ".join(f"{name} {size_text(size, unit)}" for name, size in sizes.items())
    notes = [_("Left out as no source of dust: %(classes)s.") % {"classes": listed}]
    if any(classes()[key].name in sizes for key in ("grass", "pasture", "gardens", "orchard", "other_garden")):
        notes.append(
            _("Grassland and orchards are taken as covered. Only 其他草地 and sparse grass count as wasteland.")
        )
    return notes


def outermost(amounts: Sequence[Amount]) -> list[Amount]:
    """Return the amounts that none of the others includes."""
    return [one for one in amounts if not any(one.is_part_of(other) for other in amounts)]


def records_of(converter: "RecordConverter", amounts: Sequence[Amount]) -> list[ImportRow]:
    """Return a line for each amount that is no sum. The lines of classes that are left out are among them."""
    by_place: dict[Place, list[Amount]] = defaultdict(list)
    for amount in amounts:
        by_place[place_of(amount.line)].append(amount)
    mismatches: list[str] = []
    _drop_total_rows(converter, by_place, mismatches)
    sums = [name for own in by_place.values() for name in _take_parts_from_sums(own, mismatches)]
    if sums:
        message = _("Not counted again, since their parts are in the table: %(classes)s.")
        converter.notes.append(message % {"classes": ", ".join(dict.fromkeys(sums))})
    converter.notes += first_notes(mismatches, SHOWN_MISMATCHES)
    stored = _stored_names(converter, {period[:4] for _code, period, _name in by_place})
    return [line for place, own in by_place.items() for line in _lines(converter, place, own, stored[place[:2]])]


def _drop_total_rows(converter: "RecordConverter", by_place: dict[Place, list[Amount]], mismatches: list[str]) -> None:
    """A region's row is the total of the rows of the regions in it. 市本级 is the city's own, and no total."""
    tree = converter.resource.tree
    below: dict[Place, list[Place]] = defaultdict(list)
    for place in by_place:
        region = tree.by_code.get(place[0])
        above = [(one.code, place[1], "") for one in tree.lineage(region.pk)[:-1]] if region else []
        for outer in [outer for outer in above if outer in by_place]:
            below[outer].append(place)
    district = converter.columns.get("district")
    for outer, inner in below.items():
        totals = by_place[outer]
        if district and plain(converter.table.rows[totals[0].line.number][district.index]).endswith("本级"):
            continue
        parts = [part for place in inner if place not in below for part in by_place[place]]
        for total in totals:
            summed = sum(part.size for part in parts if (part.name, part.field) == (total.name, total.field))
            if total.size and total.counts_as != LEAVE_OUT and not agree(total.size, summed):
                unit = converter.vocabulary.unit_of(total.field)
                mismatches.append(mismatch(total.line.number, total.name, total.size, summed, unit))
        numbers = {total.line.number for total in by_place.pop(outer)}
        converter.left_out[_("totals")] = [*converter.left_out[_("totals")], *numbers]


def _take_parts_from_sums(amounts: list[Amount], mismatches: list[str]) -> list[str]:
    """Leave each sum only what its parts lack, and nothing if all its parts are there. Return the sums' names."""
    rests = []
    for whole in amounts:
        parts = outermost([one for one in amounts if one.is_part_of(whole)])
        if not parts or not whole.land:
            continue
        summed = sum(part.size for part in parts)
        all_parts = {one for one in classes().values() if one.within == whole.land.key}
        is_complete = whole.counts_as != LEAVE_OUT and all_parts <= {part.land for part in parts} and summed > 0
        rest = 0.0
        if whole.size and not agree(whole.size, summed):
            if is_complete or summed > whole.size:
                mismatches.append(mismatch(whole.line.number, whole.name, whole.size, summed, "m²"))
            else:
                rest = whole.size - summed
                if whole.counts_as != LEAVE_OUT:
                    message = _(
                        "Row %(row)s: the parts of “%(name)s” lack %(rest)s, which is imported under that name."
                    )
                    words = {"row": whole.line.number, "name": whole.name, "rest": size_text(rest, "m²")}
                    mismatches.append(message % words)
        rests.append((whole, rest))
    for whole, rest in rests:
        whole.line.values[whole.field] = rest
    return [whole.name for whole, _rest in rests]


def _stored_names(converter: "RecordConverter", years: set[str]) -> dict[tuple[str, str], set[str]]:
    """Return the stored records' names by district and period. A ledger speaks of any period in its year."""
    records = converter.resource.model.objects.filter(year__in=[int(year) for year in years if year.isdigit()])
    found = restrict(records, converter.resource.user).values_list("district__code", "period", "name")
    names = defaultdict(set)
    for code, period, name in found:
        names[code, converter.plan.from_month or period].add(name)
    return names


def _prefix(region_name: str, stored: set[str]) -> str:
    """Return what leads the names of a region's totals. It stays when a county becomes a district."""
    prefixes = sorted(name.partition(" ")[0] for name in stored if " " in name)
    return next((prefix for prefix in prefixes if prefix[:-1] == region_name[:-1]), region_name)


def _lines(converter: "RecordConverter", place: Place, amounts: list[Amount], stored: set[str]) -> list[ImportRow]:
    """An empty amount makes no record, but empties the one that an earlier table made of it or of its parts."""
    code, period, own_name = place
    region = converter.resource.tree.by_code.get(code)
    prefix = own_name or _prefix(region.name if region else "", stored)
    lines: dict[str, ImportRow] = {}
    left_out = []
    for amount in amounts:
        name = f"{prefix} {amount.name}"
        line = amount.line
        line.values["name"] = name
        if not own_name:
            line.values["extent"] = "district_total"
        if amount.counts_as == LEAVE_OUT:
            left_out += [line] if amount.size else []
        elif amount.size and name in lines and amount.field not in lines[name].values:  # A length beside an area.
            lines[name].values[amount.field] = amount.size
        elif amount.size:
            lines[name if name not in lines else f"{name} {len(lines)}"] = line
    for amount in amounts:
        relatives = [one.name for one in classes().values() if amount.land and _are_related(one, amount.land)]
        for name in (f"{prefix} {one}" for one in (amount.name, *relatives)):
            if name not in lines and name in stored:
                values = {"district": code, "period": period, "name": name, amount.field: 0.0}
                lines[name] = replace(amount.line, values=values, faults={})
    return [*lines.values(), *left_out]


def _are_related(one: LandClass, other: LandClass) -> bool:
    return one in other.ancestors() or other in one.ancestors()

"""Imports and exports the tree of regions, with their boundaries."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from django.core.exceptions import ValidationError
from django.db.models import ProtectedError, QuerySet
from django.utils.translation import gettext as _
from import_export.instance_loaders import BaseInstanceLoader

from sources import fields
from sources.access import User, may_see, restrict
from sources.boundaries import Boundary
from sources.bulk import among
from sources.geometry import Geometry
from sources.regions import Region, RegionTree
from sources.spreadsheets.resources.base import ReadWidget, Row, TableResource, model_fields

RegionState: TypeAlias = tuple[str, str, Geometry | None]  # The name, the parent's code and the boundary.
RegionChange: TypeAlias = tuple[str, RegionState | None, str]  # The code, the state before, and the digest after.


@dataclass
class RegionRow:
    """A region as a file's row has it: with its parent's code and its boundary."""

    pk: int | None = None
    code: str = ""
    name: str = ""
    parent_code: str = ""
    geometry: Geometry | None = None


def _stored_rows() -> dict[str, RegionRow]:
    """Return every stored region by its code."""
    rows = Region.objects.order_by().values_list("pk", "code", "name", "parent__code", "boundary__geometry")
    return {code: RegionRow(pk, code, name, parent or "", geometry) for pk, code, name, parent, geometry in rows}


def _line_up(code: str, parents: Mapping[str, str]) -> list[str]:
    """Return a code and those above it, nearest first. `parents` gives each code's parent, or "" for none."""
    line: list[str] = []
    while code and len(line) <= len(parents):
        line.append(code)
        code = parents.get(code, "")
    return line


def _parent_codes(tree: RegionTree) -> dict[str, str]:
    return {code: tree.by_id[region.parent_id].code for code, region in tree.by_code.items() if region.parent_id}


def _save(names: Mapping[str, str], parents: Mapping[str, str], tree: RegionTree) -> dict[str, int]:
    """Give the regions of these codes their names and parents, and return every region's id by its code.

    They are saved from the top down, so that a parent exists before its child and no region lies inside itself on the
    way. New regions have no records to recompute, so they go in together and without signals.
    """
    ids = {code: region.pk for code, region in tree.by_code.items()}
    by_depth = defaultdict(list)
    for code in names:
        by_depth[len(_line_up(code, parents))].append(code)
    for _depth, codes in sorted(by_depth.items()):
        new = []
        for code in codes:
            name, parent_id = names[code], ids.get(parents.get(code, ""))
            stored = tree.by_code.get(code)
            if not stored:
                new.append(Region(code=code, name=name, parent_id=parent_id))
            elif (stored.name, stored.parent_id) != (name, parent_id):
                Region(stored.pk, code=code, name=name, parent_id=parent_id).save()
        ids.update((region.code, region.pk) for region in Region.objects.bulk_create(new, batch_size=2000))
    return ids


def _delete(codes: Mapping[int, str]) -> None:
    """Delete the regions of these ids, or name one that something else still needs."""
    regions = Region.objects.filter(pk__in=among(codes))
    regions.update(parent=None)
    try:
        regions.delete()
    except ProtectedError as error:
        needing = next(iter(error.protected_objects))
        keys = [field.attname for field in needing._meta.fields if field.related_model is Region]
        code = next(codes[getattr(needing, key)] for key in keys if getattr(needing, key) in codes)
        raise ValidationError(f"{code}: " + _("This region has records or regions inside it, so it stays.")) from None


def _set_boundary(region_id: int, geometry: Geometry | None) -> None:
    Boundary.objects.filter(region=region_id).delete()
    if geometry:
        Boundary(region_id=region_id, geometry=geometry).save()


def _digest(state: RegionState) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()


class RegionResource(TableResource[RegionRow, RegionState, RegionChange]):
    title = Region._meta.verbose_name_plural
    required = ("code", "name")

    def __init__(self, user: User | None = None):
        columns = model_fields(Region, ("code", "name", "parent"))
        super().__init__(user, columns | model_fields(Boundary, ["geometry"]))
        parent = self.fields["parent"]  # It may name a row further down, so it is looked up last.
        parent.attribute = "parent_code"
        parent.widget = ReadWidget(fields.Text("").read)
        self.codes: set[str] = set()

    def get_or_init_instance(self, instance_loader: BaseInstanceLoader, row: Row) -> tuple[RegionRow, bool]:
        (code,) = self.peek(row, "code") or [None]
        if code in self.codes:
            raise ValidationError({"code": _("The file has this code twice.")})
        if code:
            self.codes.add(code)
        region = self._stored.get(code or "") or RegionRow()
        return region, region.pk is None

    @cached_property
    def _stored(self) -> dict[str, RegionRow]:
        return _stored_rows()

    def state(self, item: RegionRow) -> RegionState:
        return item.name, item.parent_code, item.geometry

    def check(self) -> None:
        self.accepted = self.changed()
        self._check_parents(self.tree)

    def _check_parents(self, stored: RegionTree) -> dict[str, str]:
        """Note the rows whose parent cannot be, and return each region's parent as the other rows leave it."""
        rows = {index: row for index, row in self.accepted.items() if index not in self.faults}
        new = {
            row.code: Region(-1 - index, code=row.code, name=row.name)
            for index, row in rows.items()
            if row.code not in stored.by_code
        }
        tree = RegionTree([*stored.by_id.values(), *new.values()])
        parents = _parent_codes(stored)
        for index, row in rows.items():
            try:
                parent = tree.find(row.parent_code) if row.parent_code else None
                self._check_rights(stored.by_code.get(row.code), parent, stored)
                if parent and row.code in _line_up(parent.code, parents):
                    raise ValidationError(_("A region cannot lie inside itself."))
                parents[row.code] = parent.code if parent else ""
            except ValidationError as error:
                self.faults[index] = {"parent": error.messages[0]}
        return parents

    def _check_rights(self, region: Region | None, parent: Region | None, stored: RegionTree) -> None:
        """`region` is None for a new one. A new parent is checked in its own row."""
        if not parent or parent.code in stored.by_code:
            (region or Region()).check_move(parent, self.user)
        elif region:
            region.check_move(stored.by_id[region.parent_id] if region.parent_id else None, self.user)

    def store(self) -> list[RegionChange]:
        tree = RegionTree()  # Someone may have changed it since the check.
        parents = self._check_parents(tree)
        if self.faults:
            return []
        ids = _save({row.code: row.name for row in self.accepted.values()}, parents, tree)
        for index, row in self.accepted.items():
            _name, _parent_code, boundary_before = self.before.get(index) or ("", "", None)
            if row.geometry != boundary_before:
                _set_boundary(ids[row.code], row.geometry)
        stored = _stored_rows()
        return [
            (row.code, self.before.get(index), _digest(self.state(stored[row.code])))
            for index, row in self.accepted.items()
        ]

    def undo(self, changes: list[RegionChange]) -> None:
        stored = _stored_rows()
        for code, _before, digest in changes:
            row = stored.get(code)
            if not row or not row.pk or _digest(self.state(row)) != digest or not may_see(self.user, row.pk):
                raise ValidationError(
                    _("%(record)s has been changed since, so the import cannot be undone.") % {"record": code}
                )
        tree = RegionTree()
        earlier = {code: before for code, before, _digest_then in changes if before}
        parents = _parent_codes(tree) | {code: parent for code, (_name, parent, _geometry) in earlier.items()}
        ids = _save({code: name for code, (name, _parent, _geometry) in earlier.items()}, parents, tree)
        for code, (_name, _parent, geometry) in earlier.items():
            if geometry != stored[code].geometry:
                _set_boundary(ids[code], geometry)
        _delete({ids[code]: code for code, before, _digest_then in changes if before is None})

    def select(self, year: int | None, region: Region | None) -> QuerySet:
        regions = restrict(Region.objects.all(), self.user, "pk")
        if region:
            regions = regions.filter(pk__in=self.tree.within([region.pk]))
        return regions

    def export_rows(self, rows: QuerySet) -> Iterator[tuple[fields.FieldValue, ...]]:
        return rows.values_list("code", "name", "parent__code", "boundary__geometry").iterator(100)

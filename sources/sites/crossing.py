"""Gives a road or plot that crosses districts one record in each. They stay one site."""

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import saving
from sources.access import User, may_see, restrict
from sources.boundaries import Boundaries
from sources.fields import FieldValue
from sources.records import Door, Status
from sources.regions import RegionTree
from sources.sites import cutting
from sources.surveys import Survey

if TYPE_CHECKING:
    from sources.geography.borders import Piece


def values_of_piece(
    model: type[Survey], whole: Mapping[str, FieldValue], piece: "Piece", measured: Collection[str] = ()
) -> dict[str, FieldValue]:
    """Return a piece's location and size. A typed size is shared in proportion, unless it is among the `measured`."""
    size_field = model.activity_field
    values: dict[str, FieldValue] = {"geometry": piece.geometry, **model.measured(piece.geometry)}
    typed = whole.get(size_field)
    if isinstance(typed, int | float) and size_field not in measured:
        values[size_field] = typed * piece.share
    elif typed is None:
        values[size_field] = None
    return values


def is_own_piece(record: Survey, piece: "Piece", tree: RegionTree) -> bool:
    """Tell whether a piece lies in the record's district, in a region within it, or in one that holds it."""
    lies_within = record.district_id in tree.with_ancestors([piece.region_id])
    return lies_within or piece.region_id in tree.with_ancestors([record.district_id])


def pieces_of(record: Survey, boundaries: Boundaries) -> list["Piece"]:
    """Return the pieces of a record that lies in its own district and in others, and otherwise none."""
    figure = record.shape_of(vars(record))
    if not record.may_cross_districts or not figure:
        return []
    pieces = boundaries.pieces(figure)
    is_own = [is_own_piece(record, piece, boundaries.tree) for piece in pieces]
    if all(is_own) or not any(is_own):
        return []
    return pieces


def cut(record: Survey, user: User) -> list[Survey]:
    """Cut a record, and those of its site that have the same shape in other months. Return what is stored."""
    model = type(record)
    tree = RegionTree()
    pieces = pieces_of(record, Boundaries(tree))
    if not pieces:
        raise ValidationError(_("This record lies in one district, so there is nothing to cut."))
    if not all(may_see(user, piece.region_id) for piece in pieces):
        raise ValidationError(_("It reaches beyond your regions. Someone who has all of its districts can cut it."))
    pieces.sort(key=lambda piece: piece.region_id != record.district_id)  # The record itself stays in its district.
    others = restrict(model.objects.filter(site=record.site_id, district=record.district_id, year=record.year), user)
    figure = record.shape_of(vars(record))
    stored = []
    for whole in [record, *others.exclude(pk=record.pk)]:
        if whole.shape_of(vars(whole)) != figure:
            continue
        for piece in pieces:
            part = cutting.copy_of(whole) if piece is pieces[0] else cutting.as_new(whole)
            vars(part).update(values_of_piece(model, vars(whole), piece))
            part.district = tree.by_id[piece.region_id]
            is_counted = whole.status in (Status.SUBMITTED, Status.APPROVED)
            part.status = Status.SUBMITTED if is_counted else Status.DRAFT
            stored.append(part)
    _check_codes_are_free(stored)
    try:
        saving.save(stored, user, Door.BULK, _("Cut at the districts' boundaries"))
    except saving.Refused as refusal:
        raise ValidationError(refusal.lines(stored)[:5]) from None
    return stored


def _check_codes_are_free(parts: list[Survey]) -> None:
    """One code in one district is one site, so a piece must not arrive under the code of another."""
    first = parts[0]
    rows = type(first).objects.filter(code__in={part.code for part in parts}).exclude(site=first.site_id)
    taken = rows.filter(district__in={part.district_id for part in parts}).first()
    if taken:
        message = _("%(district)s already has another site with the code %(code)s. Merge the two, or change one code.")
        raise ValidationError(message % {"district": taken.district, "code": taken.code})

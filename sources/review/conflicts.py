"""Merges two people's edits of one record. The second is shown what changed, and keeps their own changes."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.http import QueryDict

from sources.fields import FieldValue
from sources.records import Record, Status
from sources.review.history import Difference, as_it_was, differences, last_return

Changes = list[tuple[Difference, bool]]  # The flag says whether both people changed that field.


def brought_up_to_date(form: BaseForm, current: Record) -> tuple[QueryDict, Changes] | None:
    """Merge a staff form that was opened on an older revision, and list a reviewer's return among the changes.

    The result is that of `merged`, or None if the form is not out of date.
    """
    revision = opened_revision(form.data)
    if revision is None:
        return None
    update = merged(form, current, revision)
    if update is None:
        return None
    data, changes = update
    returned = last_return(current)
    if returned and returned.revision > revision:
        changes.append((Difference("status", str(Status.RETURNED.label), "", returned.history_change_reason), False))
    return data, changes


def opened_revision(data: Mapping[str, str]) -> int | None:
    opened = data.get("opened_revision", "")
    if opened.isdecimal() and len(opened) <= 9:
        return int(opened)
    return None


def merged(form: BaseForm, current: Record, revision: int) -> tuple[QueryDict, Changes] | None:
    """Return the form's data merged with what others changed since that revision, and a list of their changes.

    Their value is taken wherever this person changed nothing. Only the form's own fields are read. The result is None
    if there is no such earlier revision.
    """
    if revision == current.revision:
        return None
    model = type(current)
    row = model.history.filter(id=current.pk, revision=revision).first()
    if not row:
        return None
    data, changes = merged_since(form, as_it_was(model, row), current)
    data["opened_revision"] = str(current.revision)
    return data, changes


def merged_since(form: BaseForm, base: Record, current: Record) -> tuple[QueryDict, Changes]:
    """Do as `merged` does, for a form that was filled from `base`."""
    assert isinstance(form.data, QueryDict)  # Only a posted form names a revision.
    data = form.data.copy()
    changes = []
    for change in differences(base, current):
        if change.name not in form.fields or form.fields[change.name].disabled:
            continue
        field = form.fields[change.name]
        theirs = getattr(current, change.name)
        try:
            mine = field.clean(form[change.name].data)
        except ValidationError:
            mine = form[change.name].data
        untouched = mine == getattr(base, change.name)
        if untouched:
            value = theirs.code if change.name == "district" else field.prepare_value(theirs)
            data.setlist(change.name, _as_posted(value))
        changes.append((change, not untouched and mine != theirs))
    return data, changes


def _as_posted(value: FieldValue) -> list[str]:
    if isinstance(value, list):
        return value
    if value is None:
        return [""]
    return [str(value)]

"""Reads the API's requests that start from a record's site: a change from a month on, and a new period."""

from collections.abc import Mapping
from contextlib import suppress

from django.core.exceptions import ValidationError as InvalidValue
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from sources.access import User, restrict
from sources.api.schema_types import Schema
from sources.api.serializers import SentValues
from sources.fields import FieldValue, RawValue
from sources.periods import Period
from sources.records import Record
from sources.regions import Region, RegionTree
from sources.review import history
from sources.sites import changing
from sources.sites.visible import VisibleSite, visible_site

CHANGE_BODY: Schema = {
    "type": "object",
    "description": "Any other property is one of the record's fields, with its new value.",
    "required": ["from"],
    "properties": {
        "from": {"type": "string", "description": "The first month that changes.", "example": "2024-08"},
        "was": {
            "type": "object",
            "additionalProperties": {},
            "description": "The values that you saw, and the `period` of their record. If a field that you change "
            "holds another value by now, nothing changes.",
        },
    },
    "additionalProperties": {},
}


def site_of(model: type[Record], pk: str, user: User) -> tuple[VisibleSite, int]:
    """Return a record's site and its district's id. A record that was deleted meanwhile still leads to its site."""
    if len(pk) > 18:
        raise Http404
    found = restrict(model.objects.filter(pk=pk), user).values_list("site", "district").first()
    if not found:
        found = history.deleted(model, user).filter(id=pk).values_list("site", "district").first()
    if not found:
        raise Http404
    site_id, district_id = found
    site = visible_site(user, site_id)
    if not site.records:
        raise Http404
    return site, district_id


def split_change(body: object) -> tuple[Period, Mapping[str, RawValue], dict[str, RawValue]]:
    """Return a change's month, the values that its sender saw, and its other properties."""
    if not isinstance(body, Mapping):
        raise ValidationError({"detail": _("A JSON object is expected.")})
    sent = dict(body.items())
    try:
        month = changing.read_month(sent.pop("from", ""))
    except InvalidValue as error:
        raise ValidationError({"from": error.messages}) from None
    was = sent.pop("was", {})
    if not isinstance(was, Mapping):
        raise ValidationError({"was": [_("A JSON object is expected.")]})
    fixed = sent.keys() & {"period", "status", "revision"}
    if fixed:
        raise ValidationError({name: [_("A change from a month cannot set this.")] for name in fixed})
    return month, was, sent


def as_columns(values: SentValues) -> dict[str, FieldValue]:
    columns = {name: value for name, value in values.items() if not isinstance(value, Region)}
    if "district" in values:
        district = values["district"]
        if not isinstance(district, Region):
            raise ValidationError({"district": [_("This is required.")]})
        columns["district_id"] = district.pk
    return columns


def read_seen(model: type[Record], was: Mapping[str, RawValue]) -> dict[str, FieldValue]:
    """Read the values that the sender saw. One that cannot be read stays text, and so differs from what is stored."""
    unknown = was.keys() - set(model.field_names())
    if unknown:
        raise ValidationError({"was": [f"{name!a}: {_('There is no such field.')}" for name in sorted(unknown)]})
    seen: dict[str, FieldValue] = {}
    for name, raw in was.items():
        column = "district_id" if name == "district" else name
        seen[column] = str(raw)
        with suppress(InvalidValue):
            seen[column] = RegionTree().find(raw).pk if name == "district" else model.entries()[name].read(raw)
    return seen

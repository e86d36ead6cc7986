"""Makes some of a site's records a site of their own, when they were matched to it wrongly."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from sources.access import User
from sources.records import Door, Record
from sources.review import merging
from sources.sites.distinctions import tell_apart
from sources.sites.models import Alias, Site


def mark_of(record: Record) -> str:
    """Return a record's `mark`, with its kind, since a site has records of several."""
    return f"{record.kind}:{record.mark}"


@transaction.atomic
def split(site_id: int, marks: Collection[str], user: User, code: str = "") -> Site:
    """Move the records with these marks to a new site, and return it. They keep their values and their approval.

    Two sites cannot share a code in a district, so such records get `code`, or else a generated one.
    """
    merging.lock([site_id])
    site = merging.whole_site(site_id, user)
    leaving = [record for record in merging.records_of(site) if mark_of(record) in marks]
    staying = [record for record in merging.records_of(site) if record not in leaving]
    if len(leaving) < len(set(marks)):
        raise ValidationError(_("Something has changed since the preview. Look at it again."))
    if not leaving or not staying:
        raise ValidationError(_("Tick the records that belong to another site, and leave at least one."))
    made = Site.objects.create(kind=site.kind)
    _part_aliases(site_id, made, leaving, staying)
    taken = {(record.district_id, record.code) for record in staying}
    new_code = code or site.model.new_code()
    for record in leaving:
        record.site_id = made.pk
        if (record.district_id, record.code) in taken:
            record.code = new_code
    merging.store(leaving, user, Door.SPLIT)
    tell_apart([(site_id, made.pk)])
    return made


def _part_aliases(site_id: int, made: Site, leaving: list[Record], staying: list[Record]) -> None:
    """Take from the old site the codes and names that only the leaving records have, or the next file would find it."""
    codes = {(one.district_id, one.code) for one in leaving} - {(one.district_id, one.code) for one in staying}
    names = {record.name for record in leaving} - {record.name for record in staying} - {""}
    for alias in Alias.objects.filter(site=site_id):
        if (alias.district_id, alias.code) in codes:
            alias.site = made
            alias.save()
        elif alias.name in names:
            alias.delete()

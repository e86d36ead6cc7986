"""Lists the changes that people recorded on a site, and takes one back."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from sources import identity
from sources.access import User, restrict
from sources.sites import undoing
from sources.sites.models import SiteChange
from sources.sites.visible import VisibleSite


def changes_of(site: VisibleSite, user: User) -> list[SiteChange]:
    """Return the changes of a site and of those merged into it, the latest first."""
    candidates = SiteChange.objects.filter(Q(site=site.pk) | Q(site__merged_into__isnull=False))
    found = list(restrict(candidates, user).select_related("made_by").order_by("-pk"))
    if all(change.site_id == site.pk for change in found):
        return found
    standing = identity.standing_sites({change.site_id for change in found})
    return [change for change in found if standing[change.site_id] == site.pk]


def may_undo(user: User, change: SiteChange) -> bool:
    return user.is_reviewer or change.made_by_id == user.pk


def field_labels(site: VisibleSite, change: SiteChange) -> list[str]:
    labels = {"district_id": _("District")} | {name: entry.heading for name, entry in site.model.entries().items()}
    return [label for name, label in labels.items() if name in change.fields]


@transaction.atomic
def take_back(site: VisibleSite, change_id: int, user: User) -> SiteChange:
    """Undo a change, or raise a ValidationError that says what stands in the way."""
    list(SiteChange.objects.filter(pk=change_id).select_for_update())
    change = next((one for one in changes_of(site, user) if one.pk == change_id), None)
    if not change:
        raise ValidationError(_("This change has been undone already."))
    if not may_undo(user, change):
        raise PermissionDenied
    try:
        undoing.undo(site.model, change.undo, user)
    except PermissionDenied:
        raise ValidationError(_("This district is outside your regions.")) from None
    change.delete()
    return change

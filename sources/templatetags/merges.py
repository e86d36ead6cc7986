"""A site's page lists its merges through this tag."""

from django import template

from sources.access import User
from sources.review import unmerging
from sources.review.models import Merge
from sources.sites.visible import VisibleSite

register = template.Library()


@register.simple_tag
def merges_of(site: VisibleSite, user: User) -> list[Merge]:
    return list(unmerging.merges_of(site.pk, user))

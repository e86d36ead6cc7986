"""Template filters for the bureau's own columns."""

from django import forms, template

from sources.sites import own_columns
from sources.sites.visible import VisibleSite

register = template.Library()


@register.filter
def own_texts(site: VisibleSite) -> list[tuple[str, str]]:
    return list(own_columns.texts_by_name([site.pk])[site.pk].items())


@register.filter
def opened_value(field: forms.BoundField) -> str:
    """Render the hidden input by which a form knows the value that it was opened with."""
    return field.as_hidden(only_initial=True)

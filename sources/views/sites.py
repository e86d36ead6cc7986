"""The page of one site, and the search for sites of every kind."""

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from sources.access import Role, UserRequest, needs_role, restrict
from sources.bulk import among
from sources.field.models import Attachment
from sources.filings import Inspection, Monitoring
from sources.paging import capped_text
from sources.records import Record
from sources.sites.models import Alias, Site
from sources.sites.other_names import is_in_use, other_names
from sources.sites.search import best_first, sites_of
from sources.sites.taking_back import changes_of, field_labels, may_undo
from sources.sites.visible import VisibleSite, visible_site, visible_sites
from sources.surveys import Survey
from sources.views.lists import PAGE_SIZE, list_url
from sources.views.site_timeline import timeline

FACTS = ("plant", "address", "operator", "responsible_unit", "start_date", "end_date")
MOST_FOUND = 500


class SearchForm(forms.Form):
    q = forms.CharField(required=False)


@require_safe
def detail(request: UserRequest, pk: int) -> HttpResponse:
    site = visible_site(request.user, pk)
    if site.pk != pk:
        return redirect(site.get_absolute_url())
    listed = type(site.latest)
    aliases = other_names([site], request.user)[site.pk]
    context = {
        "kind": site.kind,
        "title": listed._meta.verbose_name,
        "list_url": list_url(request, listed),
        "site": site,
        "facts": _facts(site.latest),
        "located": _located(site),
        "events": timeline(site),
        "other_names": [(alias, is_in_use(alias, site)) for alias in aliases],
        "changes": [
            (change, field_labels(site, change), may_undo(request.user, change))
            for change in changes_of(site, request.user)
        ],
        "files": _files(site),
        "has_inspections": any(isinstance(filing, Inspection) for filing in site.filings),
        "sampling": [filing for filing in site.filings if isinstance(filing, Monitoring)],
    }
    return render(request, "sites/site.html", context)


def _facts(record: Record) -> list[tuple[str, str]]:
    """Return the labels and values that describe a site as it is."""
    names = [*record.class_fields, "controls", *FACTS]
    if not record.is_survey:  # These have no map.
        names += ["lon", "lat"]
    entries = record.entries()
    return [(entries[name].heading, record.shown(name)) for name in names if name in entries and record.shown(name)]


def _located(site: VisibleSite) -> Survey | None:
    """Return the latest record that can be shown on a map."""
    for record in reversed(site.records):
        if isinstance(record, Survey) and record.extent == "site" and not record.lacks_location:
            return record
    return None


def _files(site: VisibleSite) -> list[tuple[Attachment, Record]]:
    records = {record.pk: record for record in site.records}
    files = Attachment.objects.filter(kind=site.kind, record_id__in=among(records)).order_by("-pk")
    return [(file, records[file.record_id]) for file in files]


@needs_role(Role.REVIEWER)
@require_POST
def forget(request: UserRequest, pk: int, alias_id: int) -> HttpResponse:
    """Forget a former code and name, so that neither an import nor a search finds the site by them."""
    site = visible_site(request.user, pk)
    alias = get_object_or_404(restrict(Alias.objects.filter(site=site.pk), request.user), pk=alias_id)
    if is_in_use(alias, site):
        messages.error(request, _("A record of this site still has “%(name)s”. Correct it first.") % {"name": alias})
    else:
        alias.delete()
        messages.success(request, _("The site is no longer known as “%(name)s”.") % {"name": alias})
    return redirect(site.get_absolute_url())


@require_safe
def search(request: UserRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    text = form.cleaned_data["q"] if form.is_valid() else ""
    ids: list[int] = []
    if text:  # The tables are searched once, and not again to count.
        found = best_first(sites_of(request.user, text), text, request.user)
        ids = list(found.values_list("pk", flat=True)[: MOST_FOUND + 1])
    page = Paginator(ids[:MOST_FOUND], PAGE_SIZE).get_page(request.GET.get("page"))
    stored = Site.objects.in_bulk(list(page))
    sites = visible_sites(request.user, [stored[pk] for pk in page if pk in stored])
    aliases = other_names(sites, request.user)
    context = {
        "form": form,
        "text": text,
        "page": page,
        "count": capped_text(len(ids), MOST_FOUND),
        "has_more": len(ids) > MOST_FOUND,
        "found": [(site, aliases[site.pk]) for site in sites],
    }
    return render(request, "sites/search.html", context)

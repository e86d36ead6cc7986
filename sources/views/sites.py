"""The page of one site."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from sources.access import UserRequest
from sources.sites.visible import visible_site
from sources.views.lists import list_url


def detail(request: UserRequest, pk: int) -> HttpResponse:
    site = visible_site(request.user, pk)
    if site.pk != pk:
        return redirect(site.get_absolute_url())
    listed = type(site.latest)
    context = {
        "kind": site.kind,
        "title": listed._meta.verbose_name,
        "list_url": list_url(request, listed),
        "site": site,
    }
    return render(request, "sites/site.html", context)

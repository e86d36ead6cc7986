"""The forms that add a record to a known site: a new period, an inspection or a sampling period."""

from contextlib import suppress

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse

from sources.access import UserRequest
from sources.regions import Region
from sources.sites import changing, following
from sources.sites.visible import VisibleSite, visible_site
from sources.surveys import Construction
from sources.surveys.base import Survey
from sources.text import printable
from sources.views.records import fill_in, surveyor_name


def chosen_district(request: UserRequest) -> int | None:
    """Return the district whose part of a road or plot the address names."""
    return Region.objects.filter(code=printable(request.GET.get("district", ""))).values_list("pk", flat=True).first()


def new_period(request: UserRequest, pk: int) -> HttpResponse:
    site = visible_site(request.user, pk)
    if not site.records:
        raise Http404
    records = following.records_of_part(site, chosen_district(request))
    period = following.free_period([record.span for record in records])
    source = following.last_before(records, period)
    record = following.new_period(source, period)
    if isinstance(record, Survey):
        record.surveyor = surveyor_name(request)
    context = {"site": site, "own": source, "parts": following.parts_of(site)}
    return fill_in(request, record, context, "sites/new_period.html")


def _works(request: UserRequest, pk: int) -> VisibleSite:
    site = visible_site(request.user, pk)
    if site.kind != Construction.kind:
        raise Http404
    return site


def new_inspection(request: UserRequest, pk: int) -> HttpResponse:
    site = _works(request, pk)
    month = None
    with suppress(ValidationError):  # The form shows the month that is proposed in its place.
        month = changing.read_month(request.GET.get("month", ""))
    inspection, source = following.new_inspection(site, month)
    return fill_in(request, inspection, {"site": site, "source": source}, "sites/new_filing.html")


def new_sampling_period(request: UserRequest, pk: int) -> HttpResponse:
    site = _works(request, pk)
    sampling, source = following.new_sampling_period(site)
    return fill_in(request, sampling, {"site": site, "source": source}, "sites/new_filing.html")

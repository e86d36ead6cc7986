"""The views that measure a form's shape and look for duplicates while it is being filled in. They store nothing."""

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from sources import locations
from sources.access import UserRequest, may_see
from sources.boundaries import Boundaries
from sources.form_assist.neighbours import twins, visible_sites
from sources.forms import SurveyForm, survey_form
from sources.regions import RegionTree
from sources.surveys import Survey

DECIMALS = locations.DECIMALS


def read_form(request: UserRequest, survey: type[Survey]) -> SurveyForm:
    """Validate the posted form and return it. Its instance holds every value that could be read."""
    form = survey_form(survey)(request.POST, user=request.user)
    form.is_valid()
    return form


@require_POST
def measure(request: UserRequest, survey: type[Survey]) -> HttpResponse:
    """Return the fields that follow from the form's shape, and the regions that its location lies in."""
    form = read_form(request, survey)
    record = form.instance
    values = {}
    if "geometry" in form.errors:
        return JsonResponse({"error": form.errors["geometry"][0]})
    if record.geometry:
        values = locations.measured_values(survey, record.geometry)
    point = survey.point_of(vars(record))
    regions = Boundaries(RegionTree()).regions_at(*point) if point else []
    own = [{"code": region.code, "name": region.name} for region in regions if may_see(request.user, region.pk)]
    return JsonResponse({"values": values, "regions": own, "outside": bool(regions and not own)})


@require_POST
def nearby(request: UserRequest, survey: type[Survey]) -> HttpResponse:
    """Return a warning that the site may be recorded already, or an empty response."""
    record = read_form(request, survey).instance
    if record.extent != "site":
        return HttpResponse()
    rows = visible_sites(survey, request.user)
    edited = request.POST.get("record", "")
    if edited.isdecimal() and len(edited) < 19:
        stored = rows.filter(pk=edited).first()
        if stored:  # A site is no duplicate of itself, even while its code is being changed.
            rows = rows.exclude(site=stored.site_id)
    found = twins(record, rows)
    if not found:
        return HttpResponse()
    return render(request, "form_assist/twins.html", {"twins": found})

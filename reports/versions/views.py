"""The pages that list, publish and verify versions, and that show a published record's worksheet."""

import math
from typing import Any, TypedDict

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.worksheet import Worksheet
from reports.forms import Query, SelectionForm, latest_year
from reports.inventory import Inventory, Selection, open_inventory
from reports.inventory.frozen import visible_version, visible_versions
from reports.inventory.frozen_supporting import supporting_data
from reports.inventory.rows import Counts, Sums
from reports.sectors import freezing
from reports.versions import publishing
from reports.versions.models import Version
from sources import fields
from sources.access import UserRequest
from sources.forms import form_field
from sources.surveys import Survey


class PublishForm(SelectionForm):
    def __init__(self, *args: Any):
        query, user = args
        super().__init__(dict(query.items()) | {"version": ""}, user)
        self.fields["note"] = form_field(fields.Text(_("Remarks"), 500))
        del self.fields["version"]


class Preview(TypedDict):
    """What a manager is shown before publishing."""

    total: Sums
    counts: Counts
    caveats: list[str]
    others: int  # The number of activity records.
    place: str
    seen: str  # It changes with the figures. The confirmation sends it back, so that a stale preview is noticed.
    same: Version | None  # A version that already has these figures.


def index(request: UserRequest) -> HttpResponse:
    posted = request.method == "POST"
    if posted and not request.user.is_manager:
        raise PermissionDenied
    query: Query = request.POST if posted else {"year": request.GET.get("year") or latest_year(request.user)}
    form = PublishForm(query, request.user)
    versions = visible_versions(request.user)
    rows = [
        (version, *version.headline(version.scope_of(request.user)), supporting_data(version).notes())
        for version in versions
    ]
    context = {"form": form, "versions": rows}
    if posted and form.is_valid():
        with open_inventory(form.selection(), request.user) as inventory:
            preview = _preview(inventory, versions)
        context["preview"] = preview
        if request.POST.get("confirm") == preview["seen"]:
            try:
                version = publishing.publish(form.selection(), request.user, form.cleaned_data["note"])
            except ValidationError as error:
                messages.error(request, error.messages[0])
            else:
                messages.success(request, gettext("Published as version %(number)s.") % {"number": version.pk})
                return redirect("versions")
        elif "confirm" in request.POST:
            messages.warning(request, gettext("Something has changed since the preview. Look at it again."))
    return render(request, "versions/index.html", context)


def _preview(inventory: Inventory, versions: list[Version]) -> Preview:
    activities = freezing.preview(inventory)
    tsp = f"{inventory.total['tsp_t']:.9g}"
    same = None
    if not activities["counted"]:
        same = next((version for version in versions if _has_the_figures(version, inventory)), None)
    return {
        "total": inventory.total,
        "counts": inventory.counts,
        "caveats": inventory.caveats() + activities["notes"],
        "others": activities["counted"],
        "place": inventory.place_name,
        "seen": repr((inventory.counts, tsp, inventory.place_name, inventory.selection.year, activities["mark"])),
        "same": same,
    }


def _has_the_figures(version: Version, inventory: Inventory) -> bool:
    count, pm10_t = version.headline(None)
    return (
        version.year == inventory.selection.year
        and version.place_name == inventory.place_name
        and count == inventory.counts["counted"]
        and math.isclose(pm10_t, inventory.total["pm10_t"], rel_tol=1e-12)
    )


def verify(request: UserRequest, number: int) -> HttpResponse:
    if publishing.is_intact(visible_version(request.user, number)):
        messages.success(request, gettext("Version %(number)s matches its checksum.") % {"number": number})
    else:
        message = gettext("Version %(number)s does NOT match its checksum. Restore it from a backup.")
        messages.error(request, message % {"number": number})
    return redirect("versions")


def worksheet(request: UserRequest, number: int, survey: type[Survey], pk: int) -> HttpResponse:
    version = visible_version(request.user, number)
    if pk >= 2**63:  # The database cannot hold such an id.
        raise Http404
    with open_inventory(Selection(version.year, version=version), request.user) as inventory:
        record_trace = next(inventory.record_traces(survey.kind, [pk]), None)
        if not record_trace:
            raise Http404
        district = inventory.tree.by_code[record_trace.district]
        label = inventory.results.values_list("label", flat=True).get(kind=survey.kind, record_id=pk)
    record = {"code": record_trace.code, "label": label, "district": district, "period": record_trace.period}
    context = {"record": record, "sheet": Worksheet(record_trace), "version": version}
    return render(request, "calculations/worksheet.html", context)

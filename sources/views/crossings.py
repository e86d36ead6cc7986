"""The page on which a road or plot that crosses districts is cut at the boundaries."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from sources.access import UserRequest, may_see, restrict
from sources.boundaries import Boundaries
from sources.regions import RegionTree
from sources.saving import CHANGED_MEANWHILE
from sources.sites import crossing
from sources.surveys import Survey


def cut(request: UserRequest, survey: type[Survey], pk: int) -> HttpResponse:
    record = get_object_or_404(restrict(survey.objects.all(), request.user), pk=pk)
    errors = []
    if request.method == "POST":
        try:
            if request.POST.get("mark") != record.mark:
                raise ValidationError(str(CHANGED_MEANWHILE))
            stored = crossing.cut(record, request.user)
        except ValidationError as refusal:
            errors = refusal.messages
        else:
            messages.success(request, _("Cut at the boundaries. Records stored: %(count)s.") % {"count": len(stored)})
            return redirect("site", record.site_id)
    tree = RegionTree()
    size_field = survey.entries()[survey.activity_field]
    rows = []
    for piece in crossing.pieces_of(record, Boundaries(tree)):
        district = tree.by_id[piece.region_id].name if may_see(request.user, piece.region_id) else _("Another district")
        size = None if record.activity is None else round(record.activity * piece.share, 3)
        rows.append((district, 100 * piece.share, size_field.display(size)))
    context = {
        "kind": survey.kind,
        "record": record,
        "rows": rows,
        "size_heading": size_field.heading,
        "errors": errors,
    }
    return render(request, "sites/crossing.html", context)

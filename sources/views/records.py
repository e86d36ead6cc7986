"""The pages that show, create, edit, copy and delete one record."""

import re
from collections.abc import Mapping
from typing import TypeVar

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from sources import removals, saving
from sources.access import UserRequest, restrict
from sources.forms import PeriodInput, SurveyForm, survey_form
from sources.periods import parse_period
from sources.records import Door, Record, Status
from sources.regions import Region, RegionTree
from sources.review import history
from sources.review.conflicts import brought_up_to_date
from sources.sites import following
from sources.sites.coverage import covered_by
from sources.surveys.base import Survey
from sources.text import printable
from sources.units import unit_label
from sources.views.lists import list_url

Kind = TypeVar("Kind", bound=Record)
UNSUBMITTED = (Status.RETURNED, Status.DRAFT)


def visible_record(request: UserRequest, model: type[Kind], pk: int) -> Kind:
    return get_object_or_404(restrict(model.objects.select_related("district"), request.user), pk=pk)


def _pending_return(record: Record) -> history.HistoryRow | None:
    if record.status not in UNSUBMITTED:
        return None
    return history.last_return(record)


def detail(request: UserRequest, survey: type[Record], pk: int) -> HttpResponse:
    record = visible_record(request, survey, pk)
    sections = []
    for title, names in survey.sections:
        fields = [survey._meta.get_field(name) for name in names if record.shown(name)]
        rows = [(field, record.shown(field.name), unit_label(getattr(field, "unit", ""))) for field in fields]
        if rows:
            sections.append((title, rows))
    context = {
        "kind": survey.kind,
        "title": survey._meta.verbose_name,
        "record": record,
        "sections": sections,
        "returned": _pending_return(record),
        "list_url": list_url(request, survey),
    }
    return render(request, "sources/record.html", context)


def surveyor_name(request: UserRequest) -> str:
    return request.user.get_full_name() or request.user.username


def create(request: UserRequest, survey: type[Record]) -> HttpResponse:
    given = {}
    if survey.is_survey:
        given["surveyor"] = surveyor_name(request)
    site = restrict(Region.objects.filter(code=printable(request.GET.get("district", ""))), request.user, "pk").first()
    for name in ("code", "name"):  # A link for a known site's next record gives these.
        given[name] = printable(request.GET.get(name, ""))
    return fill_in(request, survey(district=site, **given))


def edit(request: UserRequest, survey: type[Record], pk: int) -> HttpResponse:
    if request.method == "POST" and history.deleted(survey, request.user).filter(id=pk).exists():
        messages.warning(request, _("Someone deleted this record meanwhile. Saving again stores yours as a new one."))
        form = survey_form(survey)(request.POST, user=request.user)
        context = {"kind": survey.kind, "title": survey._meta.verbose_name, "form": form}
        context["list_url"] = list_url(request, survey)
        return render(request, "sources/form.html", context | {"action": reverse("record-new", args=[survey.kind])})
    record = visible_record(request, survey, pk)
    return fill_in(request, record, {"stored_span": record.span})


def copy(request: UserRequest, survey: type[Record], pk: int) -> HttpResponse:
    """Start another site from a record. A copy that differs only in its period is the same site all the same."""
    original = visible_record(request, survey, pk)
    values = {name: getattr(original, name) for name in survey.field_names() if name != "code"}
    return fill_in(request, survey(**values), original=original)


def fill_in(
    request: UserRequest,
    record: Record,
    extra: Mapping[str, object] | None = None,
    template: str = "sources/form.html",
    original: Record | None = None,
) -> HttpResponse:
    """Show a record's form, or store what it posts. `extra` is for the template, and `original` is what was copied."""
    was_approved = record.status == Status.APPROVED  # It leaves the inventory only through review.
    returned = _pending_return(record)
    record.status = Status.DRAFT if "draft" in request.POST and not was_approved else Status.SUBMITTED
    posted = request.POST if request.method == "POST" else None
    form = survey_form(type(record))(posted, instance=record, user=request.user)
    conflict = None
    if posted and record.pk:
        update = brought_up_to_date(form, record)
        if update:
            merged_data, conflict = update
            form = survey_form(type(record))(merged_data, instance=record, user=request.user)
    if original and form.is_valid() and following.is_same_site(record, original):
        following.join_site(record, original)
    if form.is_valid() and not record.pk and not record.code:
        _take_spare_code(request, form)
    if form.is_valid() and not conflict:
        try:
            saving.save([record], request.user, Door.FORM)
        except saving.Refused as refusal:
            form.add_faults(refusal.faults[0])
        else:
            messages.success(request, _("Saved as a draft.") if record.status == Status.DRAFT else _("Submitted."))
            for adjustment in record.adjustments:
                messages.warning(request, adjustment)
            return redirect(record)
    context = {
        "kind": record.kind,
        "title": record._meta.verbose_name,
        "form": form,
        "original": original,
        "conflict": conflict,
        "was_approved": was_approved,
        "returned": returned,
        "list_url": list_url(request, type(record)),
        "spare_code": record.new_code(),
    }
    return render(request, template, {"own": record, **context, **(extra or {})})


def _take_spare_code(request: UserRequest, form: SurveyForm) -> None:
    """Give a record without a code the one that its form came with, so that sending it twice makes no second record."""
    record = form.instance
    spare = request.POST.get("spare_code", "")
    if not re.fullmatch(r"[A-Z]-[0-9A-Z]{8}", spare):
        return
    if type(record).objects.filter(code=spare).exists():
        form.add_error(
            None, _("This form was saved already, as %(code)s. Saving again makes another record.") % {"code": spare}
        )
    record.code = spare


def delete(request: UserRequest, survey: type[Record], pk: int) -> HttpResponse:
    record = visible_record(request, survey, pk)
    changed = request.POST.get("seen", record.mark) != record.mark
    if changed:
        messages.warning(request, saving.CHANGED_MEANWHILE)
    if request.method != "POST" or changed:
        needs_review = not request.user.is_reviewer and bool(removals.standing_approvals(survey, [pk]))
        context = {"kind": survey.kind, "record": record, "needs_review": needs_review}
        return render(request, "sources/delete.html", context)
    saving.delete([record], request.user, Door.FORM)
    messages.success(request, _("Deleted: %(record)s") % {"record": record})
    return redirect(list_url(request, survey))


def covered(request: UserRequest, survey: type[Survey]) -> HttpResponse:
    """Show, on the form of a district total, how much the sites that were surveyed one by one already stand for."""
    tree = RegionTree()
    try:
        district = tree.find(request.GET.get("district"))
        span = parse_period(PeriodInput().value_from_datadict(request.GET, None, "period"))
    except (ValidationError, ValueError):
        return HttpResponse()
    if request.GET.get("extent") != "district_total":
        return HttpResponse()
    periods = list(map(str, span.overlapping()))
    sites = restrict(survey.objects.filter(district__in=tree.within([district.pk])), request.user)
    counted = (Status.SUBMITTED, Status.APPROVED)
    rows = covered_by(sites.filter(extent="site", year=span.year, period__in=periods, status__in=counted).iterator())
    context = {"district": district, "rows": rows, "unit": survey.entries()[survey.activity_field].unit}
    return render(request, "sources/covered.html", context)

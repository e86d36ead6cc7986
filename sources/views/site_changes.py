"""The pages that record a change to a site from a month on."""

from functools import cache

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from sources import saving
from sources.access import UserRequest, restrict
from sources.forms import SurveyForm
from sources.periods import Period, parse_period
from sources.records import Door, Record
from sources.review import history
from sources.review.conflicts import merged_since
from sources.sites import changing, following, taking_back
from sources.sites.visible import VisibleSite, visible_site
from sources.surveys import Construction
from sources.views.site_records import chosen_district

STATUS_TITLES = {
    "halted": gettext_lazy("Halt the works"),
    "active": gettext_lazy("Resume the works"),
    "finished": gettext_lazy("Finish the works"),
}


class ChangeForm(SurveyForm):
    """The ordinary form without its period. Its instance is the part of a record that starts with the chosen month."""

    def explain_quantities(self) -> None:
        message = _("For %(months)s only. The form opened with those months' share of the record.")
        for name in self.instance.shared_in(vars(self.instance)):
            self.fields[name].help_text = message % {"months": self.instance.span.label}

    def check_record(self, record: Record) -> None:
        """The timeline checks the records that it makes of this one."""


@cache
def _form_class(model: type[Record]) -> type[ChangeForm]:
    form_class = forms.modelform_factory(model, ChangeForm, model.field_names())
    assert issubclass(form_class, ChangeForm)
    return form_class


def _form(request: UserRequest, record: Record, month: Period, data: QueryDict | None) -> ChangeForm:
    piece = changing.piece_from(record, month)
    piece.pk = None
    form = _form_class(type(record))(data, instance=piece, user=request.user)
    del form.fields["period"]
    form.explain_quantities()
    return form


def _site_with_records(request: UserRequest, pk: int) -> VisibleSite:
    site = visible_site(request.user, pk)
    if not site.records:
        raise Http404
    return site


def _ask_for_month(request: UserRequest, site: VisibleSite, fault: str = "") -> HttpResponse:
    context = {
        "kind": site.kind,
        "site": site,
        "fault": fault,
        "month": request.GET.get("from", following.present_month(site)),
        "life": changing.life_of(site),
        "parts": following.parts_of(site),
        "statuses": STATUS_TITLES if site.model is Construction else {},
    }
    return render(request, "sites/choose_month.html", context)


def _as_opened(request: UserRequest, site: VisibleSite, month: Period) -> Record | None:
    """Return the record that a posted form was filled from, as it was then."""
    pk, _colon, revision = request.POST.get("opened", "").partition(":")
    if not all(number.isdecimal() and len(number) <= 9 for number in (pk, revision)):
        return None
    row = restrict(site.model.history.filter(id=int(pk), revision=int(revision)), request.user).first()
    if not row or not parse_period(row.period).overlaps(month):
        return None
    return history.as_it_was(site.model, row)


def change(request: UserRequest, pk: int) -> HttpResponse:
    site = _site_with_records(request, pk)
    if "from" not in request.GET:
        return _ask_for_month(request, site)
    try:
        month = changing.read_month(request.GET["from"])
    except ValidationError as error:
        return _ask_for_month(request, site, error.messages[0])
    posted: QueryDict | None = request.POST if request.method == "POST" else None
    opened = _as_opened(request, site, month)
    context = {"kind": site.kind, "title": site.model._meta.verbose_name, "site": site, "month": month}
    try:
        held = changing.record_holding(site, month, chosen_district(request))
    except saving.Refused as refusal:
        if not opened:
            return _ask_for_month(request, site, refusal.faults[0]["from"])
        form = _form(request, opened, month, posted)
        form.add_faults(refusal.faults[0])
        return render(request, "sites/change.html", context | {"form": form, "own": opened})
    conflict = None
    if opened and opened.mark != held.mark:
        pieces = changing.piece_from(opened, month), changing.piece_from(held, month)
        posted, conflict = merged_since(_form(request, opened, month, posted), *pieces)
    form = _form(request, held, month, posted)
    if form.is_valid() and not conflict:
        values = changing.changed_values(changing.piece_from(held, month), form.instance)
        try:
            return _store(request, site, held, month, values, form.instance.adjustments)
        except saving.Refused as refusal:
            form.add_faults(refusal.faults[0])
    return render(request, "sites/change.html", context | {"form": form, "own": held, "conflict": conflict})


def work_status(request: UserRequest, pk: int) -> HttpResponse:
    """Halt, resume or finish works from a month on, after asking."""
    site = _site_with_records(request, pk)
    status = request.GET.get("to", "halted")
    if site.model is not Construction or status not in STATUS_TITLES:
        raise Http404
    if "from" not in request.GET:
        return _ask_for_month(request, site)
    try:
        month = changing.read_month(request.GET["from"])
        held = changing.record_holding(site, month)
        if request.method == "POST":
            return _store(request, site, held, month, {"work_status": status})
    except ValidationError as error:
        return _ask_for_month(request, site, error.messages[0])
    except saving.Refused as refusal:
        return _ask_for_month(request, site, " ".join(refusal.faults[0].values()))
    context = {"kind": site.kind, "site": site, "month": month, "status": status, "title": STATUS_TITLES[status]}
    return render(request, "sites/set_work_status.html", context)


@require_POST
def undo(request: UserRequest, pk: int, change_id: int) -> HttpResponse:
    site = _site_with_records(request, pk)
    try:
        undone = taking_back.take_back(site, change_id, request.user)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    else:
        messages.success(request, _("The change from %(month)s has been undone.") % {"month": undone.month})
    return redirect(site)


def _store(
    request: UserRequest,
    site: VisibleSite,
    held: Record,
    month: Period,
    values: changing.Values,
    adjustments: tuple[str, ...] = (),
) -> HttpResponse:
    recorded = changing.record_change(site, held, month, values, request.user, Door.FORM)
    if not recorded.months:
        messages.info(request, _("Nothing differs from what is recorded, so nothing was changed."))
        return redirect(site)
    months = ", ".join(period.label for period in recorded.months)
    messages.success(
        request, _("Changed and submitted: %(months)s. The other months are as before.") % {"months": months}
    )
    for sentence in (*adjustments, *recorded.notes):
        messages.warning(request, sentence)
    return redirect(site)

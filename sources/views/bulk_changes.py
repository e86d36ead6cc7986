"""The pages for bulk edits and for carrying a year forward.

Both act on a filtered list, and store only what was previewed.
"""

import hashlib
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Max, QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from sources import fields, saving
from sources.access import UserRequest
from sources.forms import form_field
from sources.periods import FIRST_YEAR, LAST_YEAR
from sources.records import Door
from sources.review import bulk
from sources.signals import records_previewed
from sources.surveys.base import Survey
from sources.views.lists import filtered

SHOWN = 50
FIXED = ("code", "name", "period", "geometry")  # These tell one record from another.
FACTOR = fields.Quantity(_("Factor to multiply by"), "", positive=True, most=100)


class EditForm(forms.Form):
    operation = forms.ChoiceField(label=_("How"))

    def __init__(self, data: QueryDict | None, entry: fields.Entry):
        super().__init__(data)
        self.entry = entry
        operations = {"set": _("Replace in every record"), "fill": _("Fill in where it is blank")}
        if isinstance(entry, fields.Choices):
            operations["add"] = _("Add to those there")
        if isinstance(entry, fields.Quantity):
            operations["scale"] = _("Multiply by this number")
        operation = self.fields["operation"]
        assert isinstance(operation, forms.ChoiceField)
        operation.choices = list(operations.items())
        self.fields["value"] = value = form_field(entry)
        if data and data.get("operation") == "scale":
            value.read = lambda raw: FACTOR.read(raw or "0")
            value.label = FACTOR.verbose_name
            value.unit = ""
            value.help_text = ""


class CarryForm(forms.Form):
    source = forms.IntegerField(label=_("From year"), min_value=FIRST_YEAR, max_value=LAST_YEAR)
    target = forms.IntegerField(label=_("To year"), min_value=FIRST_YEAR, max_value=LAST_YEAR)
    growth = forms.FloatField(label=_("Growth factor"), initial=1, min_value=0.01, max_value=100)
    keep_weather = forms.BooleanField(
        label=_("Keep typed wind, rain and temperature"),
        help_text=_("Untick it to have the new year's weather used."),
        initial=True,
        required=False,
    )


def _listed(request: UserRequest, model: type[Survey]) -> QuerySet[Survey]:
    chosen = filtered(request, model)
    if not chosen.is_valid():
        return chosen.qs.none()
    return chosen.qs.order_by("district__code", "code", "period")


def edit(request: UserRequest, survey: type[Survey]) -> HttpResponse:
    records = _listed(request, survey)
    name = request.GET.get("field", "")
    entries = {key: entry for key, entry in survey.entries().items() if key not in FIXED}
    context = {"entries": entries, "field": name, "count": records.count()}
    proposal = None
    if name in entries:
        posted = request.POST if request.method == "POST" else None
        context["form"] = form = EditForm(posted, entries[name])
        if form.is_valid():
            proposal = bulk.edited(records, name, **form.cleaned_data)
    elif name == "status":
        proposal = bulk.submitted(records)
    return _preview(request, survey, proposal, "review/bulk_edit.html", context)


def carry(request: UserRequest, survey: type[Survey]) -> HttpResponse:
    records = _listed(request, survey)
    proposal = None
    last = records.aggregate(year=Max("year"))["year"]
    form = CarryForm(request.POST or None, initial={"source": last, "target": last and last + 1})
    names = ", ".join(str(survey.entries()[name].verbose_name) for name in survey.growing)
    form.fields["growth"].help_text = gettext("1.05 adds a twentieth to: %(fields)s.") % {"fields": names}
    if form.is_valid():
        source, target, growth, keep_weather = form.cleaned_data.values()
        proposal = bulk.carried_forward(records.filter(year=source), target, growth, keep_weather, request.user)
    return _preview(request, survey, proposal, "review/carry.html", {"form": form})


def _preview(
    request: UserRequest, model: type[Survey], proposal: bulk.Proposal | None, template: str, context: dict[str, Any]
) -> HttpResponse:
    """Show a proposal, or store it if the request confirms the digest of this very proposal."""
    context |= {"kind": model.kind, "title": model._meta.verbose_name, "proposal": proposal}
    if not proposal:
        return render(request, template, context)
    records = proposal.records
    contents = [(r.pk, r.revision, r.status, r.district_id, *map(r.shown, r.entries())) for r in records]
    digest = hashlib.sha256(repr(contents).encode()).hexdigest()
    refusal = saving.Refused(saving.find_faults(records, request.user))
    if request.POST.get("confirm") == digest and not refusal.faults:
        try:
            saving.save(records, request.user, Door.BULK)
        except saving.Refused as late:
            refusal = late
        else:
            messages.success(request, gettext("Records stored: %(count)s.") % {"count": len(records)})
            filters = request.GET.copy()
            filters.pop("field", None)
            return redirect(reverse("records", args=[model.kind], query=filters))
    elif "confirm" in request.POST:
        messages.warning(request, gettext("Something has changed since the preview. Look at it again."))
    if records and not refusal.faults:
        for _receiver, sentences in records_previewed.send(model, records=records):
            proposal.notes += sentences or []
    rows = list(zip(records[:SHOWN], proposal.changes, strict=False))
    return render(
        request, template, context | {"rows": rows, "digest": digest, "faults": refusal.lines(records)[:SHOWN]}
    )

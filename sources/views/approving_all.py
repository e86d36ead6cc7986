"""The page that approves all the submitted records of a filter or an import at once."""

from collections import Counter
from collections.abc import Iterator

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from sources import removals
from sources.access import Role, UserRequest, needs_role
from sources.bulk import among
from sources.records import Record
from sources.review import approving_all, tonnes
from sources.text import Label
from sources.views.reviewing import posted_comment, report_decided
from sources.views.submitted import submitted


@needs_role(Role.REVIEWER)
def approve_all(request: UserRequest, survey: type[Record]) -> HttpResponse:
    form, records = submitted(request, survey)
    queue_url = reverse("review-queue", args=[survey.kind], query=request.GET)
    if form.errors:
        return redirect(queue_url)
    if request.method == "POST" and _approve(request, survey, records):
        return redirect(queue_url)
    shown = approving_all.shown_of(records)
    parts = [tonnes.counted(batch) for batch in approving_all.unchanged(survey, shown, request.user)]
    chosen = survey.objects.filter(pk__in=among(shown))
    places = chosen.values_list("district__name", "year", "district__code").annotate(count=Count("pk"))
    counts = [(name, year, count) for name, year, _code, count in places.order_by("-year", "district__code")]
    context = {
        "kind": survey.kind,
        "title": survey.short_name,
        "queue_url": queue_url,
        "filters": list(_described(form)),
        "count": len(shown),
        "shown": approving_all.packed(survey, shown, request.user),
        "totals": tonnes.totals(parts),
        "problems": sum((part.problems for part in parts), Counter[str]()).most_common(5),
        "removal_count": removals.waiting([survey.kind], request.user).filter(record_id__in=among(shown)).count(),
        "places": counts,
        "checked_year": counts[0][1] if counts and survey.is_survey else None,
    }
    return render(request, "review/approve_all.html", context)


def _described(form: forms.Form) -> Iterator[tuple[Label, str]]:
    for field in form:
        if field.value():
            labels = dict(getattr(field.field.widget, "choices", ()))
            yield field.label, str(labels.get(field.value(), field.value())).strip()


def _approve(request: UserRequest, model: type[Record], matching: QuerySet[Record]) -> bool:
    shown = approving_all.unpacked(model, request.POST.get("shown", ""), request.user)
    if not shown:
        messages.warning(request, _("Something has changed since the preview. Look at it again."))
        return False
    try:
        count = approving_all.approve(model, shown, request.user, posted_comment(request))
    except ValidationError as error:
        messages.error(request, " ".join([_("Nothing can be stored while these errors stand:"), *error.messages]))
        return False
    report_decided(request, _("Records approved: %(count)s."), count, len(shown))
    later = matching.exclude(pk__in=among(shown)).count()
    if later:
        messages.warning(request, _("Submitted meanwhile, so left for you to look at: %(count)s.") % {"count": later})
    return True

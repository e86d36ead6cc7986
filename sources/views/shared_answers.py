"""The page on which managers see and delete the answers that imports remember for the whole bureau."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from sources.access import Role, UserRequest, needs_role
from sources.importing import shared_answers
from sources.importing.answer_labels import labels_of
from sources.importing.engine import vocabulary_of
from sources.spreadsheets.resources import resource_for
from sources.text import folded, printable


@needs_role(Role.MANAGER)
def index(request: UserRequest) -> HttpResponse:
    answers = shared_answers.visible_to(request.user).order_by("-saved_at", "-pk")
    if request.method == "POST":
        chosen = request.POST.get("delete", "")
        if chosen.isdecimal() and len(chosen) < 10:
            for answer in answers.filter(pk=int(chosen)):
                shared_answers.forget(answer)
                messages.success(request, _("The answer is forgotten. Records that were imported stay as they are."))
        return redirect(request.get_full_path())
    query = printable(request.GET.get("q", ""))
    page = Paginator(answers.filter(key__contains=folded(query)), 50).get_page(request.GET.get("page"))
    kinds = {one.kind for one in page}
    titles = {kind: resource_for(kind).title for kind in kinds}
    vocabularies = {kind: vocabulary_of(kind) for kind in kinds}
    rows = [(one, titles[one.kind], labels_of(one.key, one.answer, vocabularies[one.kind])) for one in page]
    return render(request, "importing/answers.html", {"page": page, "rows": rows, "query": query})

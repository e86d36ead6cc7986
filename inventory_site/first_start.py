"""This page makes the first administrator of an empty installation."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import BaseUserCreationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from sources.models import Role, User


def setup_code() -> str:
    """Return the code that `serve` prints. It keeps a passer-by on the network from becoming the administrator."""
    return salted_hmac("first-start", "", algorithm="sha256").hexdigest()[:12]


class AdministratorForm(BaseUserCreationForm):
    code = forms.CharField(label=_("Setup code"), help_text=_("The server printed it when it started."))

    class Meta:
        model = User
        fields = ["username"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, instance=User(role=Role.ADMIN), **kwargs)
        self.fields["password1"].help_text = _("At least 8 characters, not digits alone.")
        if settings.LOOPBACK_ONLY:
            del self.fields["code"]

    def clean_code(self) -> str:
        if not constant_time_compare(self.cleaned_data["code"], setup_code()):
            raise forms.ValidationError(_("This is not the code that the server printed."))
        return self.cleaned_data["code"]


@login_not_required
def first_start(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("home")
    form = AdministratorForm(request.POST or None)
    if form.is_valid():
        auth.login(request, form.save(), backend="django.contrib.auth.backends.ModelBackend")
        return redirect("home")
    return render(request, "site/first_start.html", {"form": form})

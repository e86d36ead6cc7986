"""The forms that filter the list of findings and take the reason for accepting one."""

from django import forms
from django.utils.translation import gettext_lazy as _

from reports.checks.findings import SEVERITIES, TITLES, severity_of
from reports.forms import SelectionForm
from sources.surveys import SURVEYS
from sources.text import printable

ALL = ("", _("All"))


class FindingsForm(SelectionForm):
    kind = forms.ChoiceField(
        label=_("Source class"),
        choices=[ALL, *((kind, model.short_name) for kind, model in SURVEYS.items())],
        required=False,
    )
    rule = forms.ChoiceField(label=_("Rule"), choices=[ALL, *TITLES.items()], required=False)
    severity = forms.ChoiceField(label=_("Severity"), choices=[ALL, *SEVERITIES.items()], required=False)
    state = forms.ChoiceField(
        label=_("Status"), choices=[("", _("Not accepted")), ("accepted", _("Accepted"))], required=False
    )
    variant = forms.CharField(required=False)

    def kinds(self) -> list[str]:
        return [kind for kind in SURVEYS if self.cleaned_data["kind"] in ("", kind)]

    def rules(self) -> list[str]:
        chosen, severity = self.cleaned_data["rule"], self.cleaned_data["severity"]
        return [rule for rule in TITLES if chosen in ("", rule) and severity in ("", severity_of(rule))]


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=500)

    def clean_reason(self) -> str:
        reason = printable(self.cleaned_data["reason"])
        if not reason:
            raise forms.ValidationError(_("This is required."))
        return reason

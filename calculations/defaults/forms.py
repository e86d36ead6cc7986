"""The forms that choose whose defaults are edited, and that take the citation of the changes."""

from collections.abc import Mapping

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.defaults.grids import Scope
from calculations.library.forms import CITATION
from calculations.starter.forms import ScopeForm
from sources.access import User
from sources.forms import form_field, own_region_field
from sources.periods import FIRST_YEAR, LAST_YEAR
from sources.regions import RegionTree
from sources.surveys import SURVEYS


class DefaultsScopeForm(forms.Form):
    def __init__(self, query: Mapping[str, object], user: User):
        tree = RegionTree()
        usual = ScopeForm({}, user).data
        first_year = query.get("first_year") or usual["year"]
        region = query.get("region") or usual["region"]
        super().__init__(
            {"region": region, "first_year": first_year, "last_year": query.get("last_year") or first_year}
        )
        self.kind = str(query.get("kind"))
        if self.kind not in SURVEYS:
            self.kind = "road"
        self.fields["region"] = own_region_field(tree, user)
        for name, label in (("first_year", _("First year")), ("last_year", _("Last year"))):
            self.fields[name] = forms.IntegerField(label=label, min_value=FIRST_YEAR, max_value=LAST_YEAR)

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["last_year"] < self.cleaned_data["first_year"]:
            self.add_error("last_year", gettext("The end is before the start."))

    def scope(self) -> Scope:
        return Scope(self.kind, **self.cleaned_data)


class CitationForm(forms.Form):
    citation = form_field(CITATION)

"""The month for which a ledger speaks: how it is checked, asked for, and suggested by a file's name or title."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.forms import Select
from django.utils.datastructures import MultiValueDict
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from sources import fields
from sources.cells.dates import period_key
from sources.filings import SOURCES
from sources.forms import PeriodInput, ReadField
from sources.importing.plan import Plan
from sources.periods import parse_period
from sources.spreadsheets.resources import resource_for
from sources.text import folded, quoted

MONTH = fields.Month(gettext_lazy("Month that the file speaks for"), 20)
_YEAR = r"(?<![0-9])((?:19|20)[0-9]{2})"
_NAMED_MONTH = re.compile(_YEAR + r"年度?([0-9]{1,2}|十[一二]?|[一二三四五六七八九])月(?![-~至到–—])")
_NUMBERED_MONTH = re.compile(_YEAR + r"[-_.]?(0[1-9]|1[0-2])(?:[-_.]?[0-3][0-9])?(?![0-9月])")


def check_kind(kind: str) -> None:
    if kind not in SOURCES:
        message = _("A file of “%(kind)s” cannot hold from a month on. Only the ledgers of sources can: %(kinds)s.")
        kinds = ", ".join(str(resource_for(key).title) for key in SOURCES)
        raise ValidationError(message % {"kind": resource_for(kind).title, "kinds": kinds})


def check(kind: str, plan: Plan) -> None:
    """Refuse a month that the kind of file or the rest of the plan contradicts. It also normalises the month."""
    if not plan.from_month:
        if plan.close_missing:
            raise ValidationError(_("Sites that a file lacks can be closed only from a month. Give the month."))
        return
    check_kind(kind)
    plan.from_month = MONTH.read(plan.from_month)
    given = plan.values.get("period")
    if given and folded(given) not in (plan.from_month, str(parse_period(plan.from_month).year)):
        message = _("The file holds from %(month)s, but its period is given as %(period)s. Leave one of them out.")
        raise ValidationError(message % {"month": plan.from_month, "period": quoted(given)})


def suggested(texts: Iterable[str]) -> list[str]:
    """Return the months that a file's name and titles mention, as keys such as 2024-08."""
    months = []
    for text in texts:
        for pattern in (_NAMED_MONTH, _NUMBERED_MONTH):
            for year, month in pattern.findall(folded(text)):
                try:
                    months.append(MONTH.read(period_key(f"{year}年{month}月")))
                except ValidationError:
                    continue
    return list(dict.fromkeys(months))[:3]


class MonthInput(PeriodInput):
    """A year and a list of months, since Firefox and Safari on a desktop have no input for a month."""

    def __init__(self) -> None:
        super().__init__()
        year, month = self.widgets
        year.attrs["placeholder"] = gettext_lazy("Year")
        year.attrs["aria-label"] = gettext_lazy("The ledger's year")
        month.attrs["aria-label"] = gettext_lazy("The ledger's month")
        assert isinstance(month, Select)
        month.choices = [("", "—"), *((f"-{number:02}", name) for number, name in MONTHS.items())]

    def value_from_datadict(
        self, data: Mapping[str, str], files: MultiValueDict[str, UploadedFile] | None, name: str
    ) -> Any:
        """A year without a month is no answer, so that choosing “—” is enough to take the month back."""
        if not data.get(name) and not data.get(f"{name}_part"):
            return ""
        return super().value_from_datadict(data, files, name)


def month_field() -> ReadField:
    def read(raw: str) -> str:
        if raw.startswith("-"):
            raise ValidationError(_("Give the year too."))
        return MONTH.read(raw)

    help_text = gettext_lazy(
        "A monthly ledger holds from this month until a later ledger or the year's end, and earlier months stay as "
        "they are. Leave it blank if the file is for a whole year, or its rows have periods of their own."
    )
    return ReadField(read, label=MONTH.verbose_name, help_text=help_text, required=False, widget=MonthInput())

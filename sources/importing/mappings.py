"""Remembers how a file was read, for the next file that has the same headings."""

import hashlib
from dataclasses import asdict, replace

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from sources.access import User
from sources.importing.engine import Import
from sources.importing.matching import UNUSED, Match
from sources.importing.models import Mapping
from sources.importing.pairs import ALL_PAIRS
from sources.importing.plan import Plan, column_key
from sources.importing.vocabulary import ERROR_HEADING
from sources.text import folded, in_every_language

# Downloaded weather always becomes a table with the same headings, so these answers would pass to another format.
WEATHER_ANSWERS = ("format", "units", "tp", "element", "zone", "peak")


def _columns(run: Import) -> list[Match]:
    return [m for m in run.converters[0].matches if m.heading not in in_every_language(ERROR_HEADING)]


def _with_unit(match: Match) -> str:
    """A unit that only a title or an answer gave must be in the header of a file that is written."""
    if folded(match.unit) in folded(match.heading):
        return match.heading
    return f"{match.heading} ({match.unit})"


def shape_of(run: Import) -> str:
    return hashlib.sha256("\n".join(sorted(folded(m.heading) for m in _columns(run))).encode()).hexdigest()


def usable_by(user: User | None) -> QuerySet[Mapping]:
    """Return a user's own mappings and the command line's, newest first."""
    mappings = Mapping.objects.order_by("-saved_at")
    if user:
        mappings = mappings.filter(Q(user=user) | Q(user=None))
    return mappings


def remembered(run: Import) -> Mapping | None:
    if not run.converters:
        return None
    return usable_by(run.user).filter(kind=run.kind, shape=shape_of(run)).first()


def named(kind: str, name: str) -> Mapping:
    mapping = usable_by(None).filter(kind=kind, name=name).first()
    if not mapping:
        names = ", ".join(usable_by(None).filter(kind=kind).values_list("name", flat=True)) or "—"
        raise ValidationError(
            _("No mapping is named “%(name)s”. There are: %(names)s.") % {"name": name, "names": names}
        )
    return mapping


def remember(run: Import, name: str) -> None:
    """Save a run's plan, without what belongs to one file: its year, district, cells, rows and leave to replace."""
    # An export writes the period's amount, so that is asked anew. The sites remember what was said of them.
    own = ("cell:", "row:", "sheet", "yearly:", "struck", "month:", "site:", ALL_PAIRS, *WEATHER_ANSWERS)
    answers = {key: answer for key, answer in run.plan.answers.items() if not key.startswith(own) and key[-2:] != ":*"}
    columns = []
    for match in _columns(run):
        if match.taken:
            columns.append([match.heading, match.taken, ""])
            continue
        for heading in (match.heading, _with_unit(match)):
            answers[column_key(heading)] = match.target or UNUSED
        columns.append([_with_unit(match), "" if match.arc_part else match.target, match.unit])
    values = {key: value for key, value in run.plan.values.items() if key not in ("period", "year", "district")}
    words = run.converters[0].words.spellings
    mapping = Mapping(kind=run.kind, name=name, shape=shape_of(run), user=run.user, columns=columns, words=words)
    mapping.plan = asdict(Plan(answers, values, run.plan.datum))
    same = Mapping.objects.filter(kind=run.kind, shape=mapping.shape, user=run.user)
    if not run.user:  # The command line may keep several mappings of one shape, under different names.
        same = same.filter(name=name)
    earlier = same.first()
    if earlier:
        mapping.pk = earlier.pk
        mapping.words = {key: earlier.words.get(key, {}) | words[key] for key in {*earlier.words, *words}}
    mapping.save()


def laid_over(mapping: Mapping, plan: Plan) -> Plan:
    """Return the plan, completed from the mapping wherever it says nothing."""
    saved = Plan(**mapping.plan)
    datum = saved.datum if plan.datum == "wgs84" else plan.datum
    own = plan.own_answers()
    inherited = {key: answer for key, answer in saved.answers.items() if key not in own}
    return replace(plan, answers=inherited | own, inherited=inherited, values=saved.values | plan.values, datum=datum)

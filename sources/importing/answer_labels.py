"""Words a remembered answer for people to read."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from sources import fields
from sources.importing.patterns.land_classes import LEAVE_OUT
from sources.importing.patterns.ticks import HALF_LABELS
from sources.importing.patterns.unfolding import SUM
from sources.importing.plan import BLANK, SKIP
from sources.importing.vocabulary import Vocabulary


class AnswerLabels(NamedTuple):
    about: str  # Such as "Header", or the field that a word stands in.
    text: str
    answer: str


def labels_of(key: str, answer: str, vocabulary: Vocabulary) -> AnswerLabels:
    sort, _colon, text = key.partition(":")
    if sort == "column":
        return AnswerLabels(_("Header"), text, str(vocabulary.labels.get(answer, _("Not used"))))
    if sort == "unit":
        return AnswerLabels(_("Unit"), text, answer)
    if sort != "word":
        return AnswerLabels(_("Header or word"), text, _meaning(answer, vocabulary))
    name, _colon, word = text.partition(":")
    entry = vocabulary.fields.get(name)
    options = {BLANK: _("Treat as blank"), SKIP: _("Leave these rows out")}
    if isinstance(entry, fields.Listed):
        options |= {choice: str(label) for choice, label in entry.options.items()}
    return AnswerLabels(str(vocabulary.labels.get(name, name)), word, options.get(answer, answer))


def _meaning(answer: str, vocabulary: Vocabulary) -> str:
    """Word what a tick or a column for one class counts as."""
    labels = {"yes": _("Yes"), "no": _("No"), LEAVE_OUT: _("Left out"), SUM: _("A sum or a part of other columns")}
    labels |= {half: str(label) for half, label in HALF_LABELS.items()}
    for entry in vocabulary.fields.values():
        if isinstance(entry, fields.Listed):
            labels |= {key: str(label) for key, label in entry.options.items()}
    return labels.get(answer, _("Nothing that counts"))

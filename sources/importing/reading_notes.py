"""Says how a file's headers and words were understood, where that was not from a list."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from sources.importing.answer_labels import labels_of
from sources.importing.converters.base import Converter
from sources.importing.plan import Answers
from sources.importing.vocabulary import Vocabulary
from sources.text import quoted

SHOWN = 12


def notes(converters: Sequence[Converter], vocabulary: Vocabulary, settling: Answers) -> list[str]:
    matches = [match for converter in converters for match in converter.matches]
    labels = vocabulary.labels
    remembered = [labels_of(key, answer, vocabulary) for key, answer in settling.recalled().items()]
    lists = {
        _("Answers remembered from the bureau's earlier imports: %(list)s. Another answer replaces them."): [
            f"{one.text} → {one.answer}" for one in remembered
        ],
        _("Headers read by their parts: %(list)s."): [
            f"{quoted(match.heading)} → {labels[match.target]}" for match in matches if match.by_parts and match.target
        ],
        _("Words read by their parts: %(list)s."): [
            f"{quoted(word)} → {label}" for converter in converters for word, label in converter.words.read.items()
        ],
        _("These reduce no tonnes, since they are not in use or have no efficiency of their own: %(list)s."): [
            quoted(word) for converter in converters for word in converter.words.without_efficiency
        ],
        _("What unused columns may hold, likeliest first: %(list)s."): [
            f"{quoted(match.heading)} → " + " / ".join(f"{labels[key]} ({key})" for key in match.suggested)
            for match in matches
            if match.suggested and not match.doubt
        ],
    }
    return [message % {"list": _listed(items)} for message, items in lists.items() if items]


def _listed(items: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(items))
    text = "; ".join(distinct[:SHOWN])
    if len(distinct) > SHOWN:
        text += f" … ({len(distinct)})"
    return text

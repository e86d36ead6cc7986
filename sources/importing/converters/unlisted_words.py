"""Works out what to propose for a word that is not among a field's choices."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import fields
from sources.importing.parts import likeliest
from sources.importing.plan import AS_READ
from sources.importing.word_reading import FENCE, reader_of, reading
from sources.text import folded

BARE_FENCE = "围挡"  # Its height is asked once, for every phrase that gives none.
FENCES = ["fence_180", "fence_240"]


class Proposal(NamedTuple):
    keys: list[str] | None  # What the word means by its parts, or None if it must be asked about.
    label: str  # The same in words.
    options: dict[str, str]  # The likeliest come first.
    cause: str


def proposal_for(entry: fields.Listed, word: str) -> Proposal:
    labels = {key: str(label) for key, label in entry.options.items()}
    try:
        entry.key_of(word)
    except ValidationError as error:
        cause = error.messages[0]
    else:
        return Proposal(None, "", labels, "")
    keys = reading(entry, word)
    likely = FENCES
    if keys == [FENCE] and folded(word) == BARE_FENCE:
        keys = None
    else:
        parts = {part: key for part, key in reader_of(entry).parts.items() if key in labels}
        likely = likeliest(folded(word), parts | entry.spellings)
    options = {key: labels[key] for key in likely} | labels
    if keys is not None:
        label = " + ".join(dict.fromkeys(_label(entry, key) for key in keys)) or _("Nothing that counts")
        return Proposal(keys, label, {AS_READ: _("As read: %(meaning)s") % {"meaning": label}} | options, cause)
    if likely:
        names = ", ".join(f"{labels[key]} ({key})" for key in likely)
        cause = _("Likeliest: %(choices)s.") % {"choices": names} + " " + cause
    return Proposal(None, "", options, cause)


def _label(entry: fields.Listed, key: str) -> str:
    if key == FENCE:
        return _("A fence of the height that is answered for 围挡")
    whole = reader_of(entry).whole_of(key)
    if whole:
        return _("One half of “%(measure)s”, which counts only with the other") % {"measure": entry.label_of(whole)}
    return entry.label_of(key)

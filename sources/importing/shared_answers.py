"""Remembers answers about headers and words for the whole bureau, one by one.

Answers about districts, rows, cells, sheets, sites and a file's conventions belong to that file, and are never shared.
"""

import hashlib
import re
from collections.abc import Iterator, Sequence

from django.db import transaction
from django.db.models import Q, QuerySet

from sources import fields
from sources.access import User
from sources.bulk import among
from sources.importing.layout import ImportTable
from sources.importing.matching import UNUSED, Match
from sources.importing.models import Mapping, SharedAnswer
from sources.importing.patterns.unfolding import SUM
from sources.importing.plan import AS_READ, BLANK, SKIP, Answers, column_key, unit_key
from sources.importing.vocabulary import Vocabulary
from sources.regions import RegionTree

LONGEST_WORD = 30  # A longer text describes one site.
LONGEST_KEY = 200
OF_PATTERNS = ("tick:", "ticked:", "class:")  # What a ticked column, a tick or a class of land counts as.
SAME_LEDGER = 0.6  # The share of headers that two files have in common, if a bare header has one unit in both.
_CODE = re.compile(r"(value_?)?[0-9.]+|[a-z]")  # Each ledger has its own key to such codes.


class Memory:
    """What the bureau has answered about one kind's files."""

    def __init__(self, kind: str, vocabulary: Vocabulary, settling: Answers):
        self.kind = kind
        self.vocabulary = vocabulary
        self.settling = settling
        self.stored = {one.key: one for one in SharedAnswer.objects.filter(kind=kind)}
        for key, one in self.stored.items():
            if key.startswith(OF_PATTERNS) or (key.startswith("word:") and one.answer in self._word_answers(key)):
                settling.remembered[key] = one.answer

    def _word_answers(self, key: str) -> set[str]:
        """Return the answers about a word that hold in any file. A choice may have been deleted since."""
        _word, name, word = key.split(":", 2)
        entry = self.vocabulary.fields.get(name)
        if len(word) > LONGEST_WORD or _CODE.fullmatch(word):
            return set()
        if isinstance(entry, fields.Listed):
            return set() if word in entry.spellings else {*entry.options, BLANK, SKIP}
        if isinstance(entry, fields.Quantity | fields.Day) and not re.search("[0-9]", word):
            return {BLANK}
        return set()

    def recall_columns(self, table: ImportTable) -> None:
        """Answer for the table's headers as the bureau did, unless the file itself says better."""
        if not self.stored:
            return
        headings = [table.heading(index) for index, parts in enumerate(table.headings) if parts]
        meanings = filter(None, map(self.vocabulary.meaning, table.headings))
        answers = self.settling.plan.answers
        settled = {meaning.targets[0] for meaning in meanings if meaning.exact}
        settled.update(answers.get(column_key(heading), "") for heading in headings)
        names_a_unit = table.stated_units or table.mentioned_units or table.unit_place is not None
        digests = _digests(table)
        for heading in headings:
            column = self.stored.get(column_key(heading))
            if column and column.beside and not _is_same_ledger(column, digests):
                column = None
            if column and (column.answer == UNUSED or column.answer in self.vocabulary.labels):
                self.settling.remembered[column.key] = column.answer
                if column.answer == UNUSED or column.answer not in settled:
                    self.settling.recall(column.key)
            unit = self.stored.get(unit_key(heading))
            if unit and not names_a_unit and _is_same_ledger(unit, digests):
                self.settling.remembered[unit.key] = unit.answer
                self.settling.recall(unit.key)

    def learn(self, table: ImportTable, matches: Sequence[Match], user: User | None) -> None:
        """Keep the answers that the user gave for this file. Call it in the transaction that stores the import."""
        vague = {column_key(match.heading) for match in matches if self._is_vague(table.headings[match.index])}
        for key, answer in (*self._about_columns(table, matches), *self._about_words()):
            earlier = self.stored.get(key)
            if earlier and earlier.answer != answer and key.startswith(("word:", *OF_PATTERNS)):
                forget(earlier)
            if answer is None:
                SharedAnswer.objects.filter(kind=self.kind, key=key).delete()
            elif len(key) <= LONGEST_KEY:
                beside = _digests(table) if key.startswith("unit:") or key in vague else []
                values = {"answer": answer, "beside": beside, "user": user}
                SharedAnswer.objects.update_or_create(kind=self.kind, key=key, defaults=values)

    def _is_vague(self, parts: tuple[str, ...]) -> bool:
        """Say whether a header, such as 面积, means different things in different ledgers."""
        meaning = self.vocabulary.meaning(parts)
        return meaning is not None and len(meaning.targets) > 1

    def _about_columns(self, table: ImportTable, matches: Sequence[Match]) -> Iterator[tuple[str, str | None]]:
        """Yield each key with its answer, or with None if the earlier answer is only withdrawn."""
        own = self.settling.plan.own_answers()
        used = {match.target for match in matches}
        for match in matches:
            parts = table.headings[match.index]
            if match.taken or not parts:
                continue
            key = unit_key(match.heading)
            if key in own and key in self.settling.questions and not (table.stated_units or table.mentioned_units):
                yield key, own[key]
            key = column_key(match.heading)
            meaning = self.vocabulary.meaning(parts)
            if key not in own:
                continue
            if meaning and meaning.exact:  # Our own exports and templates must always be read as they are written.
                continue
            if match.target:
                yield key, match.target
            elif meaning and meaning.by_parts and used.isdisjoint(meaning.targets):
                yield key, UNUSED
            else:  # It may only have lost to another column of this file.
                yield key, None

    def _about_words(self) -> Iterator[tuple[str, str | None]]:
        for key, answer in (self.settling.together | self.settling.plan.own_answers()).items():
            question = self.settling.questions.get(key)
            if key.startswith(OF_PATTERNS) and question and answer in question.options:
                # That a column is a sum, or of no use, follows from the columns beside it.
                is_general = answer not in (SUM, UNUSED) and not _CODE.fullmatch(key.partition(":")[2])
                yield key, answer if is_general else None
            if answer == SKIP and key in self.settling.together and key not in self.settling.plan.answers:
                continue  # Nobody has looked at this word, so it must not cost other files their rows.
            if not key.startswith("word:") or key not in self.settling.questions or key.endswith(":*"):
                continue
            if answer == AS_READ:
                yield key, None
                continue
            entry = self.vocabulary.fields.get(key.split(":")[1])
            if isinstance(entry, fields.Listed) and answer not in (BLANK, SKIP):
                answer = entry.key_of(answer)  # A command may name a choice by its label.
            if answer in self._word_answers(key):
                yield key, answer


def _is_same_ledger(shared: SharedAnswer, digests: list[str]) -> bool:
    common = len(set(shared.beside) & set(digests))
    return common >= SAME_LEDGER * max(len(digests), len(shared.beside))


def _digests(table: ImportTable) -> list[str]:
    keys = {column_key(table.heading(index)) for index, parts in enumerate(table.headings) if parts}
    return sorted(hashlib.sha256(key.encode()).hexdigest()[:8] for key in keys)


@transaction.atomic
def forget(shared: SharedAnswer) -> None:
    """Delete an answer, also from the users' mappings that repeat it. The command's named mappings stay as saved."""
    for mapping in Mapping.objects.filter(kind=shared.kind, user__isnull=False):
        if mapping.plan["answers"].get(shared.key) == shared.answer:
            del mapping.plan["answers"][shared.key]
            Mapping.objects.filter(pk=mapping.pk).update(plan=mapping.plan)
    SharedAnswer.objects.filter(kind=shared.kind, key=shared.key).delete()


def visible_to(manager: User) -> QuerySet[SharedAnswer]:
    """Return all answers but those of users who work only in other districts, whose files the words come from."""
    answers = SharedAnswer.objects.select_related("user")
    scope = manager.scope
    if scope is None:
        return answers
    tree = RegionTree()
    related = scope | {above.pk for region in manager.regions.all() for above in tree.lineage(region.pk)}
    authors = User.objects.filter(Q(regions__in=among(related)) | Q(regions=None))
    return answers.filter(Q(user=None) | Q(user__in=authors))

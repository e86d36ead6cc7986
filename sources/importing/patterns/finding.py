"""Lists the patterns that each kind's tables may follow."""

from sources.importing.layout import ImportTable
from sources.importing.patterns.base import Pattern
from sources.importing.plan import Answers
from sources.importing.vocabulary import Vocabulary

PATTERNS: dict[str, tuple[type[Pattern], ...]] = {}


def patterns_of(kind: str, table: ImportTable, vocabulary: Vocabulary, settling: Answers) -> list[Pattern]:
    """Return a table's patterns, once each has taken its columns."""
    patterns = [pattern(kind, table, vocabulary, settling) for pattern in PATTERNS.get(kind, ())]
    for pattern in patterns:
        pattern.take_columns()
    return patterns

"""Lists the patterns that each kind's tables may follow."""

from sources.importing.layout import ImportTable
from sources.importing.patterns.base import Pattern
from sources.importing.patterns.carriageways import Carriageways
from sources.importing.patterns.crossings import Crossings
from sources.importing.patterns.far_places import FarPlaces
from sources.importing.patterns.land import LandColumn
from sources.importing.patterns.layer_gaps import LayerZeros, ShapelessFeatures
from sources.importing.patterns.piles import PileMethod
from sources.importing.patterns.plane_coordinates import PlaneCoordinates
from sources.importing.patterns.sizes import WorksSizes
from sources.importing.patterns.ticks import Ticks
from sources.importing.patterns.unfolding import Unfolding
from sources.importing.patterns.zones import Zones
from sources.importing.plan import Answers
from sources.importing.vocabulary import Vocabulary
from sources.surveys import SURVEYS

# Every kind that has a location has these before its own, which may need a row's place in degrees.
OF_PLACES: tuple[type[Pattern], ...] = (PlaneCoordinates, LayerZeros, ShapelessFeatures, FarPlaces)
PATTERNS: dict[str, tuple[type[Pattern], ...]] = {
    "soil": (Unfolding, LandColumn, Ticks, Zones, Crossings),
    "road": (Unfolding, Ticks, Zones, Carriageways, Crossings),
    "construction": (Unfolding, Ticks, WorksSizes, Zones),
    "stockpile": (Ticks, PileMethod, Zones),
    "activity": (Zones,),
}


def patterns_of(kind: str, table: ImportTable, vocabulary: Vocabulary, settling: Answers) -> list[Pattern]:
    """Return a table's patterns, once each has taken its columns."""
    classes = PATTERNS.get(kind, ())
    if kind in SURVEYS or kind == "activity":
        classes = OF_PLACES + classes
    patterns = [pattern(kind, table, vocabulary, settling) for pattern in classes]
    for pattern in patterns:
        pattern.take_columns()
    return patterns

"""Lays a bureau's local values over the shipped factors, to find the value in force in a district and year."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from django.utils.translation import gettext as _

from calculations import factors
from calculations.factors import Factor
from calculations.factors.keys import STARTER_MARK, starter_suffix
from calculations.library.models import LocalFactor
from calculations.pollutants import NAMES
from sources.regions import RegionTree
from sources.text import number_text


class Library:
    """Gives each pollutant the local value of the nearest region that has one, or else the shipped value.

    A starter value counts only where neither gives one.
    """

    def __init__(self, tree: RegionTree, local: Iterable[LocalFactor] | None = None):
        self.tree = tree
        self._given = local
        self._found: dict[tuple[str, str, int, int], Factor | None] = {}
        self._by_layers: dict[tuple[str, str, tuple[int, ...]], Factor | None] = {}

    @cached_property
    def _local(self) -> dict[tuple[str, str], list[LocalFactor]]:
        local_factors = self._given
        if local_factors is None:
            local_factors = LocalFactor.objects.select_related("region")
        by_row = defaultdict(list)
        for local in local_factors:
            by_row[local.table, local.row].append(local)
        return dict(by_row)

    @cached_property
    def overlaid(self) -> set[str]:
        """Return the keys of the tables that have a local value."""
        return {table for table, _row in self._local}

    def find(self, table: str, row: str, district_id: int | None, year: int | None) -> Factor | None:
        """Where a table may differ by row, the row's own value counts unless a nearer region has one for all."""
        if not row and factors.tables()[table].has_blank_row:
            row = factors.BLANK_ROW
        own = self._find_row(table, row, district_id, year)
        if not factors.tables()[table].may_differ_by:
            return own
        for_all = self._find_row(table, "all", district_id, year)
        if own and self._depth(own) >= self._depth(for_all):
            return own
        return for_all

    def _depth(self, factor: Factor | None) -> int:
        """Return how far down the tree a factor's region lies. A shipped or starter value lies above all regions."""
        if not isinstance(factor, LocalValue) or factor.is_starter:
            return 0
        return max(len(self.tree.lineage(layer.region_id)) for layer in factor.layers if layer)

    def _find_row(self, table: str, row: str, district_id: int | None, year: int | None) -> Factor | None:
        if (table, row) not in self._local:
            return factors.shipped(table, row)
        assert district_id is not None and year is not None, "A local value is chosen by district and year."
        key = (table, row, district_id, year)
        if key not in self._found:
            layers = self._layers(table, row, district_id, year)
            # The same layers give the same object, so that records can be grouped by their factor.
            same_layers = (table, row, tuple(map(id, layers)))
            if same_layers not in self._by_layers:
                self._by_layers[same_layers] = _layered(table, row, layers)
            self._found[key] = self._by_layers[same_layers]
        return self._found[key]

    def _layers(self, table: str, row: str, district_id: int, year: int) -> Sequence[LocalFactor]:
        in_force = [local for local in self._local[table, row] if local.first_year <= year <= local.last_year]
        own = self.tree.nearest_first({one.region_id: one for one in in_force if not one.is_starter}, district_id)
        if own or factors.shipped(table, row):
            return own
        return self.tree.nearest_first({one.region_id: one for one in in_force if one.is_starter}, district_id)[:1]


def _layered(table_key: str, row: str, layers: Sequence[LocalFactor]) -> Factor | None:
    """Take each value from the first layer that has it, or else from the shipped factor."""
    shipped = factors.shipped(table_key, row)
    table = factors.tables()[table_key]
    size = len(NAMES) if table.by_pollutant else 1
    values = []
    winners = []
    for index in range(size):
        winner = next((layer for layer in layers if layer.values[index] is not None), None)
        if winner:
            values.append(winner.values[index])
        elif shipped:
            values.append(shipped.values[index])
        else:
            return None
        winners.append(winner)
    if not any(winners):
        return shipped
    if layers[0].is_starter:
        return StarterValue(table, row, layers[0])
    return LocalValue(table, row, tuple(values), tuple(winners))


class LocalValue(Factor):
    def __init__(
        self, table: factors.FactorTable, row: str, values: tuple[float, ...], layers: tuple[LocalFactor | None, ...]
    ):
        super().__init__(table, row, values)
        self.layers = layers  # For each value, the local factor that gives it, or None for the shipped one.

    @property
    def key(self) -> str:
        return f"{super().key}/{'+'.join(str(layer.pk) for layer in dict.fromkeys(self.layers) if layer)}"

    @property
    def source(self) -> str:
        by_source = defaultdict(list)
        for name, layer in zip(NAMES, self.layers, strict=False):
            if layer:
                by_source[_("Local value for %(local)s") % {"local": layer}].append(name)
            else:
                by_source[self.table.citation].append(name)
        if len(by_source) == 1:
            return next(iter(by_source))
        return "; ".join(f"{', '.join(names)}: {text}" for text, names in by_source.items())


class StarterValue(LocalValue):
    def __init__(self, table: factors.FactorTable, row: str, adopted: LocalFactor):
        super().__init__(table, row, tuple(adopted.values), (adopted,))
        self.adopted = adopted

    @property
    def is_starter(self) -> bool:
        return True

    @property
    def key(self) -> str:
        if self.adopted.low is None or self.adopted.high is None:
            return super().key
        return super().key + starter_suffix(self.adopted.low, self.adopted.high)

    @property
    def source(self) -> str:
        adopted = self.adopted
        words = {"region": adopted.region, "year": adopted.years, "citation": adopted.citation}
        if adopted.low is None or adopted.high is None:
            return _("Chosen with the starter values for %(region)s %(year)s: %(citation)s") % words
        words |= {"low": number_text(adopted.low), "high": number_text(adopted.high)}
        return _("Starter value for %(region)s %(year)s, range %(low)s–%(high)s: %(citation)s") % words


def by_key(key: str) -> Factor | None:
    """Return the factor that a stored result names by this key."""
    table, row, *local = key.partition(STARTER_MARK)[0].split("/")
    ids = [int(pk) for joined in local for pk in joined.split("+")]
    layers = list(LocalFactor.objects.select_related("region").in_bulk(ids).values())
    if len(layers) > 1:
        tree = RegionTree()
        layers.sort(key=lambda layer: -len(tree.lineage(layer.region_id)))
    return _layered(table, row, layers)

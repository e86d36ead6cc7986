"""Writes a result's tables as CSV and as a workbook."""

from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.pollutants import NAMES, POLLUTANTS
from reports.scenarios.ranking import ranked, verdict
from reports.scenarios.results import (
    CheapestPlan,
    CostAndEffect,
    Remark,
    RuleRow,
    ScenarioResult,
    ScenarioSiteRow,
    ScenarioTonnes,
)
from reports.tables import kind_name
from sources.cells.values import OutputValue
from sources.spreadsheets.csv_files import write_csv
from sources.spreadsheets.workbooks import TONNES_FORMAT, WHOLE, Book, Column, Total

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

TABLES = {
    "rules": gettext_lazy("By rule"),
    "classes": gettext_lazy("By source class"),
    "districts": gettext_lazy("By district"),
    "sources": gettext_lazy("By single source"),
    "proposal": gettext_lazy("Cheapest way to the target"),
}

FlatRow = dict[str, OutputValue]  # A value for each column's key.


def remark_text(remark: Remark) -> str:
    if not remark["records"]:
        return remark["text"]
    text = _("%(warning)s (records: %(count)s)") % {"warning": remark["text"], "count": remark["records"]}
    return " ".join([text, ", ".join(example.get("label", example["code"]) for example in remark["examples"])]).strip()


def _tonnes(key: str, group: str) -> dict[str, Column]:
    columns = zip(POLLUTANTS, NAMES, strict=True)
    return {f"{pollutant}_{key}": Column(name, 12, TONNES_FORMAT, group=f"{group} (t)") for pollutant, name in columns}


def _columns(table: str, pollutant: str) -> dict[str, Column]:
    avoided = _tonnes("avoided_t", _("Avoided"))
    if table in ("classes", "districts"):
        key = {"kind": Column("", 0)} if table == "classes" else {"district": Column(_("Division code"))}
        before, after = _tonnes("base_t", _("Base")), _tonnes("scenario_t", _("With the scenario"))
        return {**key, "name": Column(_("Name"), 22), **before, **avoided, **after}
    costs = {
        "cost_yuan": Column(_("Cost in yuan a year"), 15, WHOLE),
        "yuan_per_t": Column(f"{_('Yuan per tonne')} ({NAMES[POLLUTANTS.index(pollutant)]})", 15, WHOLE),
    }
    if table == "rules":
        return {
            "number": Column(_("Rule"), 6),
            "name": Column(_("Name"), 24, wrap=True),
            "filter": Column(_("Which records"), 26, wrap=True),
            "action": Column(_("Action"), 24, wrap=True),
            "compliance_pct": Column(f"{_('Compliance')} (%)", 12),
            "unit_cost": Column(_("Unit cost"), 34, wrap=True),
            "matched": Column(_("Sites matched"), 10, WHOLE),
            "changed": Column(_("Sites changed"), 10, WHOLE),
            **avoided,
            **costs,
        }
    names = {"name": Column(_("Name"), 26), "code": Column(_("Code"), 15), "kind": Column(_("Source class"), 18)}
    return {**names, "district_name": Column(_("District"), 16), "rules": Column(_("Rules")), **avoided, **costs}


def _rows(result: ScenarioResult, table: str, pollutant: str, by: str) -> Iterator[FlatRow]:
    if table == "classes":
        return map(_flat_comparison, result["classes"])
    if table == "districts":
        return map(_flat_comparison, result["districts"])
    if table == "rules":
        return map(_flat_rule, ranked(result["rules"], pollutant, by))
    if table == "sources":
        return map(_flat_site, ranked(result["sources"], pollutant, by))
    if not result["proposal"]:
        return iter(())
    return map(_flat_site, ranked(result["proposal"]["choices"], pollutant, by))


def _single_values(row: CostAndEffect | ScenarioTonnes | CheapestPlan) -> FlatRow:
    """Return the values that fill one cell as they are, which leaves out the lists."""
    return {key: value for key, value in row.items() if value is None or isinstance(value, (str, int, float))}


def _by_pollutant(key: str, tonnes: list[float]) -> FlatRow:
    return {f"{pollutant}_{key}": amount for pollutant, amount in zip(POLLUTANTS, tonnes, strict=True)}


def _flat_comparison(row: ScenarioTonnes) -> FlatRow:
    return {
        **_single_values(row),
        **_by_pollutant("base_t", row["base_t"]),
        **_by_pollutant("avoided_t", row["avoided_t"]),
        **_by_pollutant("scenario_t", row["scenario_t"]),
    }


def _flat_rule(row: RuleRow) -> FlatRow:
    remarks = " ".join(map(remark_text, row["remarks"]))
    return {**_single_values(row), **_by_pollutant("avoided_t", row["avoided_t"]), "remarks": remarks}


def _flat_site(row: ScenarioSiteRow) -> FlatRow:
    rules = " + ".join(map(str, row["rules"]))
    return {**_single_values(row), **_by_pollutant("avoided_t", row["avoided_t"]), "rules": rules}


def _flat_proposal(proposal: CheapestPlan) -> FlatRow:
    flat = _single_values(proposal)
    if "avoided_t" in proposal:
        flat |= _by_pollutant("avoided_t", proposal["avoided_t"])
    return flat


def write_table_csv(result: ScenarioResult, stream: "SupportsWrite[str]", table: str, pollutant: str, by: str) -> None:
    keys = list(_columns(table, pollutant))
    if table == "rules":
        keys.append("remarks")
    header = [key.replace("yuan_per_t", f"yuan_per_{pollutant}_t") for key in keys]
    write_csv(stream, header, ([row[key] for key in keys] for row in _rows(result, table, pollutant, by)))


def notes(result: ScenarioResult) -> list[str]:
    """Return what a reader of the tables must know."""
    lines = [
        f"{_('Rule')} {rule['number']}: {remark_text(remark)}" for rule in result["rules"] for remark in rule["remarks"]
    ]
    unknown = [str(rule["number"]) for rule in result["rules"] if rule["cost_yuan"] is None]
    if unknown and result["total"]["cost_yuan"] is not None:
        message = _("The total cost leaves out the rules whose cost is not known: %(numbers)s.")
        lines.append(message % {"numbers": ", ".join(unknown)})
    return lines + result["caveats"]


def _cell(row: FlatRow, key: str) -> OutputValue:
    """A workbook is for people, so it has the labels of source classes and regions."""
    if key == "kind":
        return kind_name(str(row[key]))
    if key == "name":
        return row.get("label", row[key])
    return row[key]


def write_workbook(result: ScenarioResult, file: IO[bytes], pollutant: str, by: str) -> None:
    subject = f"{result['place']} {result['year']} · {result['run_at'][:16].replace('T', ' ')}"
    if result["approved_only"]:
        subject += f" · {_('Approved records only')}"
    proposal = result["proposal"]
    with Book(file) as book:
        for table, title in TABLES.items():
            titles = [f"{result['scenario']['name']} · {title}", subject]
            if table != "proposal":
                sums = _flat_comparison(result["total"])
            elif proposal:
                sums = _flat_proposal(proposal)
                name = NAMES[POLLUTANTS.index(result["pollutant"])]
                titles.append(f"{_('Target')}: {name} {proposal['target_t']:,.2f} t. {verdict(result)}")
            else:
                continue
            columns = {key: column for key, column in _columns(table, pollutant).items() if column.width}
            rows = ([_cell(row, key) for key in columns] for row in _rows(result, table, pollutant, by))
            sheet = book.table(title, list(columns.values()), rows, titles=titles)
            sums |= {"name": _("Total"), "rules": ""}
            if table == "sources" and any(row["cost_yuan"] is None for row in result["sources"]):
                sums["cost_yuan"] = None
            sheet.add(Total(sums.get(key) for key in columns))
            if table == "rules":
                for note in notes(result):
                    sheet.paragraph(note)

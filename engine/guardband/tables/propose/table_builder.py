"""Building a `Table` and its account: running each step that finds columns, rows and doubts."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from operator import itemgetter

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Place, Problem
from guardband.core.quantities.fields import NUMERIC_FIELDS, POINT_FIELDS
from guardband.tables.account import Account, Column, Expected, Remarks
from guardband.tables.formats.grid import column_letter
from guardband.tables.headers import FIELDS, FURTHER_FIELDS, columns_called, key_of, listed, position, read_header
from guardband.tables.layout import Layout
from guardband.tables.propose.body import Body
from guardband.tables.propose.calibration_columns import find_calibration, gives_corrections
from guardband.tables.propose.column_contents import judge_contents
from guardband.tables.propose.columns import LIMIT_FIELDS, Columns, Use, by_headers, flag_columns, take_sides
from guardband.tables.propose.doubts import doubt_controls, doubt_headers, doubt_names, doubt_remarks
from guardband.tables.propose.row_filters import Filter, filled_down
from guardband.tables.propose.sample_columns import find_instrument, find_sample, named_once
from guardband.tables.propose.summary_rows import Totals, names_summary
from guardband.tables.propose.survey import Survey, repeats_in, settle_number_cells, survey
from guardband.tables.propose.table_outline import Outline
from guardband.tables.propose.unit_columns import find_unit
from guardband.tables.propose.unpivot import Unpivot
from guardband.tables.read.flags import FLAG_FIELDS, SIDES, meanings
from guardband.tables.read.result_reader import ResultReader
from guardband.tables.table import Blocks, Table


class TableBuilder:
    """Takes a table's outline through the steps that give its fields, its rows and its account."""

    def __init__(self, outline: Outline, expected: Expected, findings: Remarks) -> None:
        self.outline, self.expected, self.findings, self.unpivot = outline, expected, findings, outline.unpivot
        self.place = Place(outline.name, outline.heading.row)
        self.added = self.unpivot.added if self.unpivot else []
        self.beside = self.unpivot.used if self.unpivot else set()
        self.columns = Columns(
            list(outline.headers), outline.first_rows, outline.heading.layout, expected, findings, self.place
        )
        self.columns.given = frozenset(self.added)
        self.judged = self._find_fields()
        self.body = self._body()
        self.filter = Filter(self.columns.layout, [*outline.headers, *self.added], self.place)

    def _find_fields(self) -> str:
        """By the headers and the first rows. Returns what a calibration table's results are."""
        columns = self.columns
        by_headers(columns, self.beside)
        if self.expected.anchor != "result":
            if not columns.found.keys() & LIMIT_FIELDS:
                columns.take_one("limit", columns.likely("permissible_error", "tolerance"))
            take_sides(columns)
            return ""
        judged = "" if self.unpivot else find_calibration(columns)
        if judged:
            find_instrument(columns)
        find_sample(columns, list(self.outline.titles.values()), wide=columns.layout.shape == "wide")
        if not columns.layout.fill_down and not self.unpivot and (once := named_once(columns)):
            columns.layout = replace(columns.layout, fill_down=tuple(map(columns.key, once)))
            self.findings.doubts.append(Message("reading.sample_filled", header=columns.key(once[0])))
        return judged

    def _body(self) -> Body:
        outline, found = self.outline, self.columns.found
        wanted = ("result",) if self.expected.anchor == "result" else ("limit", "upper", "lower", "parameter")
        values = [at for name in wanted for at in found.get(name, ())][: 3 if found.keys() & LIMIT_FIELDS else 1]
        values = [at for at in values if at != self.columns.at("parameter")] or values
        totals = Totals(self.columns)
        return Body(
            outline=outline,
            values=[group.at for group in self.unpivot.groups] if self.unpivot else values or [0],
            parameter=None if self.unpivot else self.columns.at("parameter"),
            aside=self.unpivot.aside if self.unpivot else totals.aside,
            restated=totals.restated,
        )

    def _blocks(self, dittos: set[int]) -> Blocks:
        headers, body, unpivot = self.outline.headers, self.body, self.unpivot
        blanks = {position(headers, header, self.place) for header in self.columns.layout.fill_down}
        filled = {at for at in dittos | blanks if at < len(headers)}
        blocks: Blocks = (lambda: body.blocks(len(body.values))) if unpivot else body.blocks
        blocks = filled_down(blocks, filled, blanks) if filled else blocks
        if unpivot:
            unpivot.fall_back_on({name: found[0] for name, found in self.columns.found.items()})
            blocks = unpivot.applied_to(blocks)
        return self.filter.applied_to(blocks) if self.filter.tests else blocks

    def _fill(self, table: Table) -> None:
        """Gives the table the fields that have been found so far."""
        columns, width = self.columns, len(self.outline.headers)
        found = {name: ats for name, ats in columns.found.items() if ats and name not in FLAG_FIELDS}
        added = {name: width + at for at, name in enumerate(self.added)}
        found |= {name: [at] for name, at in added.items() if name not in FLAG_FIELDS}
        table.headers = [*("" if at in self.beside else text for at, text in enumerate(columns.headers)), *self.added]
        table.columns = {name: ats[0] for name, ats in found.items()}
        table.sample_columns, table.flags = tuple(found.get("sample", ())), flag_columns(columns)
        table.flags += tuple((name, at) for name, at in added.items() if name in FLAG_FIELDS)
        table.carried = frozenset(columns.carried if self.expected.anchor == "result" else ())
        figures = (*NUMERIC_FIELDS, *POINT_FIELDS, "detection_limit")
        hints = {
            name: read_header(table.headers[at]) for name, at in table.columns.items() if name in figures and at < width
        }
        table.hints = hints | (self.unpivot.hints if self.unpivot else {})
        table.layout = columns.layout

    def _key(self, table: Table) -> list[int]:
        """The columns in which no two results should agree. A place that is sampled on two days gives two samples."""
        parameter = table.columns.get("parameter")
        if self.judged or parameter is None or not self.columns.has("sample") or self.expected.anchor != "result":
            return []
        asked = [at for header in self.expected.headers for at in columns_called(table.headers, header)]
        dates = [at for name, at in table.columns.items() if name == "date"]
        return [parameter, *(table.sample_columns or [parameter]), *dates, *asked]

    def table(self) -> Table:
        grid = self.outline.heading.top.grid
        table = Table(self.outline.name, [], {}, self._blocks(set()), separator=grid.separator, sheet=grid.sheet)
        table.calibration, table.judged = bool(self.judged), self.judged
        table.negated = self.judged == "error" and gives_corrections(self.columns)
        self._fill(table)
        flagged = [at for _, at in flag_columns(self.columns)]
        watched = {
            *self.columns.free,
            *flagged,
            *self.columns.found.get("sample", ()),
            *self.columns.closed - self.beside,
        }
        seen = survey(table, watched, self._key(table))
        names = (name for at in table.sample_columns if at in seen.profiles for name in seen.profiles[at].values)
        # Only a file that has such rows pays for looking at every row.
        if (has_summaries := self.body.parameter is not None and any(map(names_summary, names))) or seen.dittos:
            self.body = replace(self.body, parameter=None) if has_summaries else self.body
            table.blocks = self._blocks(seen.dittos)
            seen = survey(table, watched, self._key(table))
        uses = self._judge_contents(table, seen)
        settle_number_cells(table)
        self._find_repeats(table, seen)
        self._tell(table, seen)
        table.notices, table.doubts, table.account = self.findings.notices, self.findings.doubts, self._account(uses)
        return table

    def _judge_contents(self, table: Table, seen: Survey) -> dict[int, Use]:
        columns = self.columns
        for at, profile in seen.profiles.items():
            if profile.values and not columns.headers[at]:
                columns.headers[at] = f"#{column_letter(at)}"
        uses = judge_contents(columns, seen.profiles)
        if not any("unit" in use.fields for use in uses.values()):
            find_unit(columns, self._remarks().values())
        self._fill(table)
        # A value by which the layout chooses its rows is one that the user wants judged.
        chosen = [value for values in columns.layout.only.values() for value in values]
        wanted = {value: "harmless" for value in chosen if not meanings(value, "flag") & {*SIDES, "withdrawn"}}
        table.layout = replace(table.layout, qualifiers={**wanted, **table.layout.qualifiers})
        table.unclear = {
            at: (partial(seen.profiles[at].may_be_among, frozenset(use.values)), use.fields)
            for at, use in uses.items()
            if use.how == "errors"
        }
        table.struck = seen.struck
        table.has_units = "unit" in table.columns or any(
            use.fields == ("unit",) and use.values for use in uses.values()
        )
        return uses

    def _remarks(self) -> dict[int, list[str]]:
        return self.outline.titles | {number: cells for number, (_, cells) in self.body.skipped.items()}

    def _find_repeats(self, table: Table, seen: Survey) -> None:
        """A result that takes the place of a withdrawn one is no second result."""
        if not seen.may_repeat or "result" not in table.columns:
            return
        key, is_marked = itemgetter(*self._key(table)), table.flags or table.struck or "qualifier" in table.columns
        repeated = repeats_in(table, key, ResultReader(table).stands if is_marked else None)
        table.is_repeated = (lambda cells: key(cells) in repeated) if repeated else None

    def _tell(self, table: Table, seen: Survey) -> None:
        columns, findings = self.columns, self.findings
        if self.outline.heading.guessed:
            findings.doubts.insert(
                0, Message("reading.shape_guessed", shape=Message(f"account.shape_{columns.layout.shape}"))
            )
        tell_of_rows(self.outline, self.body, self.filter, findings)
        doubt_headers(columns, table.hints)
        doubt_remarks(columns, self._remarks())
        doubt_controls(columns, seen.profiles)
        if self.unpivot and self.unpivot.wide.crosstab:
            doubt_names(columns, "sample", [group.name for group in self.unpivot.groups])
        if seen.nines and fold(seen.nines) not in columns.layout.words:
            findings.doubts.append(Message("reading.nines", text=seen.nines))
        if self.expected.anchor == "result" and columns.is_open("sample") and not self.judged:
            findings.doubts.append(Message("reading.no_sample"))
        if problem := self._missing(table):
            findings.problems.append(Problem(problem, self.place))

    def _missing(self, table: Table) -> Message | None:
        """Every field that the job cannot do without, in one message."""
        expected, has = self.expected, self.columns.has
        missing = [] if expected.anchor in table.columns else [expected.anchor]
        if expected.anchor == "result" and not any(map(has, LIMIT_FIELDS)):
            missing += ["limit"] if not expected.parameters else ["parameter"] * (not has("parameter"))
        headers = listed(self.outline.headers)
        if missing == ["limit"]:
            return Message("reading.no_limits", headers=headers)
        options = " ".join(f"--column {name}=…" for name in missing)
        if missing:
            other = Message("reading.or_match_names" if expected.parameters else "reading.or_give_limits")
            return Message(
                "reading.column_missing", field=listed(missing), headers=headers, options=options, other=other
            )
        return None if table.count or expected.anchor != "result" else Message("reading.no_rows")

    def _account(self, uses: dict[int, Use]) -> Account:
        outline, heading = self.outline, self.outline.heading
        left_out = dict.fromkeys(outline.titles, "title") | outline.header_rows
        left_out |= {number: reason for number, (reason, _) in self.body.skipped.items()}
        left_out |= {} if self.unpivot else dict.fromkeys(self.filter.first, "filtered")
        return Account(
            shape=self.columns.layout.shape,
            sheet=heading.top.grid.sheet,
            sheets=(),
            header_row=heading.row,
            top=heading.top.raw,
            columns=columns_described(self.columns, self.unpivot, uses),
            left_out=dict(sorted(left_out.items())),
            layout=layout_found(outline, self.columns, self.judged, uses),
            problems=tuple(self.findings.problems),
        )


_MOST_LISTED = 20
_EXAMPLES = 3


def columns_described(columns: Columns, unpivot: Unpivot | None, uses: Mapping[int, Use]) -> tuple[Column, ...]:
    """Those that have a header or a value."""
    roles = {
        at: ("unclear", "".join(use.fields[:1]), "") for at, use in uses.items() if use.how not in ("field", "carried")
    }
    for name in sorted(columns.found, key=lambda name: name != "result"):
        roles |= dict.fromkeys(columns.found[name], ("field", name, ""))
    for group in unpivot.groups if unpivot else ():
        roles |= {at: ("field", name, group.name) for name, at in group.partners.items()}
        roles[group.at] = ("results", "result", group.name)
    described = []
    for at, header in enumerate(columns.headers):
        examples = tuple(dict.fromkeys(columns.cells(at)))[:_EXAMPLES]
        if header or examples:
            role, field, owner = roles.get(at, ("carried", "", ""))
            described.append(Column(at, header, columns.key(at), role, field, owner, examples))
    return tuple(described)


def layout_found(outline: Outline, columns: Columns, judged: str, uses: Mapping[int, Use]) -> Layout:
    """The layout that was given, with every guess written into it. What is not understood stays unsaid."""
    heading, given, unpivot = outline.heading, outline.heading.layout, outline.unpivot
    beside = unpivot.used if unpivot else set()
    named = {name: tuple(key_of(outline.headers, at) for at in found) for name, found in columns.found.items()}
    named = {name: named[name] for name in (*FIELDS, *FURTHER_FIELDS) if named.get(name)}
    if judged in ("difference", "reading"):
        del named["result"]
    if columns.is_open("sample") and not any("sample" in use.fields for use in uses.values()):
        named["sample"] = ()
    row = heading.row if unpivot else min(outline.header_rows)
    # A crosstab's samples differ from file to file, and may be more or fewer.
    headers = [text for at, text in enumerate(heading.top.rows[row]) if given.shape != "crosstab" or at not in beside]
    return replace(
        columns.layout,
        headers=tuple(filter(None, headers)),
        header_row=row,
        columns={**given.columns, **named},
        constants=given.constants,
    )


def tell_of_rows(outline: Outline, body: Body, chosen: Filter, findings: Remarks) -> None:
    """No row that may hold a result is passed over in silence."""
    is_given = outline.heading.layout.header_row and not outline.heading.guessed
    with_figures = [number for number, cells in outline.titles.items() if sum(cell[:1].isdigit() for cell in cells) > 1]
    numbering = [number for number, kind in outline.header_rows.items() if kind == "numbering"]
    used = outline.unpivot.numbers.values() if outline.unpivot else ()
    if skipped := sorted({*body.skipped, *numbering, *([] if is_given else with_figures)}.difference(used)):
        rows = [*skipped[:_MOST_LISTED], *["…"] * (len(skipped) > _MOST_LISTED)]
        findings.notices.append(Message("reading.rows_skipped", rows=rows))
    if chosen.dropped:
        findings.notices.append(Message("reading.rows_filtered", count=chosen.dropped))

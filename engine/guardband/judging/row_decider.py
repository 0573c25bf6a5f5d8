"""Deciding the rows of a table, one at a time."""

from functools import partial

from guardband.base.problems import Unreadable
from guardband.judging.basis import Source
from guardband.judging.criteria import Criteria
from guardband.judging.decider import Decider, Origin, judge_by
from guardband.judging.decision import Decision, Trace
from guardband.tables.formats.grid import column_letter
from guardband.tables.read.result_reader import ResultReader
from guardband.tables.table import Row, Table


class RowDecider(Decider):
    """Reads each row of one table as a result, and decides it."""

    def __init__(self, criteria: Criteria, table: Table) -> None:
        header = table.headers[table.columns["result"]]
        source = Source(
            is_file=True,
            has_units=table.has_units,
            has_dates="date" in table.columns,
            date_order=table.layout.date_order,
            result_header="" if header == "result" else header,
        )
        super().__init__(criteria, source)
        self.reader = ResultReader(table, criteria.headers, dated=criteria.is_dated, method=bool(criteria.methods))

    def decide(self, row: Row) -> Decision:
        origin, basis = Origin(row.number, _letter(row.column), *self.reader.labels(row)), None
        try:
            result = self.reader.result(row)
            basis, measurement, notes = self.measure(result, origin)
            working = judge_by(basis, measurement, notes, result.withheld)
        except Unreadable as error:
            message, column = self.reader.located(row, error)
            origin = origin._replace(column=_letter(column))
            return self.unreadable(origin, error.message.code, message, partial(self.reader.typed, row), basis)
        return self.decision(origin, Trace(basis, working, row), self.word(basis, working))


def _letter(column: int | None) -> str | None:
    return None if column is None else column_letter(column)

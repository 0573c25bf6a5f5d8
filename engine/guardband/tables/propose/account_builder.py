"""The account of a proposal: what each column and row was taken for, and the layout to save for such files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from guardband.base.messages import Message
from guardband.tables.account import DOUBT, NOTICE, PROBLEM, Account, Column, Remark, remark
from guardband.tables.file_layout import FileLayout
from guardband.tables.headers import FIELDS, FLAG_FIELDS, FURTHER_FIELDS, listed
from guardband.tables.layout import Layout
from guardband.tables.propose.columns import LAYOUT, LIKELY_HEADER, POSITION, Columns
from guardband.tables.propose.first_rows import is_date
from guardband.tables.propose.header_words import read_header
from guardband.tables.propose.proposer import Proposal
from guardband.tables.read.unpivot import used_columns
from guardband.tables.table import Table

_EXAMPLES = 3


def account_of(proposal: Proposal, table: Table, sheets: Sequence[str], remarks: Sequence[Remark]) -> Account:
    """`remarks` are those on the file as a whole."""
    outline, heading, columns = proposal.outline, proposal.outline.heading, proposal.columns
    left_out = dict.fromkeys(outline.titles, "title") | outline.header_rows
    left_out |= {number: reason for number, (reason, _) in proposal.skipped.items()}
    left_out |= {} if outline.across else dict.fromkeys(table.filtered, "filtered")
    shape = remark(DOUBT, "shape_guessed", shape=Message(f"account.shape_{columns.layout.shape}"))
    told = [*[shape] * heading.guessed, *remarks, *columns.remarks]
    told += [remark(NOTICE, "rows_filtered", count=table.filtered_count)] if table.filtered_count else []
    return Account(
        shape=columns.layout.shape,
        sheet=heading.top.grid.sheet,
        sheets=tuple(sheets),
        place=columns.place,
        top=heading.top.raw,
        columns=tuple(_described(proposal)),
        left_out=dict(sorted(left_out.items())),
        layout=_to_save(proposal),
        remarks=(*told, *_missing(proposal, table)),
    )


def _missing(proposal: Proposal, table: Table) -> Iterator[Remark]:
    """Every field that the job cannot do without, in one message."""
    columns, expected, headers = proposal.columns, proposal.columns.expected, listed(proposal.outline.headers)
    missing = [] if expected.anchor in table.columns else [expected.anchor]
    if columns.of_results and not columns.has_limit:
        missing += ["limit"] if not expected.parameters else ["parameter"] * (not columns.has("parameter"))
    if missing == ["limit"]:
        yield remark(PROBLEM, "no_limits", headers=headers)
    elif missing:
        options = " ".join(f"--column {name}=…" for name in missing)
        other = Message("reading.or_match_names" if expected.parameters else "reading.or_give_limits")
        yield remark(PROBLEM, "column_missing", field=listed(missing), headers=headers, options=options, other=other)
    elif columns.of_results and not table.count:
        yield remark(PROBLEM, "no_rows")


def _described(proposal: Proposal) -> Iterator[Column]:
    """The columns that have a header or a value."""
    columns, across = proposal.columns, proposal.outline.across
    roles = dict.fromkeys(columns.closed | columns.carried, ("carried", "", "", LAYOUT))
    for at, guess in proposal.guesses.items():
        if guess.how not in ("field", "carried"):
            roles[at] = ("unclear", "".join(guess.fields[:1]), "", guess.rests_on)
    for name, at, rests_on, _ in sorted(columns.taken, key=lambda each: each.field != "result"):
        roles[at] = ("field", name, "", rests_on)
    for group in across.groups if across else ():
        assert across is not None
        roles |= {at: ("field", name, group.name, POSITION) for name, at in group.partners.items()}
        roles[group.at] = (
            "results",
            "result",
            group.name,
            across.rests_on(group, guessed=proposal.outline.heading.guessed),
        )
    for at, header in enumerate(columns.headers):
        examples = tuple(dict.fromkeys(columns.cells(at)))[:_EXAMPLES]
        if header or examples:
            role, field, owner, rests_on = roles.get(at, ("carried", "", "", ""))
            yield Column(at, header, columns.key(at), role, field, owner, examples, rests_on)


def _to_save(proposal: Proposal) -> Layout:
    """The layout less all that is true of this file alone. What is not understood stays unsaid, and so a doubt."""
    outline, columns, layout = proposal.outline, _with_empty_fields(proposal), proposal.layout
    heading, given = outline.heading, outline.heading.layout
    named = {
        name: tuple(map(columns.key, columns.found[name]))
        for name in (*FIELDS, *FURTHER_FIELDS)
        if name in columns.found
    }
    if layout.judged in ("difference", "reading"):
        named.pop("result", None)
    if columns.is_open("sample") and not any("sample" in guess.fields for guess in proposal.guesses.values()):
        named["sample"] = ()
    is_filled = {at for at in columns.unused if columns.headers[at]}
    carried = [at for at in sorted(is_filled) if at in columns.carried or proposal.guesses[at].how == "carried"]
    row = heading.row if outline.across else min(outline.header_rows)
    # A crosstab's samples differ from file to file, and may be more or fewer.
    samples = used_columns(layout.file) if layout.shape == "crosstab" else ()
    return replace(
        layout,
        headers=tuple(text for at, text in enumerate(heading.top.rows[row]) if text and at not in samples),
        header_row=row,
        columns={**given.columns, **named},
        carried=tuple(map(columns.key, carried)),
        # Without limits in the table, it is each job's specification that tells what they bound.
        judged=layout.judged if columns.has_limit else given.judged,
        constants=given.constants,
        qualifiers=given.qualifiers,
        header_meanings={
            name: said
            for name, said in layout.header_meanings.items()
            if name in (*columns.headers, *layout.file.labels.values(), *given.header_meanings)
        },
        file=FileLayout(),
    )


def _with_empty_fields(proposal: Proposal) -> Columns:
    """A column of flags or dates that says nothing in this file may well do so in the next."""
    columns = proposal.columns
    for at in columns.free:
        said = read_header(columns.headers[at])
        is_date_column = (
            said.likely == "date" and columns.likely("date") == [at] and all(map(is_date, columns.cells(at)))
        )
        name = said.likely if said.likely in (*FLAG_FIELDS, "direction", "basis") or is_date_column else ""
        name = "basis" if said.likely == "some_basis" else name
        is_plain = proposal.guesses[at].how == "carried" and (
            name in ("remark", "date") or not proposal.profiles[at].values
        )
        if name and is_plain and columns.may_take(name) and columns.of_results:
            columns = columns.taking(name, [at], LIKELY_HEADER)
    return columns

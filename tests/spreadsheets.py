"""Workbooks made on the spot, in every format.

Each writer takes `{title: rows}`, ranges such as "A1:B1" that are `merged` in every sheet, and the titles of `hidden`
sheets. A cell is a value, or a value and its number format. A value may be `Styled`, or a list of such pieces of text.
"""

import io
import re
import zipfile
from datetime import datetime
from html import escape
from typing import NamedTuple

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.utils import range_boundaries


class Styled(NamedTuple):
    value: object
    struck: bool = False
    raised: bool = False
    font: str = "Arial"


class Cell(NamedTuple):
    """`runs` are the pieces of a text in several styles; `down` and `across` count the cells that it takes."""

    row: int
    column: int
    look: Styled
    runs: list[Styled]
    number_format: str
    down: int
    across: int


def _styled(value):
    return value if isinstance(value, Styled) else Styled(value)


def _cells(rows, merged):
    """Without the cells that a merged one covers."""
    ranges = [[bound - 1 for bound in range_boundaries(cells)] for cells in merged]
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            value, number_format = cell if type(cell) is tuple else (cell, "General")
            around = (each for each in ranges if each[0] <= column <= each[2] and each[1] <= row <= each[3])
            left, top, right, bottom = next(around, (column, row, column, row))
            runs = list(map(_styled, value)) if type(value) is list else []
            if isinstance(value, datetime) and number_format == "General":
                number_format = "yyyy-mm-dd"
            if (left, top) == (column, row):
                look = _styled("" if runs else value)
                yield Cell(row, column, look, runs, number_format, bottom - top + 1, right - left + 1)


def _by_row(rows, merged):
    found = [[] for _ in rows]
    for cell in _cells(rows, merged):
        found[cell.row].append(cell)
    return found


def _is_number(value):
    return type(value) in (int, float)


def _saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def packed(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unpacked(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(sheets, merged=(), hidden=()):
    def font(look):
        return {"strike": look.struck, "vertAlign": "superscript" if look.raised else None}

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for cell in _cells(rows, merged):
            runs = [TextBlock(InlineFont(rFont=run.font, **font(run)), run.value) for run in cell.runs]
            made = sheet.cell(cell.row + 1, cell.column + 1, CellRichText(runs) if runs else cell.look.value)
            made.number_format, made.font = cell.number_format, Font(name=cell.look.font, **font(cell.look))
        for cells in merged:
            sheet.merge_cells(cells)
    return _saved(book)


def strict(sheets, merged=(), hidden=()):
    usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/(main|relationships)"
    members = unpacked(xlsx(sheets, merged, hidden))
    return packed({name: re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/\2", part) for name, part in members.items()})


def xls(sheets, merged=(), hidden=()):
    def font(look):
        made = xlwt.Font()
        made.name, made.struck_out, made.escapement = look.font, look.struck, int(look.raised)
        return made

    book = xlwt.Workbook(style_compression=2)
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title in hidden)
        for cell in _cells(rows, merged):
            style = xlwt.XFStyle()
            style.num_format_str, style.font = cell.number_format, font(cell.look)
            if cell.runs:
                sheet.write_rich_text(cell.row, cell.column, [(run.value, font(run)) for run in cell.runs], style)
            else:
                sheet.write(cell.row, cell.column, cell.look.value, style)
            if cell.down * cell.across > 1:
                sheet.merge(cell.row, cell.row + cell.down - 1, cell.column, cell.column + cell.across - 1)
    return _saved(book)


def _marked_up(run, struck, raised, font):
    text = font.format(run.font, escape(str(run.value)))
    text = f"<{raised}>{text}</{raised}>" if run.raised else text
    return f"<{struck}>{text}</{struck}>" if run.struck else text


def spreadsheetml(sheets, merged=(), hidden=()):
    styles, body = [], ""

    def written(cell):
        look, value = cell.look, cell.look.value
        styles.append(
            f'<Style ss:ID="s{len(styles)}"><Font ss:FontName="{look.font}" ss:StrikeThrough="{look.struck:d}"/>'
            f'<NumberFormat ss:Format="{escape(cell.number_format)}"/></Style>'
        )
        kind, text = "Number" if _is_number(value) else "String", escape("" if value is None else str(value))
        if isinstance(value, datetime):
            kind, text = "DateTime", value.isoformat()
        text += "".join(_marked_up(run, "S", "Sup", '<Font html:Face="{}">{}</Font>') for run in cell.runs)
        return (
            f'<Cell ss:Index="{cell.column + 1}" ss:StyleID="s{len(styles) - 1}" ss:MergeDown="{cell.down - 1}" '
            f'ss:MergeAcross="{cell.across - 1}"><Data ss:Type="{kind}">{text}</Data></Cell>'
        )

    for title, rows in sheets.items():
        table = "".join(f"<Row>{''.join(map(written, cells))}</Row>\n" for cells in _by_row(rows, merged))
        options = "<x:WorksheetOptions><x:Visible>SheetHidden</x:Visible></x:WorksheetOptions>" * (title in hidden)
        body += f'<Worksheet ss:Name="{escape(title)}"><Table>{table}</Table>{options}</Worksheet>'
    office = "urn:schemas-microsoft-com:office"
    return (
        f'<?xml version="1.0"?>\n<Workbook xmlns="{office}:spreadsheet" xmlns:ss="{office}:spreadsheet" '
        f'xmlns:x="{office}:excel" xmlns:html="http://www.w3.org/TR/REC-html40">'
        f"<Styles>{''.join(styles)}</Styles>{body}</Workbook>"
    ).encode()


def _plain_format(number_format):
    """The prefix, decimal places and per cent sign of a format such as `"<"0.00`. ODS and HTML take no other."""
    found = re.fullmatch(r'(?:"([^"]*)")?0(?:\.(0+))?(%?)', number_format)
    assert found or number_format in ("General", "yyyy-mm-dd"), number_format
    return found and (found[1] or "", len(found[2] or ""), found[3])


def html(sheets, merged=(), hidden=()):
    """One page with a table for each sheet that is not hidden, as Excel writes it."""

    def written(cell):
        value, stored = cell.look.value, ""
        if _is_number(value):
            stored = f' x:num="{value}"'
            if plain := _plain_format(cell.number_format):
                value = f"{plain[0]}{value * (100 if plain[2] else 1):.{plain[1]}f}{plain[2]}"
        elif isinstance(value, datetime):
            value = value.isoformat(" ").removesuffix(" 00:00:00")
        runs = cell.runs or [cell.look._replace(value="" if value is None else value)]
        text = "".join(_marked_up(run, "s", "sup", '<font face="{}">{}</font>') for run in runs)
        return f'<td rowspan="{cell.down}" colspan="{cell.across}"{stored}>{text}</td>'

    tables = [
        "".join(f"<tr>{''.join(map(written, cells))}</tr>\n" for cells in _by_row(rows, merged))
        for title, rows in sheets.items()
        if title not in hidden
    ]
    body = "".join(f"<table>{table}</table>" for table in tables)
    return f'<html><head><meta charset="utf-8"></head><body>{body}</body></html>'.encode()


def _ods_style(styles, family, look, number_format="General"):
    name, data = f"s{len(styles)}", ""
    if plain := _plain_format(number_format):
        prefix, places, percent = plain
        tag, data = "number:percentage-style" if percent else "number:number-style", f' style:data-style-name="n{name}"'
        styles.append(
            f'<{tag} style:name="n{name}"><number:text>{escape(prefix)}</number:text><number:number '
            f'number:decimal-places="{places}" number:min-integer-digits="1"/><number:text>{percent}</number:text></{tag}>'
        )
    styles.append(
        f'<style:style style:name="{name}" style:family="{family}"{data}><style:text-properties style:font-name="{look.font}" '
        f'style:text-line-through-style="{"solid" if look.struck else "none"}" '
        f'style:text-position="{"super 58%" if look.raised else "0% 100%"}"/></style:style>'
    )
    return name


def _ods_row(styles, cells):
    written, column = "", 0
    for cell in cells:
        value, kind = cell.look.value, '"string"'
        if _is_number(value):
            kind = f'"float" office:value="{value}"'
        elif isinstance(value, datetime):
            kind = f'"date" office:date-value="{value.isoformat()}"'
        text = escape("" if value is None else str(value)) + "".join(
            f'<text:span text:style-name="{_ods_style(styles, "text", run)}">{escape(run.value)}</text:span>'
            for run in cell.runs
        )
        written += "<table:covered-table-cell/>" * (cell.column - column) + (
            f'<table:table-cell table:style-name="{_ods_style(styles, "table-cell", cell.look, cell.number_format)}" '
            f'table:number-rows-spanned="{cell.down}" table:number-columns-spanned="{cell.across}" '
            f"office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"
        )
        column = cell.column + 1
    return f"<table:table-row>{written}</table:table-row>"


def ods_of(tables, styles=""):
    """An ODS file from its XML."""
    prefixes = {"office": "office", "table": "table", "text": "text", "style": "style", "number": "datastyle"}
    names = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for each, name in prefixes.items()
    )
    content = (
        f"<office:document-content {names}><office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    )
    return packed({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def ods(sheets, merged=(), hidden=()):
    styles = [
        '<style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/></style:style>'
    ]
    tables = "".join(
        f'<table:table table:name="{escape(title)}" table:style-name="{"hidden" if title in hidden else "shown"}">'
        f"{''.join(_ods_row(styles, cells) for cells in _by_row(rows, merged))}</table:table>"
        for title, rows in sheets.items()
    )
    return ods_of(tables, "".join(styles))


WRITERS = {writer.__name__: writer for writer in (xlsx, strict, xls, ods, spreadsheetml, html)}

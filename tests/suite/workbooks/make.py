"""Writes the same two sheets in each format. Needs openpyxl, xlwt and odfpy."""

import openpyxl
import xlwt
from odf import number, office, opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

HEADINGS = ["Mode", "Frequency (MHz)", "Power", "Tolerance (dB)", "Duty cycle"]
FORMATS = [None, None, '0.0 "dBm"', '"±"0.0', "0%"]
ROWS = [HEADINGS, ["GFSK", 2402, 4.25, 1.5, 0.5], [None, 2480, "=ROUND(MAX(C2:C2)+1.75,1)", 1.5, 0.5]]


def xlsx():
    book = openpyxl.Workbook()
    sheet, notes = book.active, book.create_sheet("Notes")
    sheet.title, notes.sheet_state = "Powers", "hidden"
    for row in ROWS:
        sheet.append(row)
    for row in sheet["C2:E3"]:
        for cell in row:
            cell.number_format = FORMATS[cell.column - 1]
    sheet.merge_cells("A2:A3")
    notes["A1"], notes["B1"], notes["A4"], notes["A5"] = "old", "unseen", "folded", "=SQRT(4)"
    notes["A1"].font = openpyxl.styles.Font(strike=True)
    notes["C1"] = CellRichText("17", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    notes["D1"] = CellRichText(TextBlock(InlineFont(strike=True), "17"), "18")
    notes["C5"] = "wide & tall"
    notes["C5"].comment = openpyxl.comments.Comment("plus 2 dB", "Example")
    notes["A6"] = -3
    notes.merge_cells("C5:D6")
    notes.column_dimensions["B"].hidden = notes.row_dimensions[4].hidden = True
    book.save("powers.xlsx")


def xls():
    book = xlwt.Workbook()
    sheet, notes = book.add_sheet("Powers"), book.add_sheet("Notes")
    notes.visibility = 1
    for r, row in enumerate(ROWS):
        for c, value in enumerate(row):
            value = xlwt.Formula(value[1:]) if str(value).startswith("=") else value
            if value is not None:
                sheet.write(r, c, value, xlwt.easyxf(num_format_str=FORMATS[c]))
    sheet.merge(1, 2, 0, 0)
    notes.write(0, 0, "old", xlwt.easyxf("font: struck_out on"))
    notes.write(0, 1, "unseen")
    notes.write_rich_text(0, 2, ["17", ("1", xlwt.easyfont("escapement superscript"))])
    notes.write_rich_text(0, 3, [("17", xlwt.easyfont("struck_out on")), ("18", xlwt.Font())])
    notes.write(3, 0, "folded")
    notes.write(4, 0, xlwt.Formula("SQRT(4)"))
    notes.write_merge(4, 5, 2, 3, "wide & tall")
    notes.write(5, 0, -3)
    notes.col(1).hidden = notes.row(3).hidden = True
    book.save("powers.xls")


def ods():
    book = opendocument.OpenDocumentSpreadsheet()

    def node(kind, *children, **attributes):
        element = kind(**attributes)
        for child in children:
            element.addText(child) if isinstance(child, str) else element.addElement(child)
        return element

    def cell(*runs, **attributes):
        return node(table.TableCell, node(text.P, *runs), valuetype="string", **attributes)

    def figure(value, name="plain", kind="float"):
        return table.TableCell(valuetype=kind, value=value, stylename=name)

    for element in [
        node(number.NumberStyle, number.Number(), node(number.Text, " dBm"), name="N1"),
        node(number.NumberStyle, node(number.Text, "±"), number.Number(), name="N2"),
        style.Style(name="dbm", family="table-cell", datastylename="N1"),
        style.Style(name="tolerance", family="table-cell", datastylename="N2"),
        node(style.Style, style.TextProperties(textlinethroughstyle="solid"), name="old", family="table-cell"),
        node(style.Style, style.TextProperties(textlinethroughtype="single"), name="struck", family="text"),
        node(style.Style, style.TextProperties(textposition="super 58%"), name="raised", family="text"),
        node(style.Style, style.TableProperties(display="false"), name="hidden", family="table"),
    ]:
        book.styles.addElement(element)
    row, covered = lambda *cells, **keys: node(table.TableRow, *cells, **keys), table.CoveredTableCell
    rest = lambda: [figure(1.5, "tolerance"), figure(0.5, kind="percentage")]
    worked = table.TableCell(formula="of:=ROUND(MAX([.C2:.C2])+1.75;1)", stylename="dbm")
    wide = cell("wide & tall", numbercolumnsspanned=2, numberrowsspanned=2)
    wide.insertBefore(node(office.Annotation, node(text.P, "plus 2 dB")), wide.firstChild)
    powers = [
        row(*map(cell, HEADINGS)),
        row(cell("GFSK", numberrowsspanned=2), figure(2402), figure(4.25, "dbm"), *rest()),
        row(covered(), figure(2480), worked, *rest()),
        row(table.TableCell(numbercolumnsrepeated=16384), numberrowsrepeated=1048573),
    ]
    notes = [
        table.TableColumn(),
        table.TableColumn(visibility="collapse"),
        row(
            cell("old", stylename="old"),
            cell("unseen"),
            cell("17", node(text.Span, "1", stylename="raised")),
            cell(node(text.Span, "17", stylename="struck"), "18"),
        ),
        row(table.TableCell(), numberrowsrepeated=2),
        row(cell("folded"), visibility="collapse"),
        row(table.TableCell(formula="of:=SQRT(4)"), table.TableCell(), wide, covered()),
        row(figure(-3), node(table.TableCell, text.P(), formula='of:=IF(1>2;1;"")')),
    ]
    book.spreadsheet.addElement(node(table.Table, *powers, name="Powers"))
    book.spreadsheet.addElement(node(table.Table, *notes, name="Notes", stylename="hidden"))
    book.save("powers.ods")


xlsx(), xls(), ods()

"""What the workbook libraries do not report, looked up in a sheet's XML."""

import posixpath
import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import fromstring, iterparse
from zipfile import ZipFile

from wanova.errors import InputError
from wanova.reading.cells import UNCALCULATED
from wanova.reading.limits import check_cells

STRICT = b"//purl.oclc.org/ooxml/"  # in the namespaces of Strict Open XML
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_HIDDEN = re.compile(rb"""\bhidden=["'](?:1|true)""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s([^<>]*\bt=["']e["'][^<>]*)>.*?v>(#[^<]*)""", re.DOTALL)
_ADDRESS = re.compile(rb"""\br=["'](\w+)""")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)"
    rb"\s*(?:<(?:\w+:)?(v|is)\b[^<>]*>([^<]*))?"
)


@dataclass
class Markup:
    """The markup tells a sheet's failed formulas, merged cells and hidden rows."""

    texts: dict[tuple[int, int], str] = field(default_factory=dict)  # by line and column
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first and last line
    hidden: list[int] = field(default_factory=list)  # lines


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _uncalculated(xml: bytes, awaits_calculation: bool) -> list[str]:
    """List the addresses of formulas with no stored value. An empty text is a value."""
    empty, zero, others = [], [], False
    for formula in _FORMULA.finditer(xml) if re.search(rb"[<:]f[ >/]", xml) else ():
        attributes, tag, value = formula.groups()
        found = _ADDRESS.search(attributes)
        if not value and not (tag and re.search(rb"""t=["'](?:str|inlineStr)""", attributes)):
            if not found:
                raise InputError("its formulas have no stored values. Open it, and save it again.")
            empty.append(found[1].decode())
        elif value == b"0" and found:
            zero.append(found[1].decode())
        else:
            others = True
    # Some libraries store 0 for every formula, and ask Excel to calculate on opening.
    return empty + zero if awaits_calculation and not others else empty


def _linked(package: ZipFile, part: str, attribute: str, ending: str) -> str:
    """Find the part of the package that this one links to."""
    folder, name = posixpath.split(part)
    links = fromstring(package.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    link = next(link for link in links if f"/{link.get(attribute)}".endswith(f"/{ending}"))
    return posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")


def xlsx_markup(package: ZipFile, title: str) -> Markup:
    from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

    book_part = _linked(package, "", "Type", "officeDocument")
    book = fromstring(package.read(book_part))
    entry = next(e for e in book.iterfind(".//{*}sheet") if e.get("name") == title)
    link = next(value for name, value in entry.items() if _local(name) == "id")
    xml = package.read(_linked(package, book_part, "Id", link))
    awaits = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    ranges = (range_boundaries(found.decode()) for found in _MERGED.findall(xml))
    markup = Markup(merged=[(left - 1, top, bottom) for left, top, _, bottom in ranges])
    for address in _uncalculated(xml, awaits):
        line, column = coordinate_to_tuple(address)
        markup.texts[line, column - 1] = UNCALCULATED + address
    for attributes, error in _ERROR.findall(xml) if STRICT in xml else ():
        if found := _ADDRESS.search(attributes):  # calamine reads errors as empty cells
            line, column = coordinate_to_tuple(found[1].decode())
            markup.texts[line, column - 1] = error.decode()
    line = 0
    for row in _ROW.finditer(xml) if _HIDDEN.search(xml) else ():
        number = _ADDRESS.search(row[1])
        line = int(number[1]) if number else line + 1
        if _HIDDEN.search(row[1]):
            markup.hidden.append(line)
    return markup


def ods_markup(package: ZipFile) -> dict[str, Markup]:
    """Read each sheet's markup. A cell with an error shows it, but stores nothing or 0."""
    from openpyxl.utils.cell import get_column_letter

    sheets, markup, line = {}, Markup(), 1
    for _, element in iterparse(package.open("content.xml")):
        if (tag := _local(element.tag)) not in ("table", "table-row"):
            continue
        own = {_local(name): value for name, value in element.items()}
        if tag == "table":
            sheets[own["name"]], markup, line = markup, Markup(), 1
            continue
        lines, column = range(line, line + int(own.get("number-rows-repeated", 1))), 0
        for cell in element:
            of_cell = {_local(name): value for name, value in cell.items()}
            columns = range(column, column + int(of_cell.get("number-columns-repeated", 1)))
            shown = "".join(text for part in cell.iterfind("{*}p") for text in part.itertext())
            is_formula, stored = "formula" in of_cell, of_cell.get("value-type")
            if is_formula and not stored and not len(cell):
                markup.texts[line, column] = f"{UNCALCULATED}{get_column_letter(column + 1)}{line}"
            elif stored == "error" or (is_formula and re.match(r"#[^#]|Err:\d", shown)):
                check_cells(len(lines) * len(columns))
                markup.texts |= {(r, c): shown for r in lines for c in columns}
            if (spanned := int(of_cell.get("number-rows-spanned", 1))) > 1:
                markup.merged.append((column, line, line + spanned - 1))
            column = columns.stop
        if own.get("visibility") in ("collapse", "filter"):
            check_cells(len(lines))
            markup.hidden += lines
        line = lines.stop
        element.clear()
    return sheets

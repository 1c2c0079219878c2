"""XLSX: the document's numbers, unrounded, with a sheet for each topic."""

from vecmech.document.blocks import Numbers, Paragraph
from vecmech.document.pages import Document
from vecmech.document.text import plain
from vecmech.document.writers.spreadsheet import Rows, rows_of, workbook
from vecmech.messages import message


def write(document: Document) -> bytes:
    """The last sheet has the title and the paragraphs, since without its warnings a number could mislead."""
    sheets: dict[str, Rows] = {b.name: rows_of(b.columns) for b in document.blocks if isinstance(b, Numbers)}
    notes = dict.fromkeys(plain(block.text) for block in document.blocks if isinstance(block, Paragraph))
    sheets[message("report.about_sheet")] = [[document.title], *([note] for note in notes)]
    return workbook(sheets)

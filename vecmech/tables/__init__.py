"""The one reader of users' tables: CSV, TSV and XLSX."""

from vecmech.tables.table import CellRow, DataColumn, DataTable, read_table

__all__ = ["CellRow", "DataColumn", "DataTable", "read_table"]

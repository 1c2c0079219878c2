"""The explanatory note, the workbook and the drawing sheet of a mechanism."""

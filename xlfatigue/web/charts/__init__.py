"""The main chart of a workbook, read from the file and drawn as SVG."""

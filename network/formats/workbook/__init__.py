"""An installation as a workbook, or as the flat rows of the app's tables."""

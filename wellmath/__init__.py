"""An open workbook for water-well hydraulics."""

__version__ = "0.1.0"

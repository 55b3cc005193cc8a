"""XLSX, XLS and ODS as sheets of cells. python-calamine reads all three, but hides number formats, error values and
the merged cells of an ODS, each of which would give a wrong number silently.
"""

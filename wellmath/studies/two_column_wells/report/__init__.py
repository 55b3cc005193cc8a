"""What the memorandum on two-column wells shows.

`recommendation` writes the first page, and `tables` and `figures` the body. `speed_control` compares the small pumps
with one large pump on a variable-speed drive, and `ledger` gives the values for the comparison with the paper.
"""

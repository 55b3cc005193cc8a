"""`make bench`: speed beside EPANET and beside the stock commands, scaling, and the gap of the pump search."""

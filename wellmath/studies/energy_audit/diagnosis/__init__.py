"""From an operator's readings to the faults of the wells, pumps and pipes."""

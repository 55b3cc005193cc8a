"""An audit that starts from an operator's readings: its inputs, its solution and its results."""

"""Which pumps to run, and how fast: the admissible choice with the least energy per cubic metre."""

"""A well field: its inputs, its hydraulic state, and the checks on that state."""

# The study whose parameter files have the blocks that are declared here.
STUDY_NAME = "well-field"

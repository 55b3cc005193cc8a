"""Interpreting a pumping test: from its readings to the properties of the aquifer."""

# The study whose parameter files have the blocks that are declared here.
STUDY_NAME = "pumping-test"

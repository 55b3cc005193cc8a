"""A well field to and from an EPANET model."""

"""Numerical hydraulics on SI floats, with no files and no printing."""

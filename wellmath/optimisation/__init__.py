"""Choosing which pumps to run, at what speeds, and which equipment to install."""

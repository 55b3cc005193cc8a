"""Solving one case many times over: grids of inputs, and tolerances."""

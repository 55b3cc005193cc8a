"""Groundwater at 10 °C, as Shevelev's tables take it."""

from wellmath.equations.friction import SHEVELEV_VISCOSITY

DENSITY = 1000.0
VISCOSITY = SHEVELEV_VISCOSITY

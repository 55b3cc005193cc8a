"""Interpreting a pumping test: from its readings to the properties of the aquifer.

The modules read in this order:

- `inputs`: the keys of a test's parameter file.
- `clock` and `readings`: its rows as arrays of times, flows and drawdowns.
- `thinning`: the readings that are fitted, without those that wellbore storage affects.
- `models`: the aquifer models. A new model is added there.
- `superposition` and `fitting`: one model fitted by least squares.
- `uncertainty`: a fit's score and confidence intervals.
- `interpretation`: every model fitted, and one selected. The entry point is `interpreted`.
- `forecast`: the conservative model, for long-term forecasts. The entry point is `forecast_aquifer`.
"""

# The study whose parameter files have the blocks that are declared here.
STUDY_NAME = "pumping-test"

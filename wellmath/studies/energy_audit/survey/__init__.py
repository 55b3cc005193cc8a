"""An audit that starts from an operator's readings: its inputs, its solution and its results.

docs/survey.md describes it for users. Read the modules in this order:

1. `inputs`: the parameter file's blocks, such as a reading or a gauge; `consistency` checks them against the field.
2. `results`: what a survey gives.
3. `solution`: the entry point, which calls `diagnosis` and then `planning`.
4. `readings_only`: the same for a survey that has no field.
5. `remarks`: the warnings, and what could not be checked.
6. `blank` and `export`: the empty sheets for the operator, and the field as found saved as a file.
"""

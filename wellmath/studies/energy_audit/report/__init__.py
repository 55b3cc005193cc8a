"""What the memoranda of an energy audit show.

For listed measures, `recommendation` writes the first page, `tables` and `figures` the body, and `ledger` the
comparison with the paper. For a survey, `plan` writes the first page, `survey` the findings, and `survey_measures` the
section on the measures. Both kinds use `actions` for the list of things to do, and `clogging` for the forecasts.
"""

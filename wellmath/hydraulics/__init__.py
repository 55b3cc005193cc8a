"""Numerical hydraulics. Every argument and result is a plain number, or an array, in SI units.

Start with `pipes.Pipe` for head losses, `pumps.PumpCurve` and `pumps.operating_flow` for a pump's operating point, and
`aquifer.theis` for a drawdown in time. `step_test` interprets a step-drawdown test, and `network` solves a whole field.
"""

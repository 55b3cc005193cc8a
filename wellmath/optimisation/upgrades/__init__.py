"""Choosing the best set of changes to the equipment.

`changes` says what a change is, `problem` states a problem, and `choosing` solves it by enumeration or local search.
`field_problem` is the problem of a well field, whose sets of changes `trials` solves in batches, on the networks that
`twins` builds.
"""

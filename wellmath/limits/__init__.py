"""The operating limits of pumps, wells, mains and nodes, which every study checks and every search keeps.

`operating` defines and lists the limits; add a new one there. `limit` has their base classes, `parts` the equipment
that they apply to, and `points` its operating points. `evaluation` turns the list into checks for a study and into
margins for a search.

The other modules hold checks and warnings that do not depend on which pumps run: `protection` (pressure ratings),
`pump_checks` (the quality of a pump's curve) and `well_loss` (step tests).
"""

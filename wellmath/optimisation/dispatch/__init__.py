"""Pump scheduling: which pumps to run, and how fast, to meet a demand with the least energy per cubic metre.

A few pumps of fixed speed are scheduled by complete `enumeration`. Many pumps, or pumps with variable-speed drives, are
scheduled by a local `search` over the `states` of each well, which a Lagrangian `relaxation` guides. Studies use these
methods through `wellmath.optimisation.least_energy`.

Four terms recur:

setting
    An array with an item for each pump: 0 if the pump is off, and otherwise its speed as a multiple of the speed that
    it has in the network.
site
    A place for one well. The network may hold several versions of a well at a site, such as the well before and after
    a repair, of which only one runs.
state
    What one site does: which version of the well runs, with which of its pumps and at what speeds, or that none runs.
task
    One scheduling problem: a version of the well for each site, and a demand.
"""

"""The steady flows and heads in any collecting network, for one scenario or many at once.

Describe the problem with the classes in `field`, prepare a `Network` from it, and call `Network.solve`.

The unknowns are the flow of each pump and the flow round each loop. Continuity on a spanning tree gives every other
flow (`tree`). The pump curves (`curves`) and the pipe losses (`losses`) give the misclosures of head (`balance`),
which Newton's method drives to zero (`newton`, with each step from `steps` and `nodal`). The check valves in pipes
and the throttles are then settled by the method of multipliers (`valves`, `settling`).
"""

from wellmath.hydraulics.network.solver import Network, Solution

__all__ = ["Network", "Solution"]

"""One solver for any collecting network, and for many scenarios of it at once."""

from wellmath.hydraulics.network.solver import Network, Solution

__all__ = ["Network", "Solution"]

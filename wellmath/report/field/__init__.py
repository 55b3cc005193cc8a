"""What the reports of several studies say about a well field."""

from wellmath.equations import well_field as eq

# The symbol that a report writes beside each of these inputs.
SYMBOLS = {"wellhead": eq.z_w, "transmissivity": eq.T, "radius_of_influence": eq.R}

"""From the readings of a pumping test to the aquifer's properties, and to the well's sustainable yield."""

"""Reading parameter files and the tables they name."""

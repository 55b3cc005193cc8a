"""The vocabulary of parameter files: typed, labelled keys whose values carry units."""

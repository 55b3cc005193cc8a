"""A well field, from its inputs to its hydraulic state.

Data flows one way. `inputs` declares the keys of a parameter file, and `validation` checks them against one another.
`model` adds what must be calculated before the network can be solved: the aquifer's properties and the response
matrix. `state` solves a model, `forecast` solves it through time, and `checks` judges the result.
"""

# The study whose parameter files have the blocks that are declared here.
STUDY_NAME = "well-field"

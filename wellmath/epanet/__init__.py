"""A well field to and from an EPANET model.

`export` writes a field as a model, through `inp_file`, which knows the file's format.

`conversion` imports a model. `listing` cleans its text, `engine` runs EPANET on it in the process `child`, and
`network` holds the solution at time zero. `wells` finds the wells in that network, and `mains` what they deliver into.
`parts` and `curves` write their pipes, pumps and drawdowns as blocks of a parameter file. What a well field cannot
model, such as a booster or a pressure valve, is *frozen*: replaced by its flow, head or loss at time zero.

Both directions end in `agreement`, which compares our flows with EPANET's.
"""

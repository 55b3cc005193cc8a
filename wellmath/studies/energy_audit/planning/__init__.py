"""From the diagnosed faults to a plan of repairs, with its savings and how long they last.

`repairs` and `improvements` list the possible changes to the field. `operating` solves the field at its demand cases,
`valuing` prices each change, and `plan` chooses among them. `field_ageing` and `forecast` follow the wells as they clog
again. `ranking` orders the wells, the open questions and the missing data by the energy at stake.
"""

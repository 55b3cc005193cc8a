"""From an operator's readings to the faults of the wells, pumps and pipes.

`whole_field.Diagnosis` is the entry point, and docs/survey.md describes the method for users. Read the modules in this
order.

The vocabulary:

1. `findings`: what a diagnosis reports, namely faults and the questions that a further measurement must settle.
2. `readings`: a reading in its setting (`Measurement`), and the drawdown, head and efficiency that follow from it.

One well and its pumps:

3. `well_model`: what the instruments should show, given hidden quantities such as the pump's loss of head.
4. `causes`: everything that can move those quantities. A new cause is added here.
5. `explaining`: the least-squares fit of every set of causes, which gives the competing explanations.
6. `as_found`: a well, a pump or a pipe adjusted to agree with its measurements.
7. `wells`: from the competing explanations to the faults, the questions and the wells as found.

The network:

8. `days`: which pumps ran on each day of the survey.
9. `calibration`: the stepwise regression that finds the pipes with an excess loss.
10. `mains`: the gauges and flows of each day, prepared for that calibration.
11. `pipes`: whether an excess loss is confirmed, or has another possible cause.
12. `meters`: the water balance against a station's meter.

The whole:

13. `whole_field`: runs all of the above, and assembles the field as found.
14. `fit`: solves the field as found, and checks it against the readings.
"""

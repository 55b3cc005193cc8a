"""From an operator's readings to the faults of the wells, pumps and pipes.

`whole_field.Diagnosis` is the entry point, and docs/survey.md describes the method for users. Read the modules in this
order.

The readings and the findings:

1. `findings`: what a diagnosis reports, namely faults and the questions that a further measurement must settle.
2. `readings`: a reading in its setting (`Measurement`), and the drawdown, head and efficiency that follow from it.
3. `preparing`: from the operator's sheet to measurements, without old or impossible values.

One well and its pumps:

4. `well_model`: what the instruments should show, given hidden quantities such as the pump's loss of head.
5. `as_found`: a well, a pump or a pipe adjusted to agree with its measurements.
6. `causes`: everything that can move the hidden quantities. A new cause is added here.
7. `explaining`: the least-squares fit of every set of causes, which gives the competing explanations.
8. `wells`: from the competing explanations to the faults, the questions and the wells as found.

The network:

9. `days`: which pumps ran on each day of the survey.
10. `calibration`: the stepwise regression that finds the pipes with an excess loss.
11. `mains`: the gauges and flows of each day, prepared for that calibration.
12. `pipes`: whether an excess loss is confirmed, or has another possible cause.
13. `meters`: the water balance against a station's meter.

The whole:

14. `whole_field`: runs all of the above, and assembles the field as found.
15. `fit`: solves the field as found, and checks it against the readings.
"""

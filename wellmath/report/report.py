"""The report as a notebook holds it: a page, and sliders that draw other pages."""

from collections.abc import Callable

from wellmath.report.page import Page


class Report(Page):
    """A solved case, with the methods by which a notebook writes about it. `open_report` makes one.

    Parameters
    ----------
    case : Case
        The case, which is solved at once.
    scope : Scope, optional
        Which parts of the outcome are needed. By default all are computed.
    **equations
        Replacements of equations, as for `Case.solve`.

    Attributes
    ----------
    inputs, results
        The case's inputs and the study's results, in SI units.
    outcome : Outcome
        The results together with the checks and the warnings.
    language : {"en", "ru"}
        The language of everything that is shown.
    paper : bool
        True for the recalculation of a paper's example, and False for a memorandum.
    """

    def sliders(self, figure: Callable[["Report"], None], *inputs: str) -> None:
        """Show sliders in Jupyter that solve the case again and redraw a figure and the checks.

        They need ipywidgets, and are left out when the notebook is run unattended.

        Parameters
        ----------
        figure : callable
            Draws the figure, given a report of the case with the sliders' values.
        *inputs : str
            The paths of the inputs below `inputs`, such as "outlet.head".
        """
        from wellmath.report.sliders import sliders  # IPython is slow to load, and `wellmath solve` needs none

        sliders(self, figure, inputs)

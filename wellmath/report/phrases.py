"""Wording that several studies share."""

from wellmath.report.tables import Column
from wellmath.schema.operation import Tariff
from wellmath.text import Amount, Text


def money(value: float | None, prices: Tariff | None, digits: int = 4) -> Text:
    """Return a sum of money followed by the tariff's currency, if it names one."""
    currency = prices.currency if prices else ""
    return Text("{sum} {currency}" if currency else "{sum}", sum=Amount(value, digits=digits), currency=currency)


def priced(label: Text, prices: Tariff | None) -> Column:
    """Return a column of money, with the tariff's currency in its heading."""
    if prices and prices.currency:
        label = Text("{label}, {currency}", label=label, currency=prices.currency)
    return Column(label, "")


def cost_columns(prices: Tariff) -> list[Column]:
    """Return the columns of the capital cost, the discounted cost of energy, and their total."""
    costs = Text("Capital"), Text("Energy, discounted"), Text("Total")
    return [priced(label, prices) for label in costs]


def search_method(exact: bool) -> Text:
    """Return the explanation of how the running pumps were chosen: by trying every set, or by a local search."""
    if exact:
        method = Text("Every set was tried, so the choice is exact.")
    else:
        method = Text("There are too many sets to try, so a local search chose; a slightly better set may exist.")
    return Text(
        "A set of pumps must give at least the flow needed, within the drawdown limits and on the known part of each "
        "curve. It then runs until the load's volume is pumped, which needs storage for the surplus. {method}",
        method=method,
    )

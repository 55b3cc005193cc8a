"""The input blocks for a year's demand cases, the price of electricity and the discounting of its cost."""

from collections.abc import Iterator
from typing import Annotated

from wellmath import units
from wellmath.batch import real
from wellmath.equations import energy_audit
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.values import Flow, Measure, Name, Note, Price, Years

TARIFF_SYMBOL = energy_audit.c_e


class Demand(Model):
    """One level of demand in a year: its flow, and either its hours or its volume."""

    name: Name = entry("Load")
    flow: Flow = entry("Flow needed")
    hours: Annotated[float, Measure("h", 0.01, 8784)] | None = entry("Hours a year", None)
    volume: Annotated[float, Measure("m3", 0.01, 1e10)] | None = entry("Volume a year", None)

    def problems(self) -> Iterator[Problem]:
        yield from self.one_of("hours", "volume")

    @property
    def duration(self) -> float:
        """The time for which this demand lasts in a year, s."""
        return self.hours or (self.volume or 0.0) / self.flow

    @property
    def yearly_volume(self) -> float:
        """The volume delivered at this demand in a year, m³."""
        return self.volume or self.flow * (self.hours or 0.0)


class Tariff(Model):
    """The price of electricity. All sums of money in a file are plain numbers in this currency."""

    tariff: Annotated[float, Price("", 1e-6, 1e7, per="kWh")] = entry("Price of a kWh")
    currency: Note = entry("Currency", "")

    @property
    def per_joule(self) -> float:
        """The price of one joule of electricity."""
        return units.to_si(self.tariff, "1/kWh")

    def cost_of(self, energy: float) -> float:
        """Return the cost of this much electric energy (J), in the file's currency."""
        return real(energy_audit.MONEY_SAVING(dE=energy, c_e=self.per_joule))


class Economics(Tariff):
    """The price of electricity, and how to add its yearly cost to capital."""

    horizon: Years = entry("Years compared")
    discount_rate: Annotated[float, Measure("%", 0, 100, usual=(0, 50))] = entry("Discount rate", 0.0)

    def present_cost(self, yearly_energy: float) -> float:
        """Return the present value of the electricity bills over the horizon, for a yearly energy in J.

        Each year's bill is paid at the end of that year, so the bills form an ordinary annuity.
        """
        years = units.from_si(self.horizon, "yr")
        rate = self.discount_rate
        annuity_factor = (1 - (1 + rate) ** -years) / rate if rate else years
        return self.cost_of(yearly_energy) * annuity_factor

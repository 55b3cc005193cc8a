"""The keys of a sand-removal file."""

from collections.abc import Iterator
from typing import Annotated

from wellmath.language import sense, tr
from wellmath.schema.common import Inputs
from wellmath.schema.model import Model, Problem, entry, repeated
from wellmath.schema.pipes import PipeSize, Segment
from wellmath.schema.pumps import Curve, PointFlow
from wellmath.schema.searches import too_many
from wellmath.schema.spelling import suggestion
from wellmath.schema.values import Altitude, Bore, Density, Flag, Height, LossCoefficient, Measure, Money, Name, Note

LINES = ("supply", "jetting", "slurry")
Fraction = Annotated[float, Measure("", 0, 1)]


class JetPump(Model):
    """Kamenev's method takes the entrainment and the chamber's pressure drop as given, and sizes the chamber."""

    nozzle: Bore = entry("Bore of the nozzle")
    nozzle_inlet: Bore = entry("Bore at the nozzle's inlet")
    nozzle_loss: Fraction = entry("Loss coefficient of the nozzle")
    taper_softening: Fraction = entry("Softening factor of the taper")
    taper_contraction: Annotated[float, Measure("", 0.5, 1)] = entry("Contraction in the taper")
    chamber_drop: Annotated[float, Measure("m", 0.01, 10)] = entry("Pressure drop in the chamber")
    suction_loss: Fraction = entry("Loss coefficient of the inlet")
    mixing_loss: Annotated[float, Measure("", 0, 0.95)] = entry("Loss in chamber and diffuser")
    entrainment: Annotated[float, Measure("", 0.001, 20, usual=(0.01, 5))] = entry("Entrainment by volume")


class Jetting(Model):
    """The nozzle that breaks up the plug, and the valve at the head of its line."""

    nozzle: Bore = entry(sense("jetting", "Bore of the nozzle"))
    nozzle_loss: Fraction = entry(sense("jetting", "Loss coefficient of the nozzle"))
    valve_loss: LossCoefficient = entry("Loss coefficient of the valve")
    valve_open: Flag = entry("Valve open", True)


class Sand(Model):
    """The slurry must rise `settling_margin` times as fast as the largest grain settles."""

    grain: Annotated[float, Measure("mm", 0.001, 99, usual=(0.01, 30))] = entry("Largest grain")
    grain_density: Annotated[float, Measure("kg/m3", 1010, 20_000, usual=(1100, 8000))] = entry(
        "Density of a grain", 2650.0
    )
    slurry_density: Density = entry("Density of the slurry drawn in")
    settling_margin: Annotated[float, Measure("", 1, 100, usual=(1, 20))] = entry("Margin on settling", 2.0)


class WorkingPump(Model):
    """The pump in the tank."""

    name: Note = entry("Pump", "")
    curve: Curve = entry("Pump curve")
    min_flow: PointFlow | None = entry("Least flow allowed", None)


class CandidatePump(WorkingPump):
    """A pump that could be used."""

    name: Name = entry("Pump")
    price: Money | None = entry("Price", None)


class Rig(Model):
    """A pump and three lines for a well of one depth.

    A line's `local_loss` is for bends and other fittings, without the nozzle, its taper and the valve.
    """

    name: Name = entry("Rig")
    well_depth: Annotated[float, Measure("m", 1, 6000, usual=(1, 2000))] = entry("Depth of the well")
    pump: WorkingPump = entry("Pump")
    supply: Segment = entry("Supply line")
    jetting: Segment = entry("Jetting line")
    slurry: Segment = entry("Slurry line")


class Candidates(Model):
    """Pumps and sizes to try in one rig; the first, unless `rig` names another."""

    rig: Name | None = entry("Rig", None)
    pumps: list[CandidatePump] = entry("Candidate pumps", [])
    supply: list[PipeSize] = entry("Candidate supply lines", [])
    jetting: list[PipeSize] = entry("Candidate jetting lines", [])
    slurry: list[PipeSize] = entry("Candidate slurry lines", [])

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the cause of each fault: a repeated name, or too many combinations."""
        yield from repeated("pumps", (pump.name for pump in self.pumps))
        yield from too_many(self.pumps, self.supply, self.jetting, self.slurry)


class SandRemoval(Inputs):
    """A jet pump and a jetting nozzle at the bottom of a well, fed in parallel from a tank at the wellhead."""

    static_depth: Height = entry("Depth of the static level")
    tank_height: Height = entry("Height of the tank")
    altitude: Altitude = entry("Altitude of the site", 0.0)
    jet_pump: JetPump = entry("Jet pump")
    jetting: Jetting = entry("Jetting")
    sand: Sand = entry("Sand")
    rigs: list[Rig] = entry("Rigs", min_length=1, max_length=10)
    candidates: Candidates | None = entry("Candidates", None)

    SEARCHES = ("candidates",)

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the cause of each contradiction between the inputs."""
        yield from super().problems()
        names = [rig.name for rig in self.rigs]
        yield from repeated("rigs", names)
        if self.jet_pump.nozzle > self.jet_pump.nozzle_inlet:
            yield ("jet_pump", "nozzle"), tr("is wider than the nozzle's inlet")
        if self.sand.slurry_density >= self.sand.grain_density:
            yield ("sand", "slurry_density"), tr("is not less than the density of a grain")
        yield from self._rig_problems()
        yield from self._candidate_problems()

    def _nozzles(self) -> dict[str, float]:
        """Return the bore, in m, that each line must be wider than."""
        return {"supply": self.jet_pump.nozzle_inlet, "jetting": self.jetting.nozzle, "slurry": self.jet_pump.nozzle}

    def _rig_problems(self) -> Iterator[Problem]:
        narrowest = self._nozzles()
        for index, rig in enumerate(self.rigs):
            if rig.well_depth <= self.static_depth:
                yield ("rigs", index, "well_depth"), tr("is not below the static level, so the jet pump would be dry")
            for name in LINES:
                if getattr(rig, name).length < rig.well_depth + self.tank_height - 1e-9:
                    yield (
                        ("rigs", index, name, "length"),
                        tr("is too short to reach the bottom of the well from the tank"),
                    )
                if getattr(rig, name).diameter <= narrowest[name]:
                    yield ("rigs", index, name, "diameter"), tr("is no wider than the nozzle")

    def _candidate_problems(self) -> Iterator[Problem]:
        if not self.candidates:
            return
        names = [rig.name for rig in self.rigs]
        wanted = self.candidates.rig
        if wanted and wanted not in names:
            yield (
                ("candidates", "rig"),
                tr("unknown rig '{wanted}'{hint}", wanted=wanted, hint=suggestion(wanted, names)),
            )
        narrowest = self._nozzles()
        for name in LINES:
            for index, size in enumerate(getattr(self.candidates, name)):
                if size.diameter <= narrowest[name]:
                    yield ("candidates", name, index, "diameter"), tr("is no wider than the nozzle")

"""The input blocks that describe a pipe, and their conversion to the pipes of `hydraulics.pipes`.

A pipe's bore is given as `diameter`, or is derived from a `size` as a drawing names it (see `schema.sizes`). Its
friction follows exactly one of the `LAWS`. A `Section` has no length, a `Segment` has one, and a `Pipe` is either one
length or several segments in series. A `PipeSize` is a candidate that a search may put in place of a pipe.

Once a block is read its values are in SI: lengths and bores in m, and pressure ratings in Pa.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any, Self, TypeVar

import pydantic

from wellmath.hydraulics import pipes, water
from wellmath.language import tr
from wellmath.schema import sizes
from wellmath.schema.model import Model, Problem, ProblemsFound, entry
from wellmath.schema.values import MATERIALS, Bore, Length, LossCoefficient, Material, Measure, Money, Note

# The keys that each choose a friction law.
LAWS = ("material", "specific_resistance", "hazen_williams", "roughness")
Rating = Annotated[float, Measure("MPa", 0.01, 200, usual=(0.05, 100))]


class _Sized(Model):
    """A `size` fills in the bore, and a plastic one its material, before they are read."""

    @pydantic.model_validator(mode="before")
    @classmethod
    def _from_size(cls, data: Any) -> Any:
        size = data.get("size") if isinstance(data, dict) else None
        if not size:
            return data
        if data.get("diameter") is not None:
            raise ProblemsFound([(("size",), tr("give size or diameter, not both"))])
        material = None
        with suppress(ValueError):  # the key's own reading reports it
            material = MATERIALS.read(data.get("material"))
        try:
            outer, wall = sizes.outer_and_wall(str(size), material)
        except ValueError as error:
            raise ProblemsFound([(("size",), str(error))]) from None
        completed = dict(data)
        lacks_friction_law = "material" in cls.model_fields and all(data.get(law) is None for law in LAWS)
        if lacks_friction_law and sizes.material_in(str(size)) == "plastic":
            completed["material"] = "plastic"
        completed["diameter"] = f"{outer - 2 * wall:.2f} mm"
        return completed


class _Bore(_Sized):
    diameter: Bore | None = entry("Bore", None)
    size: Note = entry("Size on the drawing", "")
    material: Material | None = entry("Material", None)
    specific_resistance: Annotated[float, Measure("s2/m6", 0, 1e13)] | None = entry("Specific resistance", None)
    hazen_williams: Annotated[float, Measure("", 5, 1000, usual=(20, 170))] | None = entry("Hazen-Williams C", None)
    roughness: Annotated[float, Measure("mm", 0, 300, usual=(0, 30))] | None = entry("Roughness", None)
    local_loss: LossCoefficient = entry("Local losses Σζ", 0.0)

    def problems(self) -> Iterator[Problem]:
        yield from self.needs("diameter", because=tr("it is the bore used in the calculation"))
        yield from self.one_of(*LAWS)
        if self.roughness and self.diameter and self.roughness > self.diameter / 5:
            yield ("roughness",), tr("is over a fifth of the bore; check the unit")

    def of_length(self, length: float, viscosity: float = water.VISCOSITY) -> pipes.Segment:
        """Return a length of pipe with this bore, friction law and local losses.

        Parameters
        ----------
        length : float
            Length, m.
        viscosity : float
            Kinematic viscosity of the liquid, m²/s.

        Returns
        -------
        hydraulics.pipes.Segment
            The segment, which calculates head losses.
        """
        (law,) = self.given(*LAWS)
        coefficient = 0.0 if self.material else getattr(self, law)
        return pipes.Segment(
            length, self.diameter or 0.0, self.material or law, coefficient, self.local_loss, viscosity
        )

    def with_bore(self, diameter: float) -> Self:
        """Return a copy of the pipe with another bore (m).

        A specific resistance that was given is scaled at a constant friction factor, that is, as 1/d⁵.
        """
        resistance = self.specific_resistance
        if resistance:
            resistance = resistance * ((self.diameter or 0.0) / diameter) ** 5
        return self.but(diameter=diameter, size="", specific_resistance=resistance)


class Section(_Bore):
    """A pipe's bore and exactly one friction law."""


class Segment(_Bore):
    """A length of pipe with one bore and exactly one friction law."""

    length: Length = entry("Length")
    pressure_rating: Rating | None = entry("Pressure rating", None)

    @property
    def ratings(self) -> list[float | None]:
        """The pressure rating in Pa, or None, in a list of one so that it matches `Pipe.ratings`."""
        return [self.pressure_rating]

    def segment(self, viscosity: float = water.VISCOSITY) -> pipes.Segment:
        """Return the hydraulic segment for a liquid of this kinematic viscosity (m²/s)."""
        return self.of_length(self.length, viscosity)

    def pipe(self, viscosity: float = water.VISCOSITY) -> pipes.Pipe:
        """Return a hydraulic pipe of this one segment, for a liquid of this kinematic viscosity (m²/s)."""
        return pipes.Pipe((self.segment(viscosity),))


class Pipe(_Bore):
    """A length, a bore or a size, and exactly one friction law; or `segments`, a list of those in series."""

    length: Length | None = entry("Length", None)
    segments: list[Segment] = entry("Segments in series", [], max_length=100)
    pressure_rating: Rating | None = entry("Pressure rating", None)

    @property
    def ratings(self) -> list[float | None]:
        """The pressure rating of each segment, Pa. A segment without one takes the pipe's, which may be None."""
        if not self.segments:
            return [self.pressure_rating]
        ratings = []
        for segment in self.segments:
            if segment.pressure_rating is None:
                ratings.append(self.pressure_rating)
            else:
                ratings.append(segment.pressure_rating)
        return ratings

    def problems(self) -> Iterator[Problem]:
        if not self.segments:
            yield from self.needs("length", because=tr("give length and diameter, or segments"))
            yield from super().problems()
            return
        misplaced = self.given("length", "diameter", *LAWS)
        if misplaced:
            yield (misplaced[0],), tr("belongs inside each of the segments")
        elif self.local_loss:
            yield ("local_loss",), tr("belongs inside each of the segments")

    def pipe(self, viscosity: float = water.VISCOSITY) -> pipes.Pipe:
        """Return the hydraulic pipe that this block describes.

        Parameters
        ----------
        viscosity : float
            Kinematic viscosity of the liquid, m²/s.

        Returns
        -------
        hydraulics.pipes.Pipe
            The segments in series, which calculate head losses.

        Examples
        --------
        A head loss of A L Q² = 100 × 200 × 0.01² metres:

        >>> block = Pipe.model_validate({"length": "200 m", "diameter": "100 mm", "specific_resistance": "100 s2/m6"})
        >>> round(float(block.pipe().loss(0.01)), 3)
        2.0
        """
        if self.segments:
            return pipes.Pipe(tuple(part.segment(viscosity) for part in self.segments))
        return pipes.Pipe((self.of_length(self.length or 0.0, viscosity),))

    def with_bore(self, diameter: float) -> Self:
        """Return a copy of the pipe in which every segment has this bore (m)."""
        if self.segments:
            return self.but(segments=[part.with_bore(diameter) for part in self.segments])
        return super().with_bore(diameter)


AnyPipe = TypeVar("AnyPipe", Pipe, Segment)


class PipeSize(_Sized):
    """A candidate size; length, material and fittings stay those of the pipe it replaces, and so does the rating
    unless it has its own.
    """

    diameter: Bore = entry("Bore")
    size: Note = entry("Size on the drawing", "")
    price: Money | None = entry("Price per metre", None)
    pressure_rating: Rating | None = entry("Pressure rating", None)

    def in_place_of(self, pipe: AnyPipe) -> AnyPipe:
        """Return a copy of `pipe` with this bore and, if this size has one, this pressure rating throughout."""
        resized = pipe.with_bore(self.diameter)
        if self.pressure_rating is None:
            return resized
        if isinstance(resized, Pipe):
            resized = resized.but(segments=[part.but(pressure_rating=None) for part in resized.segments])
        return resized.but(pressure_rating=self.pressure_rating)

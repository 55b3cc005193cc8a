"""The model of a well field: its inputs, with the aquifer calculated for one moment of the field's life.

`build_model` is the step between the inputs and the solution, and the only place where a field's pumping test is
fitted. A model of a later time is again a steady field, with a larger response matrix and lower levels, so every check
and every search works on it unchanged.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath.field.aquifer import Aquifer
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.response import AquiferProperties, response_matrix, stated_properties
from wellmath.language import phrase
from wellmath.schema.model import alone_if_it_varies
from wellmath.text import Text


@dataclass(frozen=True, eq=False)
class AquiferResponse:
    """The aquifer's response to the wells at one moment.

    Attributes
    ----------
    properties : AquiferProperties
        The aquifer's properties, as stated or as fitted to the pumping test.
    well_names : tuple of str
        The wells of the matrix's rows and columns.
    matrix : numpy.ndarray
        The response matrix, s/m². See `wellmath.field.response.response_matrix`.
    """

    properties: AquiferProperties
    well_names: tuple[str, ...]
    matrix: np.ndarray

    def among(self, wells: Sequence[Well]) -> np.ndarray:
        """Return the rows and columns of the matrix that belong to these wells."""
        names = tuple(well.name for well in wells)
        if names == self.well_names:
            return self.matrix
        indices = [self.well_names.index(name) for name in names]
        return self.matrix[np.ix_(indices, indices)]


class FieldModel(WellField):
    """The inputs of a well field with its calculated aquifer, as `build_model` returns them.

    A copy made with `but` keeps the calculated aquifer. The copy may have other pumps, other pipes and fewer wells.
    After a change to the aquifer, or to a well's position, radius, test or specific capacity, build the model again.

    Attributes
    ----------
    response : AquiferResponse or None
        The aquifer's properties and the response matrix. It is None if the field has no aquifer.
    pumping_time : float or None
        How long the present flows have lasted, s. It is None at the start of operation.
    earlier_drawdown : mapping of str to float
        The drawdown that earlier pumping has left in each well, m, by name. A well that is not listed has none.
    """

    response: AquiferResponse | None
    pumping_time: float | None
    earlier_drawdown: Mapping[str, float]

    def coupling(self) -> np.ndarray | None:
        """Return the response matrix of this model's wells in s/m², or None if the field has no aquifer."""
        return self.response.among(self.wells) if self.response else None


def _fitted_properties(aquifer: Aquifer, well_count: int) -> AquiferProperties:
    """Fit the aquifer's pumping test, and return the properties of the model that a forecast should use."""
    from wellmath.aquifer_tests.forecast import forecast_aquifer  # slow to load, and most fields name no test

    assert aquifer.test is not None
    fit = forecast_aquifer(aquifer.test, aquifer.life)
    fitted_aquifer = fit.aquifer
    remarks = list(fit.remarks)
    if aquifer.boundary:
        fitted_aquifer = replace(fitted_aquifer, boundary=aquifer.boundary.kind)
    elif fitted_aquifer.boundary and well_count > 1:
        words = phrase(
            "The test shows how far the boundary is, but not where. It is taken to be as far from every well; "
            "give `boundary`."
        )
        remarks.append(Text(words))
    return AquiferProperties(fitted_aquifer, fit.image_distance, tuple(remarks))


def build_model(
    inputs: WellField, pumping_time: float | None = None, earlier_drawdown: Mapping[str, float] | None = None
) -> FieldModel:
    """Build the model of a well field for one moment of its life.

    The aquifer's properties are those that the file states or, if it names a pumping test, those fitted to the test.
    The response matrix is calculated from them.

    Parameters
    ----------
    inputs : WellField
        The validated inputs, which are not changed. Of a model, only the inputs are used.
    pumping_time : float, optional
        How long the present flows have lasted, s. It needs an aquifer with a storativity or a test. By default the
        model is that of the start of operation.
    earlier_drawdown : mapping of str to float, optional
        The drawdown that earlier pumping has left in each well, m, by the well's name.

    Returns
    -------
    FieldModel
        The model, which is accepted wherever the inputs are.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> model = build_model(wellmath.load(shipped.paper("well-field")).inputs)
    >>> model.response is None  # the paper's field has no aquifer
    True
    """
    aquifer = inputs.aquifer
    response = None
    if aquifer:
        if aquifer.radius_of_influence is None:
            # Only Thiem's matrix can be calculated for a batch.
            alone_if_it_varies([aquifer, *([well.x, well.y, well.radius] for well in inputs.wells)])
        if aquifer.test is None:
            properties = stated_properties(aquifer)
        else:
            properties = _fitted_properties(aquifer, len(inputs.wells))
        matrix = response_matrix(aquifer, properties, inputs.wells, pumping_time)
        response = AquiferResponse(properties, tuple(well.name for well in inputs.wells), matrix)

    values = dict(vars(inputs))
    values.update(response=response, pumping_time=pumping_time, earlier_drawdown=earlier_drawdown or {})
    # The inputs are valid already, and may hold batches, which pydantic would refuse.
    return FieldModel.model_construct(set(inputs.model_fields_set), **values)


def as_model(field: WellField) -> FieldModel:
    """Return a model as it is, and for plain inputs build the model of the start of operation."""
    return field if isinstance(field, FieldModel) else build_model(field)


def is_forecast(field: WellField) -> bool:
    """Return whether this is the model of a later time than the start of operation."""
    return isinstance(field, FieldModel) and field.pumping_time is not None


def initial_model(field: WellField) -> FieldModel | None:
    """Return the same wells, pumps and pipes at the start of operation, or None if `field` is at the start already."""
    return build_model(field) if is_forecast(field) else None


def earlier_drawdown_in(field: WellField, well: Well) -> float:
    """Return the drawdown that earlier pumping has left in a well, m. In plain inputs it is zero."""
    if isinstance(field, FieldModel):
        return field.earlier_drawdown.get(well.name, 0.0)
    return 0.0

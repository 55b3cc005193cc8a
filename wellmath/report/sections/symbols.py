"""The symbol that an input has in the equations."""

from wellmath.equations import basics
from wellmath.schema.model import Path
from wellmath.schema.operation import TARIFF_SYMBOL
from wellmath.study.declaration import Study
from wellmath.text import Text, in_each_language

# By the end of an input's path. A study's own `symbols` go before these.
_EVERY_STUDY = {
    "static_depth": basics.H_st,
    "specific_capacity": basics.q,
    "well_loss": basics.C_w,
    "well_loss_exponent": basics.P,
    "well_loss_flow": basics.Q_t,
    "efficiency": basics.eta_p,
    "motor_efficiency": basics.eta_m,
    "flow": basics.Q,
    "hours": basics.t,
    "volume": basics.W,
    "speed": basics.n,
    "tariff": TARIFF_SYMBOL,
}


def with_symbol(label: Text, study: Study, path: Path) -> Text:
    """Return an input's label followed by its symbol in the equations, if it has one."""
    names = [part for part in path if isinstance(part, str)]
    known = {**_EVERY_STUDY, **study.symbols}
    symbol = known.get(".".join(names[-2:]), known.get(names[-1]))
    if symbol is None:
        return label
    notation = in_each_language(lambda language: f" ${symbol.notation.render(language)}$")
    return Text("{label}{symbol}", label=label, symbol=notation)

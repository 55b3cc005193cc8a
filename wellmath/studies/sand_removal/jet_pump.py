"""The jet pump by Kamenev's relations, and a momentum balance of the same geometry as a second opinion."""

from dataclasses import dataclass

from fluids.jet_pump import liquid_jet_pump

from wellmath.equations import basics
from wellmath.equations import sand_removal as eq
from wellmath.hydraulics import water
from wellmath.studies.sand_removal.inputs import Rig, SandRemoval


@dataclass(frozen=True)
class JetPumpDesign:
    weight_ratio: float
    jet_velocity: float
    suction_velocity: float
    mixing_velocity: float
    mixed_flow: float
    chamber_bore: float
    chamber_length: float
    nozzle_gap: float
    diffuser_length: float
    slurry_velocity: float
    slurry_loss: float
    head: float
    useful_lift: float


@dataclass(frozen=True)
class SecondOpinion:
    """Heads from `fluids.liquid_jet_pump`, with the nozzle set back as drawn and flush with the chamber.

    `annulus_velocity` is what the entrained flow needs to pass between the jet and the chamber's wall.
    `head_needed` really lifts the mixture: from the water level, with its extra weight and the slurry line's loss.
    """

    head: float
    head_if_flush: float
    annulus_velocity: float
    head_needed: float


def kamenev(site: SandRemoval, rig: Rig, supply_flow: float) -> dict[str, float]:
    """The value of every symbol, each equation feeding the next."""
    jet = site.jet_pump
    values = {
        "rho": water.DENSITY,
        "rho_s": site.sand.slurry_density,
        "u_v": jet.entrainment,
        "Q_1": supply_flow,
        "d_n": jet.nozzle,
        "h_d": jet.chamber_drop,
        "zeta_2": jet.suction_loss,
        "zeta_3": jet.mixing_loss,
        "d_4": rig.slurry.diameter or 0.0,
    }
    for equation in eq.JET_PUMP + eq.PROPORTIONS:
        values[equation.left.name] = float(equation(**values))
    values["h_4"] = rig.slurry.pipe().loss(values["Q_3"])
    return values | {"H_u": eq.USEFUL_LIFT(**values)}


def design(site: SandRemoval, rig: Rig, supply_flow: float) -> JetPumpDesign:
    values = kamenev(site, rig, supply_flow)
    values["v_4"] = rig.slurry.segment().velocity(values["Q_3"])
    symbols = ("u", "v_1", "v_2", "v_3", "Q_3", "d_3", "l_m", "l_n", "l_d", "v_4", "h_4", "H_j", "H_u")
    return JetPumpDesign(*(values[symbol] for symbol in symbols))


def second_opinion(site: SandRemoval, rig: Rig, supply_flow: float, pump: JetPumpDesign) -> SecondOpinion:
    jet, density = site.jet_pump, site.sand.slurry_density
    drawn_in = jet.entrainment * supply_flow
    # Only differences of pressure matter; the library folds a negative pressure to a positive one, so stay far above.
    datum = 1e10

    def head(retracted: bool) -> float:
        found = liquid_jet_pump(
            rhop=water.DENSITY,
            rhos=density,
            Kp=jet.nozzle_loss,
            Ks=jet.suction_loss,
            Km=jet.mixing_loss / 2,
            Kd=jet.mixing_loss / 2,
            d_nozzle=jet.nozzle,
            d_mixing=pump.chamber_bore,
            d_diffuser=rig.slurry.diameter,
            Qp=supply_flow,
            Qs=drawn_in,
            P2=datum,
            nozzle_retracted=retracted,
        )
        return round(float(basics.PRESSURE_HEAD(p=found["P5"] - datum, rho=water.DENSITY)), 6)

    annulus = basics.AREA(d=pump.chamber_bore) - basics.AREA(d=jet.nozzle)
    heavier = (water.DENSITY + jet.entrainment * density) / (1 + jet.entrainment) / water.DENSITY
    needed = heavier * (rig.well_depth + site.tank_height + pump.slurry_loss) - (rig.well_depth - site.static_depth)
    return SecondOpinion(head(True), head(False), drawn_in / annulus, needed)

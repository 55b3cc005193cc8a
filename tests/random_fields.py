"""Seeded random well fields, and a check of a solution that uses nothing of the solver."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import pchip_interpolate
from scipy.optimize import linprog

from wellmath.equations.friction import SHEVELEV_CONSTANTS
from wellmath.hydraulics.network.field import Field, Link, Pump, Well, thiem_coupling
from wellmath.hydraulics.pipes import Pipe, Segment, fixed_resistance
from wellmath.hydraulics.pumps import PumpCurve, TabulatedCurve

EVERY_LAW = (*SHEVELEV_CONSTANTS, "hazen_williams", "roughness", "specific_resistance")


def one_of(random, options):
    """What `random.choice` draws, sooner."""
    return options[random.integers(len(options))]


def random_pipe(random, laws, lengths, bores):
    segments = []
    for _ in range(one_of(random, [1, 1, 1, 2, 3])):
        law, bore = one_of(random, laws), random.uniform(*bores)
        coefficient = {
            "hazen_williams": random.uniform(80, 150),
            "roughness": random.uniform(1e-5, 1e-3),
            "specific_resistance": 0.0017 / bore**5.3,
        }.get(law, 0.0)
        segments.append(Segment(random.uniform(*lengths), bore, law, coefficient, one_of(random, [0, 0, 4.0])))
    return Pipe(tuple(segments))


def random_curve(random, hard):
    shutoff = random.uniform(22, 55) if hard and random.random() < 0.4 else random.uniform(65, 100)
    duty = random.uniform(0.004, 0.03)
    hump = random.uniform(0, 1.5) if hard and random.random() < 0.5 else random.uniform(-0.1, 0.1)
    return PumpCurve(a=(hump + 0.4) * shutoff / duty**2, b=hump * shutoff / duty, c=shutoff)


def random_field(seed, laws=EVERY_LAW, hard=True, wells=None, thiem=False):
    """With `hard`: weak pumps, humped curves and narrow mains. Always: loops, parallel pipes and dead ends."""
    random = np.random.default_rng(seed)
    count = wells or int(random.integers(1, 11))
    nodes = [f"n{index}" for index in range(count + int(random.integers(1, 5)))]
    pairs = [(node, nodes[random.integers(max(0, index - 3), index)]) for index, node in enumerate(nodes) if index]
    pairs += [tuple(map(str, random.choice(nodes, 2, replace=False))) for _ in range(random.integers(0, 5))]
    bores = (0.06, 0.5) if hard else (0.18, 0.35)
    links = tuple(Link(*pair[:: one_of(random, [1, -1])], random_pipe(random, laws, (5, 500), bores)) for pair in pairs)
    made = tuple(
        Well(
            node=one_of(random, nodes),
            static_level=random.uniform(185, 205),
            specific_capacity=random.uniform(1.5, 20) / 3600,
            line=random_pipe(random, laws, (5, 60), (0.1, 0.16)),
            pumps=tuple(
                Pump(
                    random_curve(random, hard), random_pipe(random, laws, (10, 30), (0.08, 0.14)), random.random() > 0.1
                )
                for _ in range(one_of(random, [1, 1, 2, 3]))
            ),
            interference=1.0 if thiem else random.uniform(0.7, 1),
        )
        for _ in range(count)
    )
    places = np.column_stack([np.arange(count) * 120.0, random.uniform(0, 200, count)])
    coupling = thiem_coupling(places, 0.01, 800) if thiem else None
    return Field(made, links, "n0", random.uniform(215, 235), one_of(random, [0, 0, 300.0]), coupling)


def tabulated(field, seed):
    """Most pumps get a few points of their curve, scattered into knees, saddles, flats and second humps."""
    random = np.random.default_rng([seed, 1])

    def table(curve):
        if random.random() < 0.2:
            return curve
        steps = np.cumsum(random.uniform(0.1, 1, random.integers(4, 12)))
        flows = (steps - random.choice([0, steps[0]])) / steps[-1] * curve.flow_at(0.0) * random.uniform(0.6, 1)
        heads = curve.head(flows) * random.lognormal(0, one_of(random, [0, 0.03, 0.15]), len(flows))
        heads[2] = random.choice(heads[1:3], p=[0.2, 0.8])
        return TabulatedCurve.through(flows, heads)

    wells = (replace(w, pumps=tuple(replace(p, curve=table(p.curve)) for p in w.pumps)) for w in field.wells)
    return replace(field, wells=tuple(wells))


def intake(field, seed):
    """With further outlets, draw-offs, check valves, throttles, well losses and flowing wells."""
    random = np.random.default_rng([seed, 2])
    nodes = sorted({node for link in field.links for node in (link.start, link.end)})
    links = [replace(link, check_valve=random.random() < 0.2) for link in field.links]
    for place, node in enumerate(random.choice(nodes[1:], min(len(nodes) - 1, random.integers(0, 3)), replace=False)):
        resistance = fixed_resistance(one_of(random, [0, 500.0]))
        links.append(Link(str(node), f"t{place}", random_pipe(random, EVERY_LAW, (5, 200), (0.1, 0.3))))
        links.append(Link(f"t{place}", field.outlet, resistance, step=random.uniform(-8, 8)))

    def well(one):
        one = replace(one, well_loss=one_of(random, [0, random.uniform(0, 3e4)]))
        one = replace(one, max_flow=random.uniform(0.002, 0.02)) if random.random() < 0.35 else one
        return replace(one, pumps=(), static_level=random.uniform(215, 250)) if random.random() < 0.15 else one

    drawn = tuple((str(node), random.uniform(0, 0.01)) for node in random.choice(nodes, random.integers(0, 4)))
    return replace(field, wells=tuple(map(well, field.wells)), links=tuple(links), draw_offs=drawn)


def can_be_supplied(field):
    """By a linear programme: whether any flows at all meet the draw-offs within the valves' limits."""
    nodes = sorted({node for link in field.links for node in (link.start, link.end)} - {field.outlet})
    ends = [(link.start, link.end) for link in field.links] + [(None, well.node) for well in field.wells]
    bounds = [(0 if link.check_valve else None, None) for link in field.links]
    bounds += [(0, w.max_flow if not w.pumps or any(p.running for p in w.pumps) else 0) for w in field.wells]
    inflow = [[(end == node) - (start == node) for start, end in ends] for node in nodes]
    drawn = [sum(flow for at, flow in field.draw_offs if at == node) for node in nodes]
    return linprog(np.zeros(len(ends)), A_eq=inflow, b_eq=drawn, bounds=bounds).success


def head_of(curve, flow):
    if isinstance(curve, PumpCurve):
        return curve.c + curve.b * flow - curve.a * flow**2
    inside = curve.flows[0] <= flow <= curve.flows[-1]
    return pchip_interpolate(curve.flows, curve.heads, flow) if inside else curve.head(flow)


def violations(field, solution):
    """The largest breach of continuity (m³/s) and of energy (m), written out element by element."""
    heads = {node: head[0] for node, head in solution.node_head.items()}
    pump_flows, well_flows = iter(solution.pump_flow[:, 0]), solution.well_flow[:, 0]
    net, energy = dict.fromkeys(heads, 0.0), []
    for link, flow in zip(field.links, solution.link_flow[:, 0], strict=True):
        net[link.start] -= flow
        net[link.end] += flow
        unexplained = heads[link.start] - heads[link.end] - link.pipe.loss(flow) - link.step
        assert not link.check_valve or flow > -2e-12
        energy.append(max(unexplained, 0) if link.check_valve and flow == 0 else abs(unexplained))
    total = 0.0
    for node, flow in field.draw_offs:
        net[node] -= flow
        total -= flow
    for index, (well, valve) in enumerate(zip(field.wells, solution.valve_head[:, 0], strict=True)):
        flows = [next(pump_flows) for _ in well.pumps] or [well_flows[index]]
        given = sum(flows)
        assert min(flows) >= 0 and given < (well.max_flow or np.inf) + 2e-12
        assert valve == 0 or (valve > 0 and abs(given - well.max_flow) < 2e-12)
        net[well.node] += given
        total += given
        level = well.static_level - given / (well.interference * well.specific_capacity) - well.well_loss * given**2
        level -= 0 if field.coupling is None else field.coupling[index] @ well_flows
        for pump, flow in zip(well.pumps or [Pump(PumpCurve(0, 0, 0), Pipe())], flows, strict=True):
            lost = pump.riser.loss(flow) + well.line.loss(given) + valve
            surplus = level + head_of(pump.curve, flow) - lost - heads[well.node]
            assert pump.running or flow == 0
            energy.append(abs(surplus) if flow > 0 else max(surplus, 0) * pump.running)
    net[field.outlet] -= total
    energy.append(abs(heads[field.outlet] - field.outlet_head - field.outlet_resistance * total * abs(total)))
    return max(map(abs, net.values())), max(energy)

"""The paper's own arithmetic, and what the differences mean. Neither section appears in a memorandum."""

from wellmath.report.ledger.sand_removal import by_rig
from wellmath.report.page import Report
from wellmath.report.sand_removal.story import JET_PUMP_ROWS, side_by_side
from wellmath.report.tables import column
from wellmath.schema.values import MATERIALS
from wellmath.studies.sand_removal import jet_pump
from wellmath.studies.sand_removal.circuit import Circuit
from wellmath.studies.sand_removal.inputs import LINES
from wellmath.text import Amount, Text


def papers_arithmetic(report: Report) -> None:
    if not report.paper:
        return
    site = report.inputs
    printed = list(zip(site.rigs, by_rig(report.ledger.printed).values(), strict=True))
    pumps = {rig.name: jet_pump.design(site, rig, paper["supply_flow"]) for rig, paper in printed}
    side_by_side(
        report,
        Text(
            "The paper's tables 1 and 2, worked from its printed flows",
            "Таблицы 1 и 2 статьи, пересчитанные по её расходам",
        ),
        JET_PUMP_ROWS,
        pumps,
    )

    steel, paper = printed[-1]
    used = steel.but(**{line: getattr(steel, line).but(material="steel") for line in LINES})
    rows: list[list[object]] = []
    for rig, numbers in [*printed, (used, paper)]:
        circuit = Circuit(site, rig)
        flows = [branch.flow(numbers["head"]) for branch in (circuit.supply, circuit.jetting)]
        lifts = [jet_pump.design(site, rig, flow).useful_lift for flow in (numbers["supply_flow"], flows[0])]
        rows.append([MATERIALS.options[rig.supply.material], float(numbers["head"]), *flows, *lifts, rig.well_depth])
    report.table(
        Text(
            "What the stated lines pass at the printed heads, and the lift that follows",
            "Что пропускают заявленные линии при напечатанных напорах и какой подъём это даёт",
        ),
        [
            column("Pipes", "Трубы"),
            column("Head", "Напор", "m", 3),
            column("Supply flow", "Расход сопла", "L/s", 3),
            column("Jetting flow", "Расход насадка", "L/s", 3),
            column("Lift at the printed flow", "Подъём при расходе из статьи", "m", 3),
            column("Lift at this flow", "Подъём при этом расходе", "m", 3),
            column("Well", "Глубина", "m", 3),
        ],
        rows,
    )


def for_the_builder(report: Report) -> None:
    if not report.paper:
        return
    (plastic, steel), rigs = report.results.rigs.values(), report.inputs.rigs
    report.bullets(
        Text("For someone about to build these rigs:", "Тому, кто собирается строить такие установки:"),
        [
            Text(
                "The plastic supply line carries {peak}, and {shut} with the jetting valve shut, against a rating of "
                "{rating}. "
                "Choose the pipe for the shut valve.",
                "В полипропиленовой подводящей линии давление {peak}, а при закрытом кране {shut}, при допустимом "
                "{rating}. "
                "Выбирайте трубу по случаю закрытого крана.",
                peak=Amount(plastic.peak_pressure["supply"], "MPa", 3),
                shut=Amount(plastic.peak_pressure["supply_valve_shut"], "MPa", 3),
                rating=Amount(rigs[0].supply.pressure_rating, "MPa"),
            ),
            Text(
                "By the paper's own test the steel rig serves to {depth}, against the {claimed} claimed. That test is "
                "cautious: it "
                "asks for a lift equal to the well's depth, where the mixture needs a head of only {needed}.",
                "По критерию самой статьи стальная установка пригодна до {depth} при заявленных {claimed}. Критерий "
                "осторожен: он "
                "требует подъёма на всю глубину скважины, тогда как смеси нужен напор лишь {needed}.",
                depth=Amount(steel.greatest_depth, "m", 3),
                claimed=Amount(rigs[1].well_depth, "m"),
                needed=Amount(steel.second_opinion.head_needed, "m", 3),
            ),
            Text(
                "Keep that margin: the momentum model gives the two jet pumps only {plastic} and {steel}.",
                "Этот запас стоит сохранить: модель количества движения даёт двум гидроэлеваторам лишь {plastic} и "
                "{steel}.",
                plastic=Amount(plastic.second_opinion.head, "m", 3),
                steel=Amount(steel.second_opinion.head, "m", 3),
            ),
            Text(
                "Eight bores make the mixing chamber {length} long. Enter the catalogue's pump curve before ordering: "
                "the "
                "operating points here rest on stand-ins.",
                "Восемь диаметров дают длину камеры смешения {length}. До заказа задайте паспортную характеристику "
                "насоса: "
                "здесь рабочие точки получены по условным.",
                length=Amount(plastic.jet_pump.chamber_length, "mm", 2),
            ),
        ],
    )

# The two worked examples of Medvedeva, Ivashechkin and Satsuta, doi:10.21122/2227-1031-2022-21-4-281-289.
study: sand-removal
title:
  en: Clearing sand from a well with a jet pump and a jetting line
  ru: Удаление песчаной пробки гидроэлеватором с гидромонитором
inputs:
  static_depth: 23 m
  tank_height: 2 m
  jet_pump:
    nozzle: 6.8 mm
    nozzle_inlet: 10 mm
    nozzle_loss: 0.09
    taper_softening: 0.25
    taper_contraction: 0.615
    chamber_drop: 1 m
    suction_loss: 0.1
    mixing_loss: 0.3
    entrainment: 0.27
  jetting: {nozzle: 7 mm, nozzle_loss: 0.09, valve_loss: 0.05, valve_open: true}
  sand: {grain: 1 mm, grain_density: 2650 kg/m3, slurry_density: 1037 kg/m3, settling_margin: 2}
  rigs:
    - name: {en: plastic, ru: полипропилен}
      well_depth: 50 m
      pump:
        name: ЭЦВ 6-10-160
        curve: {duty: {flow: 2.84 L/s, head: 163 m}}
      supply: {length: 60 m, diameter: 26.2 mm, material: plastic, local_loss: 0.56, pressure_rating: 1.6 MPa}
      jetting: {length: 60 m, diameter: 16.2 mm, material: plastic, pressure_rating: 1.6 MPa}
      slurry: {length: 60 m, diameter: 40.8 mm, material: plastic, pressure_rating: 1.6 MPa}
    - name: {en: steel, ru: сталь}
      well_depth: 75 m
      pump:
        name: ЭЦВ 6-10-235
        curve: {duty: {flow: 3.62 L/s, head: 199 m}}
      supply: {length: 80 m, diameter: 32 mm, material: new-steel, local_loss: 0.56}
      jetting: {length: 80 m, diameter: 20 mm, material: new-steel}
      slurry: {length: 80 m, diameter: 50 mm, material: new-steel}
  assumptions:
    - input: rigs.*.pump.curve
      origin: calibrated
      note:
        en: >-
          The pump curves are only in the missing figures. Each stand-in passes through the paper's operating point,
          with 4/3 of that head at rest, so operating points found with it confirm nothing.
        ru: >-
          Характеристики насосов есть только на отсутствующих рисунках. Каждая условная характеристика проходит
          через рабочую точку статьи и даёт 4/3 её напора при нулевой подаче, поэтому найденные по ней рабочие точки
          ничего не подтверждают.
    - input: sand.slurry_density
      origin: calibrated
      note:
        en: >-
          Not stated. It is the density at which the stated entrainment by volume gives the printed entrainment by
          weight.
        ru: >-
          Не указана. При такой плотности указанный объёмный коэффициент инжекции даёт напечатанный весовой.
    - input: [sand.grain, sand.grain_density, sand.settling_margin]
      note:
        en: >-
          The paper does not describe the sand. Coarse quartz sand is taken, with a margin of two on its settling
          velocity.
        ru: >-
          Песок в статье не описан. Принят крупный кварцевый песок и двукратный запас по скорости осаждения.
    - input: [rigs.steel.supply.material, rigs.steel.jetting.material, rigs.steel.slurry.material]
      note:
        en: >-
          The paper does not say whether the steel is new or used. New steel, the kinder reading, is taken for all
          three lines; used steel is shown beside it.
        ru: >-
          В статье не сказано, новая сталь или неновая. Для всех трёх линий принята новая, как более благоприятная;
          неновая показана для сравнения.
    - input: [rigs.steel.supply.diameter, rigs.steel.jetting.diameter, rigs.steel.slurry.diameter]
      note:
        en: >-
          The paper calls these inner diameters, and they are taken so. They are almost surely nominal sizes of
          threaded pipe, whose bores are wider; that reading is shown beside this one.
        ru: >-
          В статье эти диаметры названы внутренними; так они и приняты. Почти наверняка это условные проходы
          водогазопроводных труб, у которых внутренний диаметр больше; такое толкование показано для сравнения.
published:
  claim:
    en: >-
      The paper finds that one pump at the wellhead can both break up a sand plug and lift the slurry: from 50 m with
      plastic pipe, and from 75 m with steel.
    ru: >-
      По расчёту авторов один насос на устье может и размывать песчаную пробку, и поднимать гидросмесь: с глубины 50 м по
      полипропиленовым трубам и с 75 м по стальным.
  in_short:
    en: >-
      Both rigs lift the slurry, but the plastic pipe is loaded past its rating.
    ru: >-
      Обе установки поднимают гидросмесь, но давление в полипропиленовой трубе выше допустимого.
  conclusion:
    en: >-
      The paper's conclusion stands for the lift: at the printed flows its method gives {plastic_lift} with plastic
      pipe and {steel_lift} with new steel. The steel lines' diameters are almost surely nominal sizes, and at their
      real bores they pass the printed flow. One claim does not hold: the plastic pipe is within its rating at the
      wellhead, but not at the water level.
    ru: >-
      В части подъёма вывод статьи подтверждается: при напечатанных расходах её методика даёт {plastic_lift} для
      полипропилена и {steel_lift} для новой стали. Диаметры стальных линий почти наверняка условные: при фактических
      внутренних диаметрах получается напечатанный расход. Не подтверждается одно: давление в полипропиленовой трубе
      допустимо на устье, но не на уровне воды.
  substitutions:
    - {name: plastic_supply_bore, value: 0.026}
    - {name: plastic_jetting_bore, value: 0.016}
  values:
    - id: static_lift
      label: {en: "Geometric lift", ru: "Геометрическая высота подъёма"}
      source: {en: "eq. (1)", ru: "ф-ла (1)"}
      printed: "25"
      unit: m
    - id: taper
      label: {en: "ζ of the taper", ru: "ζ сужения"}
      source: {en: "eq. (16)", ru: "ф-ла (16)"}
      printed: "0.098"
    - id: plastic_supply_zeta
      label: {en: "Plastic: Σζ of the supply line", ru: "Полипропилен: Σζ подводящей линии"}
      source: {en: "eq. (17)", ru: "ф-ла (17)"}
      printed: "24.3"
      status: differs
      recorded: "25.01"
      note:
        en: >-
          A bore of 26 mm is substituted for the stated 26.2 mm.
        ru: >-
          Подставлен диаметр 26 мм вместо указанных 26,2 мм.
    - id: plastic_jetting_zeta
      label: {en: "Plastic: Σζ of the jetting line", ru: "Полипропилен: Σζ гидромониторной линии"}
      source: {en: "eq. (18)", ru: "ф-ла (18)"}
      printed: "2.51"
      status: differs
      recorded: "2.63"
      note:
        en: >-
          The printed value is that of a 16 mm bore, not of the stated 16.2 mm.
        ru: >-
          Напечатанное значение отвечает диаметру 16 мм, а не указанным 16,2 мм.
    - id: plastic_head
      label: {en: "Plastic: head at the operating point", ru: "Полипропилен: напор в рабочей точке"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "163"
      unit: m
      status: unverifiable
      recorded: "156.3"
      note:
        en: >-
          Read off a missing graph, and used to calibrate the stand-in pump curve.
        ru: >-
          Снято с отсутствующего графика и использовано для подбора условной характеристики.
    - id: plastic_flow
      label: {en: "Plastic: flow at the operating point", ru: "Полипропилен: подача в рабочей точке"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "2.84"
      unit: L/s
      status: unverifiable
      recorded: "3.01"
      note:
        en: >-
          Read off a missing graph, and used to calibrate the stand-in pump curve.
        ru: >-
          Снято с отсутствующего графика и использовано для подбора условной характеристики.
    - id: plastic_supply_flow
      label: {en: "Plastic: supply flow at the printed head", ru: "Полипропилен: расход через сопло при напоре из статьи"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "1.89"
      unit: L/s
      status: differs
      recorded: "1.905"
      note:
        en: >-
          Read off a graph; the gap is under 1 %.
        ru: >-
          Снято с графика; разница менее 1 %.
    - id: plastic_jetting_flow
      label: {en: "Plastic: jetting flow at the printed head", ru: "Полипропилен: расход через насадок при напоре из статьи"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "0.95"
      unit: L/s
      status: differs
      recorded: "1.163"
      note:
        en: >-
          No cause found. The pipe's designation, 20×2.4, means a 15.2 mm bore, which explains only part.
        ru: >-
          Причина не найдена. Обозначению трубы 20×2,4 отвечает диаметр 15,2 мм, но это объясняет лишь часть
          разницы.
    - id: plastic_v2
      label: {en: "Plastic: suction velocity", ru: "Полипропилен: скорость подсасывания"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "4.2"
      unit: m/s
    - id: plastic_u
      label: {en: "Plastic: entrainment by weight", ru: "Полипропилен: весовой коэффициент инжекции"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "0.28"
      status: unverifiable
      recorded: "0.28"
      note:
        en: >-
          Used to calibrate the slurry's density.
        ru: >-
          Использовано для подбора плотности гидросмеси.
    - id: plastic_v1
      label: {en: "Plastic: jet velocity", ru: "Полипропилен: скорость струи"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "52.1"
      unit: m/s
      recorded: "52.04"
    - id: plastic_v3
      label: {en: "Plastic: mixing velocity", ru: "Полипропилен: скорость в камере"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "41.6"
      unit: m/s
    - id: plastic_q3
      label: {en: "Plastic: flow of the mixture", ru: "Полипропилен: суммарный расход"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "0.0024"
      unit: m3/s
    - id: plastic_d3
      label: {en: "Plastic: bore of the chamber", ru: "Полипропилен: диаметр камеры"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "0.0086"
      unit: m
    - id: plastic_v4
      label: {en: "Plastic: slurry velocity", ru: "Полипропилен: скорость в пульповоде"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "1.87"
      unit: m/s
      status: differs
      recorded: "1.836"
      note:
        en: >-
          No cause found in the stated 40.8 mm bore.
        ru: >-
          При указанном диаметре 40,8 мм причина не найдена.
    - id: plastic_lift
      label: {en: "Plastic: useful lift", ru: "Полипропилен: полезная высота подъёма"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "54.7"
      unit: m
      leading: true
      recorded: "54.59"
    - id: plastic_chamber
      label: {en: "Plastic: length of the chamber", ru: "Полипропилен: длина камеры"}
      source: {en: "example", ru: "пример"}
      printed: "0.1"
      unit: m
      status: differs
      recorded: "0.069"
      note:
        en: >-
          The paper writes 8 · 0.086 for 8 · 0.0086, and rounds up to one digit.
        ru: >-
          В статье написано 8 · 0,086 вместо 8 · 0,0086, и результат округлён до одной цифры.
    - id: plastic_gap
      label: {en: "Plastic: gap to the chamber", ru: "Полипропилен: расстояние до камеры"}
      source: {en: "example", ru: "пример"}
      printed: "0.01"
      unit: m
    - id: plastic_diffuser
      label: {en: "Plastic: length of the diffuser", ru: "Полипропилен: длина диффузора"}
      source: {en: "example", ru: "пример"}
      printed: "0.23"
      unit: m
    - id: plastic_pressure
      label: {en: "Plastic: peak pressure at the printed head", ru: "Полипропилен: наибольшее давление при напоре из статьи"}
      source: {en: "example", ru: "пример"}
      printed: "1.6"
      unit: MPa
      leading: true
      status: differs
      recorded: "1.707"
      note:
        en: >-
          The paper finds the pipe within this rating, which is true at the tee. The pressure grows down to the
          water level.
        ru: >-
          По статье давление не превышает этого предела, что верно в тройнике. До уровня воды оно растёт.
    - id: steel_supply_zeta
      label: {en: "Steel: Σζ of the supply line", ru: "Сталь: Σζ подводящей линии"}
      source: {en: "eq. (19)", ru: "ф-ла (19)"}
      printed: "55"
    - id: steel_jetting_zeta
      label: {en: "Steel: Σζ of the jetting line", ru: "Сталь: Σζ гидромониторной линии"}
      source: {en: "eq. (20)", ru: "ф-ла (20)"}
      printed: "6.05"
    - id: steel_head
      label: {en: "Steel: head at the operating point", ru: "Сталь: напор в рабочей точке"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "199"
      unit: m
      status: unverifiable
      recorded: "202.6"
      note:
        en: >-
          Read off a missing graph, and used to calibrate the stand-in pump curve.
        ru: >-
          Снято с отсутствующего графика и использовано для подбора условной характеристики.
    - id: steel_flow
      label: {en: "Steel: flow at the operating point", ru: "Сталь: подача в рабочей точке"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "3.62"
      unit: L/s
      status: unverifiable
      recorded: "3.52"
      note:
        en: >-
          Read off a missing graph, and used to calibrate the stand-in pump curve.
        ru: >-
          Снято с отсутствующего графика и использовано для подбора условной характеристики.
    - id: steel_supply_flow
      label: {en: "Steel: supply flow at the printed head", ru: "Сталь: расход через сопло при напоре из статьи"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "2.19"
      unit: L/s
      status: differs
      recorded: "2.12"
      note:
        en: >-
          32 mm is almost surely the nominal size, by which Shevelev's tables are entered. At the real bore of DN32
          the flow is {steel_real_supply_flow}.
        ru: >-
          32 мм — почти наверняка условный проход, по которому составлены таблицы Шевелёва. При действительном
          диаметре трубы Ду 32 расход равен {steel_real_supply_flow}.
    - id: steel_jetting_flow
      label: {en: "Steel: jetting flow at the printed head", ru: "Сталь: расход через насадок при напоре из статьи"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "1.43"
      unit: L/s
      follows: steel_supply_flow
      status: differs
      recorded: "1.371"
      note:
        en: >-
          Read off a graph. It lies between the flow at a bore of 20 mm and that at the real bore of DN20,
          {steel_real_jetting_flow}.
        ru: >-
          Снято с графика. Лежит между расходом при диаметре 20 мм и расходом при действительном диаметре трубы Ду 20,
          {steel_real_jetting_flow}.
    - id: steel_v2
      label: {en: "Steel: suction velocity", ru: "Сталь: скорость подсасывания"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "4.2"
      unit: m/s
    - id: steel_u
      label: {en: "Steel: entrainment by weight", ru: "Сталь: весовой коэффициент инжекции"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "0.28"
      status: unverifiable
      recorded: "0.28"
      note:
        en: >-
          Used to calibrate the slurry's density.
        ru: >-
          Использовано для подбора плотности гидросмеси.
    - id: steel_v1
      label: {en: "Steel: jet velocity", ru: "Сталь: скорость струи"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "60.3"
      unit: m/s
    - id: steel_v3
      label: {en: "Steel: mixing velocity", ru: "Сталь: скорость в камере"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "48.05"
      unit: m/s
      recorded: "48.04"
    - id: steel_q3
      label: {en: "Steel: flow of the mixture", ru: "Сталь: суммарный расход"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "0.00278"
      unit: m3/s
    - id: steel_d3
      label: {en: "Steel: bore of the chamber", ru: "Сталь: диаметр камеры"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "0.0086"
      unit: m
    - id: steel_v4
      label: {en: "Steel: slurry velocity", ru: "Сталь: скорость в пульповоде"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "1.42"
      unit: m/s
    - id: steel_lift
      label: {en: "Steel: useful lift", ru: "Сталь: полезная высота подъёма"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "76.5"
      unit: m
      follows: steel_supply_flow
      leading: true
      status: differs
      recorded: "75.73"
      note:
        en: >-
          The same cause: with all three lines at their real bores the lift is {steel_real_lift}.
        ru: >-
          Причина та же: при действительных диаметрах всех трёх линий подъём равен {steel_real_lift}.
    - id: steel_chamber
      label: {en: "Steel: length of the chamber", ru: "Сталь: длина камеры"}
      source: {en: "example", ru: "пример"}
      printed: "0.1"
      unit: m
      follows: plastic_chamber
      status: differs
      recorded: "0.069"
      note:
        en: >-
          The paper writes 8 · 0.086 for 8 · 0.0086, and rounds up to one digit.
        ru: >-
          В статье написано 8 · 0,086 вместо 8 · 0,0086, и результат округлён до одной цифры.
    - id: steel_gap
      label: {en: "Steel: gap to the chamber", ru: "Сталь: расстояние до камеры"}
      source: {en: "example", ru: "пример"}
      printed: "0.01"
      unit: m
    - id: steel_diffuser
      label: {en: "Steel: length of the diffuser", ru: "Сталь: длина диффузора"}
      source: {en: "example", ru: "пример"}
      printed: "0.29"
      unit: m

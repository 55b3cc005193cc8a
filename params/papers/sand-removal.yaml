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
          The paper gives the pump curves only in figures, which are missing from the text available to us. We assume
          for each pump a parabola through the printed operating point, with a shut-off head of 4/3 of the head at
          that point. An operating point found with this curve therefore cannot confirm the printed point.
        ru: >-
          Характеристики насосов приведены в статье только на рисунках, которых нет в доступном нам тексте. Для
          каждого насоса принята парабола, проходящая через напечатанную рабочую точку; напор при нулевой подаче равен
          4/3 напора в этой точке. Поэтому рабочая точка, найденная по такой характеристике, не может служить
          подтверждением напечатанной.
    - input: sand.slurry_density
      origin: calibrated
      note:
        en: >-
          The paper does not state the density of the slurry. We take the density at which its entrainment ratio by
          volume gives its entrainment ratio by weight.
        ru: >-
          Плотность гидросмеси в статье не указана. Принята плотность, при которой указанному объёмному коэффициенту
          инжекции отвечает напечатанный весовой.
    - input: [sand.grain, sand.grain_density, sand.settling_margin]
      note:
        en: >-
          The paper does not describe the sand. We assume coarse quartz sand, and a slurry velocity of at least twice
          its settling velocity. Only the check on settling in the design memorandum uses these values.
        ru: >-
          Песок в статье не описан. Принят крупный кварцевый песок; скорость гидросмеси должна быть не менее удвоенной
          скорости его осаждения. Эти значения используются только для проверки на осаждение в расчётной записке.
    - input: [rigs.steel.supply.material, rigs.steel.jetting.material, rigs.steel.slurry.material]
      note:
        en: >-
          The paper does not say whether the steel pipes are new or used. We assume new steel for all three lines,
          which is the more favourable case.
        ru: >-
          В статье не сказано, новые или неновые стальные трубы имеются в виду. Для всех трёх трубопроводов приняты
          новые трубы как более благоприятный случай.
    - input: [rigs.steel.supply.diameter, rigs.steel.jetting.diameter, rigs.steel.slurry.diameter]
      note:
        en: >-
          The paper calls these diameters inner diameters, and we take them as such. They are most probably the
          nominal sizes of threaded pipe, whose real bores are wider.
        ru: >-
          В статье эти диаметры названы внутренними, и так они приняты в расчёте. Вероятнее всего, это условные
          проходы (Ду) водогазопроводных труб, фактический внутренний диаметр которых больше.
published:
  claim:
    en: >-
      The paper finds that its rig can clear a well 50 m deep with plastic pipe, and a well 75 m deep with steel pipe.
    ru: >-
      По расчёту авторов установка очищает скважину глубиной 50 м при полипропиленовых трубах и 75 м при стальных.
  in_short:
    en: >-
      Both rigs lift the slurry if the steel diameters are nominal sizes, but the pressure in the plastic pipe exceeds
      its rating.
    ru: >-
      Обе установки поднимают гидросмесь, если диаметры стальных труб — условные проходы (Ду), но давление в
      полипропиленовой трубе выше допустимого.
  conclusion:
    en: >-
      We find that both rigs most probably have enough lift, but that the pressure in the plastic pipe exceeds its
      rating at the water level. The steel rig passes the paper's test if its diameters are nominal sizes, which is
      likely. We could not explain the plastic rig's jetting flow: the paper has 0.95 L/s, and we get
      {plastic_jetting_flow}.
    ru: >-
      По нашему расчёту высота подъёма обеих установок, вероятнее всего, достаточна, но давление в полипропиленовой
      трубе на уровне воды выше допустимого. Для стальных труб условие статьи выполняется, если их диаметры — условные
      проходы (Ду), что вероятно. Не объяснён расход через насадок при полипропиленовых трубах: в статье 0,95 л/с, у
      нас {plastic_jetting_flow}.
  substitutions:
    - {name: plastic_supply_bore, value: 0.026}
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
          The paper substitutes a bore of 26 mm, whereas the stated bore is 26.2 mm.
        ru: >-
          В статье подставлен внутренний диаметр 26 мм, тогда как указан 26,2 мм.
    - id: plastic_jetting_zeta
      label: {en: "Plastic: Σζ of the jetting line", ru: "Полипропилен: Σζ гидромониторной линии"}
      source: {en: "eq. (18)", ru: "ф-ла (18)"}
      printed: "2.51"
      status: differs
      recorded: "2.63"
      note:
        en: >-
          The printed 2.51 corresponds to a bore of 16 mm. The paper states and substitutes 16.2 mm, and that bore
          does not give the printed 2.51.
        ru: >-
          Напечатанное значение 2,51 отвечает внутреннему диаметру 16 мм. В статье указано и подставлено 16,2 мм, а
          при таком диаметре 2,51 не получается.
    - id: plastic_head
      label: {en: "Plastic: head at the operating point", ru: "Полипропилен: напор в рабочей точке"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "163"
      unit: m
      graph: true
      status: unverifiable
      recorded: "156.3"
      note:
        en: >-
          The pump's curve is in a figure that is not available to us. We drew our assumed curve through this point,
          so we cannot check the point.
        ru: >-
          Характеристика насоса приведена на недоступном нам рисунке. Принятая нами характеристика насоса проведена
          через эту точку, поэтому проверить её нельзя.
    - id: plastic_flow
      label: {en: "Plastic: flow at the operating point", ru: "Полипропилен: подача в рабочей точке"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "2.84"
      unit: L/s
      graph: true
      status: unverifiable
      recorded: "3.01"
      note:
        en: >-
          The pump's curve is in a figure that is not available to us. We drew our assumed curve through this point,
          so we cannot check the point.
        ru: >-
          Характеристика насоса приведена на недоступном нам рисунке. Принятая нами характеристика насоса проведена
          через эту точку, поэтому проверить её нельзя.
    - id: plastic_supply_flow
      label: {en: "Plastic: supply flow at the printed head", ru: "Полипропилен: расход через сопло при напоре из статьи"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "1.89"
      unit: L/s
      graph: true
      recorded: "1.905"
    - id: plastic_jetting_flow
      label: {en: "Plastic: jetting flow at the printed head", ru: "Полипропилен: расход через насадок при напоре из статьи"}
      source: {en: "fig. 4", ru: "рис. 4"}
      printed: "0.95"
      unit: L/s
      graph: true
      status: differs
      recorded: "1.163"
      note:
        en: >-
          We found no cause for this difference. The pipe's designation, 20×2.4, implies a bore of 15.2 mm instead of
          the stated 16.2 mm, but that explains only part of the gap.
        ru: >-
          Причину расхождения установить не удалось. Обозначению трубы 20×2,4 отвечает внутренний диаметр 15,2 мм
          вместо указанных 16,2 мм, но это объясняет лишь часть разницы.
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
          We used this number to find the density of the slurry, so we cannot check it.
        ru: >-
          По этому значению подобрана плотность гидросмеси, поэтому проверить его нельзя.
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
          We found no cause for this difference. Our value is the flow of the mixture divided by the area of the
          stated 40.8 mm bore.
        ru: >-
          Причину расхождения установить не удалось. Наше значение получено делением суммарного расхода на площадь
          сечения трубы указанного диаметра 40,8 мм.
    - id: plastic_lift
      label: {en: "Plastic: useful lift at the printed flow", ru: "Полипропилен: высота подъёма при расходе из статьи"}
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
          In the paper's 8 · 0.086, the number 0.086 is a slip for the chamber's bore of 0.0086 m. The length is 8 ·
          0.0086 = 0.069 m, which the paper rounds up to 0.1 m.
        ru: >-
          В записи 8 · 0,086 число 0,086 — опечатка: диаметр камеры равен 0,0086 м. Длина равна 8 · 0,0086 = 0,069 м;
          в статье она округлена в большую сторону до 0,1 м.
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
      label:
        en: "Plastic: the pipe's rating, against the peak pressure at the printed head"
        ru: "Полипропилен: предельное давление и наибольшее давление при напоре из статьи"
      source: {en: "example", ru: "пример"}
      printed: "1.6"
      unit: MPa
      leading: true
      status: limit
      recorded: "1.707"
      note:
        en: >-
          The printed number is the pipe's rating, and ours is the greatest pressure across its wall. The pressure is
          within the rating at the tee, where the paper checks it, but rises from there to the water level.
        ru: >-
          В статье напечатано предельное давление для трубы, а наше значение — наибольший перепад давления на её
          стенке. В тройнике, где его проверяют авторы, давление не превышает предельного, но далее растёт до уровня
          воды.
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
      graph: true
      status: unverifiable
      recorded: "202.6"
      note:
        en: >-
          The pump's curve is in a figure that is not available to us. We drew our assumed curve through this point,
          so we cannot check the point.
        ru: >-
          Характеристика насоса приведена на недоступном нам рисунке. Принятая нами характеристика насоса проведена
          через эту точку, поэтому проверить её нельзя.
    - id: steel_flow
      label: {en: "Steel: flow at the operating point", ru: "Сталь: подача в рабочей точке"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "3.62"
      unit: L/s
      graph: true
      status: unverifiable
      recorded: "3.52"
      note:
        en: >-
          The pump's curve is in a figure that is not available to us. We drew our assumed curve through this point,
          so we cannot check the point.
        ru: >-
          Характеристика насоса приведена на недоступном нам рисунке. Принятая нами характеристика насоса проведена
          через эту точку, поэтому проверить её нельзя.
    - id: steel_supply_flow
      label: {en: "Steel: supply flow at the printed head", ru: "Сталь: расход через сопло при напоре из статьи"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "2.19"
      unit: L/s
      graph: true
      status: differs
      recorded: "2.12"
      note:
        en: >-
          The stated 32 mm is most probably the nominal size, by which Shevelev's tables are entered. At the real bore
          of a DN32 pipe, the flow is {steel_real_supply_flow}.
        ru: >-
          Указанные 32 мм — вероятнее всего, условный проход (Ду), по которому составлены таблицы Шевелёва. При
          фактическом внутреннем диаметре трубы Ду 32 расход равен {steel_real_supply_flow}.
    - id: steel_jetting_flow
      label: {en: "Steel: jetting flow at the printed head", ru: "Сталь: расход через насадок при напоре из статьи"}
      source: {en: "fig. 5", ru: "рис. 5"}
      printed: "1.43"
      unit: L/s
      graph: true
      follows: steel_supply_flow
      status: differs
      recorded: "1.371"
      note:
        en: >-
          The printed flow lies between our flow at a bore of 20 mm and the flow at the real bore of a DN20 pipe,
          which is {steel_real_jetting_flow}.
        ru: >-
          Напечатанный расход лежит между нашим значением при диаметре 20 мм и расходом при фактическом внутреннем
          диаметре трубы Ду 20, равным {steel_real_jetting_flow}.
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
          We used this number to find the density of the slurry, so we cannot check it.
        ru: >-
          По этому значению подобрана плотность гидросмеси, поэтому проверить его нельзя.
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
      label: {en: "Steel: useful lift at the printed flow", ru: "Сталь: высота подъёма при расходе из статьи"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "76.5"
      unit: m
      follows: steel_supply_flow
      leading: true
      status: differs
      recorded: "75.73"
      note:
        en: >-
          Our value is for the printed supply flow and a slurry line with a bore of 50 mm. If the diameters of all
          three lines are nominal sizes, the useful lift at the printed head is {steel_real_lift}.
        ru: >-
          Наше значение получено при напечатанном рабочем расходе и внутреннем диаметре пульповода 50 мм. Если
          диаметры всех трёх трубопроводов — условные проходы (Ду), полезная высота подъёма при напечатанном напоре
          равна {steel_real_lift}.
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
          In the paper's 8 · 0.086, the number 0.086 is a slip for the chamber's bore of 0.0086 m. The length is 8 ·
          0.0086 = 0.069 m, which the paper rounds up to 0.1 m.
        ru: >-
          В записи 8 · 0,086 число 0,086 — опечатка: диаметр камеры равен 0,0086 м. Длина равна 8 · 0,0086 = 0,069 м;
          в статье она округлена в большую сторону до 0,1 м.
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

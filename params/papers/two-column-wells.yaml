# The worked example of Ivashechkin and Medvedeva, doi:10.21122/1029-7448-2022-65-5-451-462.
study: two-column-wells
title:
  en: Single-column against two-column wells over a year's demand
  ru: Одноколонные и двухколонные скважины при годовом графике водопотребления
inputs:
  static_depth: 10 m
  lift: 10 m
  specific_capacity: 2 m2/h
  filter_resistance: 0.0245 m/(L/s)^2
  demand:
    - {name: {en: full, ru: полный}, flow: 62.40 m3/h, volume: 24700 m3}
    - {name: {en: partial, ru: частичный}, flow: 39.10 m3/h, volume: 32000 m3}
    - {name: {en: base, ru: основной}, flow: 20.16 m3/h, volume: 60000 m3}
  schemes:
    - name: {en: single-column, ru: одноколонная}
      wells: 2
      columns: 1
      pump:
        name: ЭЦВ 10-65-65 НРК
        curve: {a: 0.0809, b: 0.8486, c: 74.424, flow_unit: L/s}
        motor_efficiency: 83 %
      riser: {length: 50 m, diameter: 125 mm, specific_resistance: 76.36 s2/m6}
      line: {length: 100 m, diameter: 125 mm, specific_resistance: 76.36 s2/m6}
      main: {length: 100 m, diameter: 150 mm, specific_resistance: 30.65 s2/m6}
      operation:  # option 1
        - {demand: {en: full, ru: полный}, pumps: [1, 0], efficiency: 49 %}
        - {demand: {en: partial, ru: частичный}, pumps: [1, 0], efficiency: 49 %}
        - {demand: {en: base, ru: основной}, pumps: [1, 0], efficiency: 49 %}
    - name: {en: two-column, ru: двухколонная}
      wells: 2
      columns: 2
      pump:
        name: ЭЦВ 6-16-50 КН
        curve: {a: 1.2217, b: 1.5074, c: 62.38, flow_unit: L/s}
        motor_efficiency: 78 %
      riser: {length: 35 m, diameter: 75 mm, specific_resistance: 929.4 s2/m6}
      line: {length: 100 m, diameter: 100 mm, specific_resistance: 172.9 s2/m6}
      main: {length: 100 m, diameter: 150 mm, specific_resistance: 30.65 s2/m6}
      operation:  # options 2, 3 and 4
        - {demand: {en: full, ru: полный}, pumps: [2, 2], efficiency: 47.9 %}
        - {demand: {en: partial, ru: частичный}, pumps: [1, 1], efficiency: 44 %}
        - {demand: {en: base, ru: основной}, pumps: [1, 0], efficiency: 42 %}
  assumptions:
    - input: filter_resistance
      note:
        en: >-
          The paper prints the filter's resistance and the pipes' specific resistances without units. We read them per
          (L/s)², because its equations have the flow in L/s.
        ru: >-
          Сопротивление фильтра и удельные сопротивления труб напечатаны без единиц. Они приняты для расхода в л/с,
          как в уравнениях статьи.
    - input: demand.*.flow
      origin: calibrated
      note:
        en: >-
          Table 1 gives these as inputs, but they are the paper's own rounded results for options 2 to 4. They serve
          only as limits in the check against demand, so passing it confirms nothing; no flow or energy depends on
          them.
        ru: >-
          В табл. 1 они даны как исходные, но это округлённые результаты самой статьи для вариантов 2–4. Они служат
          только пределами в проверке подачи, поэтому её выполнение ничего не подтверждает; подачи и энергия от них
          не зависят.
    - input: specific_capacity
      note:
        en: >-
          The paper prints the specific capacity once in m³/h and once in m²/h. We read it as m²/h.
        ru: >-
          Удельный дебит напечатан один раз в м³/ч, другой раз в м²/ч. Принято м²/ч.
    - input: schemes.*.pump.curve
      note:
        en: >-
          Equation (1) of the paper has −bQ, and all its other equations +bQ. The plus sign is used.
        ru: >-
          В формуле (1) статьи стоит −bQ, во всех остальных +bQ. Принят знак плюс.
published:
  claim:
    en: >-
      The paper finds that four small pumps in two two-column wells need 33.2 % less energy in a year than one large
      pump.
    ru: >-
      По расчёту авторов четыре малых насоса в двух двухколонных скважинах расходуют за год на 33,2 % меньше энергии,
      чем один мощный.
  in_short:
    en: >-
      The paper's conclusion holds: small pumps in two-column wells save a third of the energy.
    ru: >-
      Вывод статьи подтверждается: малые насосы в двухколонных скважинах экономят треть энергии.
  conclusion:
    en: >-
      The paper's conclusion stands: from its stated inputs the saving is {share}, a little more than it prints.
    ru: >-
      Вывод статьи подтверждается: по указанным в ней данным экономия равна {share}, чуть больше напечатанной.
  substitutions:
    - {name: o3_efficiency, value: 0.43}
  values:
    - id: capacity
      label: {en: "Specific capacity, per metre of drawdown", ru: "Удельный дебит на метр понижения"}
      source: {en: "example", ru: "пример"}
      printed: "0.5555"
      unit: L/s/m
      recorded: "0.55556"
    - id: volume
      label: {en: "Volume a year", ru: "Объём за год"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "116700"
      unit: m3
    - id: o1_flow
      label: {en: "Option 1: flow of one pump", ru: "Вариант 1: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "17.7"
      unit: L/s
    - id: o1_flow_hourly
      label: {en: "Option 1: flow of one pump", ru: "Вариант 1: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "63.7"
      unit: m3/h
    - id: o1_head
      label: {en: "Option 1: head", ru: "Вариант 1: напор"}
      source: {en: "eq. (1)", ru: "ф-ла (1)"}
      printed: "64.1"
      unit: m
    - id: o1_hydraulic
      label: {en: "Option 1: hydraulic power", ru: "Вариант 1: гидравлическая мощность"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "11130"
      unit: W
      recorded: "11131"
    - id: o1_electric
      label: {en: "Option 1: electric power", ru: "Вариант 1: электрическая мощность"}
      source: {en: "eq. (5)", ru: "ф-ла (5)"}
      printed: "27366"
      unit: W
      recorded: "27368"
    - id: o1_hours
      label: {en: "Option 1: running time", ru: "Вариант 1: время работы"}
      source: {en: "eq. (6)", ru: "ф-ла (6)"}
      printed: "1832"
      unit: h
      recorded: "1831"
    - id: o1_energy
      label: {en: "One large pump: energy a year", ru: "Один мощный насос: энергия за год"}
      source: {en: "eq. (7)", ru: "ф-ла (7)"}
      printed: "50135"
      unit: kWh
      leading: true
      recorded: "50116"
    - id: o1_specific
      label: {en: "Option 1: specific energy", ru: "Вариант 1: удельный расход"}
      source: {en: "eq. (8)", ru: "ф-ла (8)"}
      printed: "0.43"
      unit: kWh/m3
    - id: o2_flow
      label: {en: "Option 2: flow of one pump", ru: "Вариант 2: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "4.34"
      unit: L/s
      note:
        en: >-
          The paper writes out this quadratic with the pipes of scheme 1, which would give {o2_root}. The printed flow
          is correct for the pipes of scheme 2, so the slip is only in the written equation.
        ru: >-
          В статье это квадратное уравнение записано с трубами схемы 1, что дало бы {o2_root}. Напечатанная подача
          верна для труб схемы 2, поэтому описка есть только в записи уравнения.
    - id: o2_flow_hourly
      label: {en: "Option 2: flow of one pump", ru: "Вариант 2: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "15.6"
      unit: m3/h
    - id: o2_total_flow
      label: {en: "Option 2: total flow", ru: "Вариант 2: общая подача"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "62.4"
      unit: m3/h
      recorded: "62.55"
    - id: o2_head
      label: {en: "Option 2: head", ru: "Вариант 2: напор"}
      source: {en: "eq. (1)", ru: "ф-ла (1)"}
      printed: "45.9"
      unit: m
    - id: o2_hydraulic
      label: {en: "Option 2: hydraulic power", ru: "Вариант 2: гидравлическая мощность"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "7818"
      unit: W
      recorded: "7820"
    - id: o2_electric
      label: {en: "Option 2: electric power", ru: "Вариант 2: электрическая мощность"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "20924"
      unit: W
      recorded: "20929"
    - id: o2_hours
      label: {en: "Option 2: running time", ru: "Вариант 2: время работы"}
      source: {en: "tables 1, 2", ru: "табл. 1, 2"}
      printed: "396"
      unit: h
      recorded: "394.9"
    - id: o2_energy
      label: {en: "Option 2: energy a year", ru: "Вариант 2: энергия за год"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "8286"
      unit: kWh
      recorded: "8265"
    - id: o2_specific
      label: {en: "Option 2: specific energy", ru: "Вариант 2: удельный расход"}
      source: {en: "table 2", ru: "табл. 2"}
      printed: "0.335"
      unit: kWh/m3
    - id: o3_flow
      label: {en: "Option 3: flow of one pump", ru: "Вариант 3: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "5.43"
      unit: L/s
      note:
        en: >-
          The paper writes out this quadratic with the pipes of scheme 1, which would give {o3_root}. The printed flow
          is correct for the pipes of scheme 2, so the slip is only in the written equation.
        ru: >-
          В статье это квадратное уравнение записано с трубами схемы 1, что дало бы {o3_root}. Напечатанная подача
          верна для труб схемы 2, поэтому описка есть только в записи уравнения.
    - id: o3_flow_hourly
      label: {en: "Option 3: flow of one pump", ru: "Вариант 3: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "19.55"
      unit: m3/h
      recorded: "19.56"
    - id: o3_total_flow
      label: {en: "Option 3: total flow", ru: "Вариант 3: общая подача"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "39.1"
      unit: m3/h
    - id: o3_head
      label: {en: "Option 3: head", ru: "Вариант 3: напор"}
      source: {en: "eq. (1)", ru: "ф-ла (1)"}
      printed: "34.5"
      unit: m
    - id: o3_hydraulic
      label: {en: "Option 3: hydraulic power", ru: "Вариант 3: гидравлическая мощность"}
      source: {en: "table 3", ru: "табл. 3"}
      printed: "3680"
      unit: W
      recorded: "3678"
    - id: o3_electric
      label: {en: "Option 3: electric power", ru: "Вариант 3: электрическая мощность"}
      source: {en: "table 3", ru: "табл. 3"}
      printed: "10972"
      unit: W
      status: differs
      recorded: "10718"
      note:
        en: >-
          The paper states a pump efficiency of 44 % for option 3, but the printed power corresponds to 43 %.
        ru: >-
          Для варианта 3 в статье указан КПД насоса 44 %, но напечатанная мощность соответствует КПД 43 %.
    - id: o3_hours
      label: {en: "Option 3: running time", ru: "Вариант 3: время работы"}
      source: {en: "tables 1, 3", ru: "табл. 1, 3"}
      printed: "818"
      unit: h
    - id: o3_energy
      label: {en: "Option 3: energy a year", ru: "Вариант 3: энергия за год"}
      source: {en: "table 3", ru: "табл. 3"}
      printed: "8979"
      unit: kWh
      follows: o3_electric
      status: differs
      recorded: "8767"
      note:
        en: >-
          The paper calculates this energy from its electric power of option 3, which is too high.
        ru: >-
          В статье эта энергия вычислена по завышенной электрической мощности варианта 3.
    - id: o3_specific
      label: {en: "Option 3: specific energy", ru: "Вариант 3: удельный расход"}
      source: {en: "table 3", ru: "табл. 3"}
      printed: "0.281"
      unit: kWh/m3
      follows: o3_electric
      status: differs
      recorded: "0.274"
      note:
        en: >-
          The paper calculates this value from its energy of option 3, which is too high.
        ru: >-
          В статье эта величина вычислена по завышенной энергии варианта 3.
    - id: o4_flow
      label: {en: "Option 4: flow of one pump", ru: "Вариант 4: подача насоса"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "5.6"
      unit: L/s
      note:
        en: >-
          The paper writes out this quadratic with the pipes of scheme 1, which would give {o4_root}. The printed flow
          is correct for the pipes of scheme 2, so the slip is only in the written equation.
        ru: >-
          В статье это квадратное уравнение записано с трубами схемы 1, что дало бы {o4_root}. Напечатанная подача
          верна для труб схемы 2, поэтому описка есть только в записи уравнения.
    - id: o4_flow_hourly
      label: {en: "Option 4: flow of one pump", ru: "Вариант 4: подача насоса"}
      source: {en: "table 1", ru: "табл. 1"}
      printed: "20.16"
      unit: m3/h
    - id: o4_head
      label: {en: "Option 4: head", ru: "Вариант 4: напор"}
      source: {en: "eq. (1)", ru: "ф-ла (1)"}
      printed: "32.51"
      unit: m
    - id: o4_hydraulic
      label: {en: "Option 4: hydraulic power", ru: "Вариант 4: гидравлическая мощность"}
      source: {en: "table 4", ru: "табл. 4"}
      printed: "1786"
      unit: W
    - id: o4_electric
      label: {en: "Option 4: electric power", ru: "Вариант 4: электрическая мощность"}
      source: {en: "table 4", ru: "табл. 4"}
      printed: "5471"
      unit: W
      status: differs
      recorded: "5451"
      note:
        en: >-
          This is probably a misprint of one digit. The paper's own hydraulic power and efficiencies give our value,
          and so does its printed energy divided by its running time.
        ru: >-
          Вероятно, это опечатка в одной цифре. Напечатанные в статье гидравлическая мощность и КПД дают наше
          значение; его же даёт напечатанная энергия, делённая на время работы.
    - id: o4_hours
      label: {en: "Option 4: running time", ru: "Вариант 4: время работы"}
      source: {en: "tables 1, 4", ru: "табл. 1, 4"}
      printed: "2976"
      unit: h
    - id: o4_energy
      label: {en: "Option 4: energy a year", ru: "Вариант 4: энергия за год"}
      source: {en: "table 4", ru: "табл. 4"}
      printed: "16224"
      unit: kWh
    - id: o4_specific
      label: {en: "Option 4: specific energy", ru: "Вариант 4: удельный расход"}
      source: {en: "table 4", ru: "табл. 4"}
      printed: "0.27"
      unit: kWh/m3
    - id: energy
      label: {en: "Small pumps: energy a year", ru: "Малые насосы: энергия за год"}
      source: {en: "example", ru: "пример"}
      printed: "33489"
      unit: kWh
      follows: o3_electric
      leading: true
      status: differs
      recorded: "33256"
      note:
        en: >-
          This sum includes the energy of option 3, which accounts for most of the difference.
        ru: >-
          В эту сумму входит энергия варианта 3, которой и объясняется основная часть расхождения.
    - id: saving
      label: {en: "Saving a year", ru: "Экономия за год"}
      source: {en: "example", ru: "пример"}
      printed: "16648"
      unit: kWh
      follows: o3_electric
      leading: true
      status: differs
      recorded: "16860"
      note:
        en: >-
          The paper subtracts its energy of options 2 to 4, which is too high. The printed difference is also 2 kWh
          more than the two printed energies give.
        ru: >-
          В статье вычитается завышенная энергия вариантов 2–4. Кроме того, напечатанная разность на 2 кВт·ч больше
          разности двух напечатанных величин.
    - id: share
      label: {en: "Saving", ru: "Экономия"}
      source: {en: "example", ru: "пример"}
      printed: "33.2"
      unit: "%"
      follows: o3_electric
      leading: true
      status: differs
      recorded: "33.64"
      note:
        en: >-
          The paper calculates this share from its yearly saving.
        ru: >-
          В статье эта доля вычислена по напечатанной годовой экономии.

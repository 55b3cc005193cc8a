# The eight-well example of Veremenyuk, Ivashechkin and Krytskaya, doi:10.21122/1029-7448-2023-66-3-289-300.
study: well-field
title:
  en: Wells on linear, radial and ring collecting mains
  ru: Скважины на линейном, радиальном и кольцевом сборных водоводах
inputs:
  outlet: {node: СУ, head: 231.15 m}
  wells:
    - name: 10в
      node: "2"
      wellhead: 211.15 m
      static_depth: 6.4 m
      specific_capacity: 2.18 m2/h
      interference: 1
      line: {length: 12 m, diameter: 100 mm, material: cast-iron}
      pumps:
        - curve: {a: 0.0055, b: 0.2513, c: 68.817, flow_unit: m3/h}
          riser: {length: 38 m, diameter: 125 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 9б
      node: "3"
      wellhead: 211.69 m
      static_depth: 4.7 m
      specific_capacity: 3.9 m2/h
      interference: 1
      line: {length: 40.5 m, diameter: 160 mm, material: plastic}
      pumps:
        - curve: {a: 0.0036, b: 0.1023, c: 68.817, flow_unit: m3/h}
          riser: {length: 37.6 m, diameter: 110 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 7г
      node: "6"
      wellhead: 218.43 m
      static_depth: 9.76 m
      specific_capacity: 11.9 m2/h
      interference: 1
      line: {length: 38 m, diameter: 160 mm, material: plastic}
      pumps:
        - curve: {a: 0.0068, b: 0.0739, c: 57.488, flow_unit: m3/h}
          riser: {length: 38 m, diameter: 125 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 6б
      node: "7"
      wellhead: 215.67 m
      static_depth: 6.35 m
      specific_capacity: 12 m2/h
      interference: 1
      line: {length: 8 m, diameter: 150 mm, material: cast-iron}
      pumps:
        - curve: {a: 0.004, b: 0.071, c: 67.62, flow_unit: m3/h}
          riser: {length: 25 m, diameter: 125 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 8в
      node: "8"
      wellhead: 211.87 m
      static_depth: 4.5 m
      specific_capacity: 1.64 m2/h
      interference: 1
      line: {length: 19 m, diameter: 150 mm, material: cast-iron}
      pumps:
        - curve: {a: 0.0373, b: 2.0381, c: 58.135, flow_unit: m3/h}
          riser: {length: 44 m, diameter: 140 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 8а
      node: "9"
      wellhead: 212.32 m
      static_depth: 34.4 m
      specific_capacity: 2.48 m2/h
      interference: 1
      line: {length: 13 m, diameter: 150 mm, material: cast-iron}
      pumps:
        - curve: {a: 0.0188, b: 0.2785, c: 127.46, flow_unit: m3/h}
          riser: {length: 63.4 m, diameter: 125 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 10б
      node: "10"
      wellhead: 211.33 m
      static_depth: 7.04 m
      specific_capacity: 4.12 m2/h
      interference: 1
      line: {length: 28.6 m, diameter: 150 mm, material: cast-iron}
      pumps:
        - curve: {a: 0.054, b: 0.2251, c: 66.161, flow_unit: m3/h}
          riser: {length: 31.5 m, diameter: 140 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
    - name: 11в
      node: "13"
      wellhead: 210.67 m
      static_depth: 6.41 m
      specific_capacity: 10.7 m2/h
      interference: 1
      line: {length: 44 m, diameter: 110 mm, material: plastic}
      pumps:
        - curve: {a: 0.0173, b: 1.3564, c: 67.9, flow_unit: m3/h}
          riser: {length: 32 m, diameter: 125 mm, material: plastic}
          efficiency: 74 %
          motor_efficiency: 83.1 %
  pipes:
    - {name: "СУ-1", from: "СУ", to: "1", length: 88.77 m, diameter: 500 mm, material: cast-iron}
    - {name: "1-2", from: "1", to: "2", length: 44.2 m, diameter: 400 mm, material: cast-iron}
    - {name: "2-3", from: "2", to: "3", length: 238 m, diameter: 400 mm, material: cast-iron}
    - {name: "3-4", from: "3", to: "4", length: 41.3 m, diameter: 350 mm, material: cast-iron}
    - {name: "4-5", from: "4", to: "5", length: 371.7 m, diameter: 350 mm, material: cast-iron}
    - name: "5-6"
      from: "5"
      to: "6"
      segments:
        - {length: 16.5 m, diameter: 315 mm, material: plastic}
        - {length: 120.4 m, diameter: 400 mm, material: plastic}
        - {length: 167.4 m, diameter: 350 mm, material: cast-iron}
    - name: "6-7"
      from: "6"
      to: "7"
      segments:
        - {length: 128.1 m, diameter: 250 mm, material: plastic}
        - {length: 173 m, diameter: 250 mm, material: cast-iron}
        - {length: 322 m, diameter: 300 mm, material: cast-iron}
    - name: "7-8"
      from: "7"
      to: "8"
      segments:
        - {length: 312.3 m, diameter: 300 mm, material: cast-iron}
        - {length: 191.4 m, diameter: 315 mm, material: plastic}
        - {length: 122 m, diameter: 300 mm, material: cast-iron}
    - {name: "8-9", from: "8", to: "9", length: 36.5 m, diameter: 300 mm, material: cast-iron}
    - {name: "9-10", from: "9", to: "10", length: 403.5 m, diameter: 350 mm, material: cast-iron}
    - {name: "10-11", from: "10", to: "11", length: 256.5 m, diameter: 400 mm, material: cast-iron}
    - {name: "11-12", from: "11", to: "12", length: 42 m, diameter: 400 mm, material: cast-iron}
    - {name: "12-13", from: "12", to: "13", length: 35.5 m, diameter: 400 mm, material: cast-iron}
    - {name: "13-14", from: "13", to: "14", length: 64.4 m, diameter: 400 mm, material: cast-iron}
    - {name: "14-СУ", from: "14", to: "СУ", length: 121 m, diameter: 400 mm, material: cast-iron}
  nodes:
    - {name: "СУ", elevation: 221.15 m}
    - {name: "1", elevation: 214.46 m}
    - {name: "2", elevation: 211.32 m}
    - {name: "3", elevation: 210 m}
    - {name: "4", elevation: 210 m}
    - {name: "5", elevation: 213.45 m}
    - {name: "6", elevation: 216.07 m}
    - {name: "7", elevation: 216.07 m}
    - {name: "8", elevation: 210.69 m}
    - {name: "9", elevation: 210.74 m}
    - {name: "10", elevation: 209.15 m}
    - {name: "11", elevation: 209.15 m}
    - {name: "12", elevation: 208.86 m}
    - {name: "13", elevation: 209.16 m}
    - {name: "14", elevation: 209 m}
  mappings:
    outlet_heads: [221.15 m, 231.15 m, 241.15 m]
  circle:
    wells: 6
    radius: 300 m
    lift: 20 m
    static_depth: 6.35 m
    specific_capacity: 12 m2/h
    interference: 1
    pump:
      curve: {a: 0.0040, b: 0.0710, c: 67.62, flow_unit: m3/h}
      riser: {length: 25 m, diameter: 125 mm, material: plastic}
      efficiency: 74 %
      motor_efficiency: 83.1 %
    line: {diameter: 150 mm, material: cast-iron}
    main: {diameter: 250 mm, material: cast-iron}
  assumptions:
    - input: wells.*.node
      note:
        en: >-
          The paper's Fig. 3, which shows the node that each well joins, is missing from the text available to us. We
          keep the wells in the order of Table 1, and place them at the nodes whose elevations best match their
          wellheads by least squares. Where two nodes match equally well, we take the lower number.
        ru: >-
          Рис. 3 статьи, на котором показаны узлы подключения скважин, в доступном нам тексте отсутствует. Скважины
          расположены в порядке табл. 1 и отнесены к узлам, отметки которых по методу наименьших квадратов ближе всего
          к отметкам устьев. Из двух равноценных узлов принят узел с меньшим номером.
    - input: outlet.head
      note:
        en: >-
          The text does not state the head at the collecting unit (СУ). We take it as 10 m above the ground there, as
          for the inlet of a treatment plant.
        ru: >-
          Напор в сборном узле (СУ) в тексте не указан. Он принят на 10 м выше отметки земли, как при подаче воды на
          станцию водоподготовки.
    - input: wells.*.interference
      note:
        en: >-
          The text gives no values of the interference factor η, so we assume that the wells do not lower each other's
          water levels.
        ru: >-
          Значения коэффициента взаимодействия η в тексте не приведены, поэтому взаимное влияние скважин не
          учитывается.
    - input: [pipes.*.diameter, wells.*.line, wells.*.pumps.*.riser]
      note:
        en: >-
          Tables 2 and 3 do not say whether a diameter is a bore, a nominal size or an outer diameter. We take all
          diameters as bores, although the plastic sizes look like standard outer diameters. We take the cast-iron
          pipes as used rather than new, and assign each elevation in Table 3 to the first node of its section.
        ru: >-
          В табл. 2 и 3 не указано, какой диаметр приведён: внутренний, условный или наружный. Все диаметры приняты
          внутренними, хотя размеры пластмассовых труб похожи на стандартные наружные диаметры. Чугунные трубы приняты
          неновыми, а каждая отметка из табл. 3 отнесена к начальному узлу участка.
    - input: [wells.*.pumps.*.efficiency, wells.*.pumps.*.motor_efficiency]
      note:
        en: >-
          The paper gives no efficiencies. For every pump and motor we use the values that the paper on energy saving
          reports for well 10б, so any power or energy is only an estimate.
        ru: >-
          КПД в статье не приведены. Для всех насосов и двигателей приняты значения, указанные для скважины 10б в
          статье об энергосбережении, поэтому мощность и затраты энергии определены ориентировочно.
    - input: wells.10б.pumps.0.curve
      note:
        en: >-
          We keep the pump curve of well 10б as printed. With a = 0.054, however, the well delivers less than half of
          the flow that the paper on energy saving reports for it, so 0.0054 may have been meant.
        ru: >-
          Характеристика насоса скважины 10б принята по статье. Однако при a = 0,054 подача составляет менее половины
          значения, приведённого для этой скважины в статье об энергосбережении, поэтому, возможно, имелось в виду
          0,0054.
    - input: circle
      note:
        en: >-
          The paper compares the three layouts of six wells without numbers. In our example each well is a copy of
          well 6б, and we chose the radius, the lift and the pipes.
        ru: >-
          Три схемы водозабора из шести скважин сравниваются в статье без числового примера. В нашем примере каждая
          скважина повторяет скважину 6б, а радиус, высота подъёма и трубы выбраны нами.
published:
  claim:
    en: >-
      The paper gives an algorithm for the flows of wells on a ring main. In its example, the flow divides at node 7,
      and 49.6 m³/h goes clockwise from there. For a small well field it recommends radial lines.
    ru: >-
      В статье предложен алгоритм расчёта скважин с кольцевым водоводом. В примере поток делится в узле 7, откуда 49,6
      м³/ч идёт по часовой стрелке. Для некрупного водозабора рекомендована радиальная схема.
  in_short:
    en: >-
      The paper's algorithm holds, but its example cannot be verified, because the copy of the paper available to us
      lacks the figures.
    ru: >-
      Алгоритм статьи подтверждается, но пример нельзя проверить без рисунков, которых нет в доступной нам копии
      статьи.
  conclusion:
    en: >-
      The algorithm holds: it gives the same flows as an independent network solver. The example cannot be verified,
      because the copy of the paper available to us lacks the figures. Our result rests on our own assumptions, chosen
      without regard to the printed result, so the two need not agree. We find that the flow divides at node
      {dividing_node}, and {flow_right} goes clockwise. Whether radial lines save energy depends on the bores.
    ru: >-
      Алгоритм подтверждается: он даёт те же расходы, что и независимый расчёт сети. Пример проверить нельзя, так как
      в доступной нам копии статьи нет рисунков. Наш результат основан на допущениях, принятых независимо от
      напечатанного, и может с ним не совпадать: поток делится в узле {dividing_node}, и по часовой стрелке идёт
      {flow_right}. Экономичность радиальной схемы зависит от диаметров.
  values:
    - id: dividing_node
      label: {en: "Dividing node", ru: "Узел разделения потоков"}
      source: {en: "fig. 6", ru: "рис. 6"}
      printed: "7"
      status: unverifiable
      recorded: "7"
      note:
        en: >-
          The dividing node depends on which well joins which node. Only Fig. 3 shows this, and the text available to
          us lacks that figure.
        ru: >-
          Положение точки ветвления зависит от того, к каким узлам подключены скважины. Это показано только на рис. 3,
          которого нет в доступном нам тексте.
    - id: flow_right
      label: {en: "Flow Qx clockwise from the dividing node", ru: "Расход Qx из узла разделения по часовой стрелке"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "49.6"
      unit: m3/h
      leading: true
      status: unverifiable
      recorded: "45.7"
      note:
        en: >-
          This flow depends on the placing of the wells, the head at the collecting unit and the interference factor
          η, all of which we had to assume. Other assumptions can give the printed value, so a match would prove
          nothing. If the plastic sizes are outer diameters (SDR 17), our value is {flow_right_if_outer}.
        ru: >-
          Этот расход зависит от схемы подключения скважин, напора в сборном узле и коэффициента η, которые нам
          пришлось принять самим. При других допущениях можно получить и напечатанное значение, поэтому совпадение
          ничего бы не доказало. Если указаны наружные диаметры пластмассовых труб (SDR 17), расход равен
          {flow_right_if_outer}.

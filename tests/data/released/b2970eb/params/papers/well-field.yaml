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
          Figure 3, which joins wells to nodes, is missing. The wells keep the order of table 1, and stand at the
          nodes whose elevations best match their wellheads by least squares; a tie goes to the lower node.
        ru: >-
          Рисунок 3 со схемой подключения отсутствует. Скважины идут в порядке табл. 1 и отнесены к узлам, отметки
          которых по методу наименьших квадратов ближе всего к отметкам устьев; при равенстве взят меньший номер.
    - input: outlet.head
      note:
        en: >-
          The head at the collecting unit (СУ) is not given. It is taken as 10 m above the ground there, for an
          inlet to treatment.
        ru: >-
          Напор в сборном узле (СУ) не указан. Принято 10 м над отметкой земли, как для подачи на очистку.
    - input: wells.*.interference
      note:
        en: >-
          The paper gives no values of η, so the wells are taken not to interfere.
        ru: >-
          Значения η в статье не приведены, поэтому взаимовлияние скважин не учитывается.
    - input: [pipes.*.diameter, wells.*.line, wells.*.pumps.*.riser]
      note:
        en: >-
          Tables 2 and 3 do not say whether a diameter is a bore, a nominal or an outer size. All are taken as
          bores, and the cast iron as used. Each elevation of table 3 is given to the first node of its section.
          The plastic sizes look like outer diameters; that reading is shown beside this one.
        ru: >-
          В табл. 2 и 3 не сказано, внутренний это диаметр, условный или наружный. Все приняты внутренними, чугун —
          неновым. Отметка из табл. 3 отнесена к начальному узлу участка. Диаметры пластмассовых труб похожи на
          наружные; такое толкование показано для сравнения.
    - input: [wells.*.pumps.*.efficiency, wells.*.pumps.*.motor_efficiency]
      note:
        en: >-
          The paper gives no efficiencies. Every pump and motor has those that the energy paper reports for well
          10б, so powers are indicative.
        ru: >-
          КПД в статье не приведены. Для всех насосов и двигателей взяты значения скважины 10б из статьи об
          энергосбережении, поэтому мощности ориентировочные.
    - input: wells.10б.pumps.0.curve
      note:
        en: >-
          Kept as printed, though a = 0.054 gives about half the flow that the energy paper measures in this well;
          0.0054 may be meant.
        ru: >-
          Оставлено как напечатано, хотя при a = 0,054 подача примерно вдвое меньше измеренной в статье об
          энергосбережении; возможно, имелось в виду 0,0054.
    - input: circle
      note:
        en: >-
          The paper compares the six-well layouts without numbers. Each well here is a copy of 6б; the radius, the
          lift and the pipes are ours.
        ru: >-
          Схемы из шести скважин сравниваются в статье без чисел. Здесь каждая скважина повторяет 6б; радиус, напор
          и трубы выбраны нами.
published:
  claim:
    en: >-
      The paper gives an algorithm for the wells' flows on a ring main. In its example of eight wells the flow divides
      at node 7, and 49.6 m³/h goes clockwise from there. For a small intake it suggests radial lines.
    ru: >-
      В статье предложен алгоритм расчёта дебитов скважин на кольцевом водоводе. В примере с восемью скважинами поток
      делится в узле 7, откуда 49,6 м³/ч идёт по часовой стрелке. Для малого водозабора предлагается радиальная схема.
  in_short:
    en: >-
      The algorithm holds; its example cannot be verified without the missing figures.
    ru: >-
      Алгоритм подтверждается; пример без отсутствующих рисунков проверить нельзя.
  conclusion:
    en: >-
      The paper's algorithm stands: it agrees with an independent solver. Its example cannot be verified without the
      missing figures. On our assumptions, chosen without regard to the printed result, the flow divides at node
      {dividing_node}, and {flow_right} goes clockwise. Radial lines need less energy than a linear main; against a
      ring it depends on the bores.
    ru: >-
      Алгоритм статьи подтверждается: он согласуется с независимым расчётом сети. Пример без отсутствующих рисунков
      проверить нельзя. При наших допущениях, принятых независимо от напечатанного результата, поток делится в узле
      {dividing_node}, и по часовой стрелке идёт {flow_right}. Радиальная схема экономичнее линейной; сравнение с
      кольцевой зависит от диаметров.
  values:
    - id: dividing_node
      label: {en: "Dividing node", ru: "Узел разделения потоков"}
      source: {en: "fig. 6", ru: "рис. 6"}
      printed: "7"
      status: unverifiable
      recorded: "7"
      note:
        en: >-
          Depends on which well joins which node, and figure 3 is missing.
        ru: >-
          Зависит от схемы подключения скважин, а рисунок 3 отсутствует.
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
          Needs figure 3, the outlet head and η. The printed value is within the range that they allow, so a match
          would prove nothing. With the plastic sizes read as outer diameters (SDR 17), ours is {flow_right_if_outer}.
        ru: >-
          Нужны рисунок 3, напор в сборном узле и η. Напечатанное значение лежит в допускаемом ими диапазоне,
          поэтому совпадение ничего бы не доказало. Если диаметры пластмассовых труб наружные (SDR 17), у нас
          выходит {flow_right_if_outer}.

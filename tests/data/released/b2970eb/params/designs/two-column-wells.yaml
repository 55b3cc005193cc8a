# An invented example: today's single-column wells against two-column ones, with prices.
study: two-column-wells
title: {en: Choice of wells for a village supply, ru: Выбор скважин для водоснабжения посёлка}
inputs:
  document:
    project: {en: "Renewal of the village intake", ru: "Реконструкция водозабора посёлка"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "02"
    revision: "1"
    date: "2026-12-18"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the pump curves and prices too. They describe no real site or product.
        ru: Все значения в примере вымышлены, включая характеристики насосов и цены. Реальных объектов и изделий за ними нет.
  static_depth: 14 m
  lift: 12 m
  specific_capacity: 3.2 m2/h
  filter_resistance: 0.012 m/(L/s)^2
  max_drawdown: 28 m
  economics: {tariff: 0.32, currency: BYN, horizon: 20 yr, discount_rate: 6 %}
  demand:
    - {name: {en: peak, ru: пиковый}, flow: 78 m3/h, hours: 600 h}
    - {name: {en: day, ru: дневной}, flow: 44 m3/h, hours: 3400 h}
    - {name: {en: night, ru: ночной}, flow: 20 m3/h, hours: 3000 h}
  schemes:
    - name: {en: one large pump, ru: один мощный насос}
      wells: 2
      columns: 1
      capital: 168000
      pump:
        name: A-80
        curve: {a: 0.052, b: 0.35, c: 80, flow_unit: L/s}
        efficiency: 71 %
        motor_efficiency: 85 %
      riser: {length: 48 m, diameter: 110 mm, material: steel}
      line: {length: 80 m, diameter: 141 mm, material: plastic}
      main: {length: 260 m, diameter: 176 mm, material: plastic}
      operation:
        - {demand: {en: peak, ru: пиковый}, pumps: [1, 0]}
        - {demand: {en: day, ru: дневной}, pumps: [1, 0]}
        - {demand: {en: night, ru: ночной}, pumps: [1, 0]}
    - name: {en: four small pumps, ru: четыре малых насоса}
      wells: 2
      columns: 2
      capital: 196000
      pump:
        name: B-22
        curve:
          points:
            - {flow: 12 m3/h, head: 61 m}
            - {flow: 18 m3/h, head: 54 m}
            - {flow: 24 m3/h, head: 43 m}
            - {flow: 30 m3/h, head: 28.5 m}
        efficiency_curve:
          - {flow: 12 m3/h, efficiency: 58 %}
          - {flow: 18 m3/h, efficiency: 68 %}
          - {flow: 24 m3/h, efficiency: 70 %}
          - {flow: 30 m3/h, efficiency: 61 %}
        motor_efficiency: 81 %
      riser: {length: 36 m, diameter: 79 mm, material: plastic}
      line: {length: 80 m, diameter: 110 mm, material: plastic}
      main: {length: 260 m, diameter: 176 mm, material: plastic}

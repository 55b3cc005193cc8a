# An invented example: six wells on a looped main, with the wells and pipes in tables.
study: well-field
title: {en: "Six wells on a looped main: operation and a new pump", ru: "Шесть скважин на кольцевом водоводе: режимы и новый насос"}
inputs:
  document:
    project: {en: "Operating plan for the intake", ru: "Режимная карта водозабора"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "03"
    revision: "1"
    date: "2026-12-18"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the pump curves and prices too. They describe no real site or product.
        ru: Все значения в примере вымышлены, включая характеристики насосов и цены. Реальных объектов и изделий за ними нет.
  outlet: {node: K0, head: 196 m, resistance: 0.0004 m/(L/s)^2}
  limits: {max_velocity: 2.5 m/s, min_submergence: 2 m}
  economics: {tariff: 0.32, currency: BYN, horizon: 25 yr, discount_rate: 6 %}
  wells: wells.csv
  pipes: pipes.csv
  demand:
    - {name: {en: peak, ru: пиковый}, flow: 270 m3/h, hours: 900 h}
    - {name: {en: day, ru: дневной}, flow: 180 m3/h, hours: 4200 h, running: [W1, W2, W3, W4]}
    - {name: {en: night, ru: ночной}, flow: 90 m3/h, hours: 3000 h, running: [W1, W2]}
  layouts:
    - name: {en: branched, ru: тупиковая}
      pipes:
        - {name: P1, from: K1, to: K0, length: 420 m, diameter: 220 mm, material: plastic, price: 120}
        - {name: P2, from: K2, to: K1, length: 310 m, diameter: 176 mm, material: plastic, price: 85}
        - {name: P3, from: K3, to: K2, length: 350 m, diameter: 141 mm, material: plastic, price: 62}
        - {name: P5, from: K4, to: K5, length: 290 m, diameter: 176 mm, material: plastic, price: 85}
        - {name: P6, from: K5, to: K0, length: 510 m, diameter: 220 mm, material: plastic, price: 120}
        - {name: P7, from: K6, to: K4, length: 260 m, diameter: 141 mm, material: plastic, price: 62}
  candidates:
    well: W2
    least_flow: 35 m3/h
    pumps:
      - {name: C-30, curve: {a: 0.021, b: 0.1, c: 66, flow_unit: m3/h}, efficiency: 70 %, motor_efficiency: 83 %, price: 3900}
      - {name: C-40, curve: {a: 0.011, b: 0.1, c: 70, flow_unit: m3/h}, efficiency: 73 %, motor_efficiency: 84 %, price: 4600}
      - {name: C-65, curve: {a: 0.005, b: 0.1, c: 84, flow_unit: m3/h}, efficiency: 75 %, motor_efficiency: 85 %, price: 6300}
    risers:
      - {diameter: 66 mm, price: 19}
      - {diameter: 97 mm, price: 36}

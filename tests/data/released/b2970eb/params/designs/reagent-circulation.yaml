# An invented example that fails a check on purpose: its suction line is too narrow.
study: reagent-circulation
title: {en: Reagent treatment of a 250 mm well, ru: Реагентная обработка скважины диаметром 250 мм}
inputs:
  document:
    project: {en: "Rehabilitation of a well", ru: "Восстановление дебита скважины"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "04"
    revision: "1"
    date: "2026-12-18"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the pump curves and prices too. They describe no real site or product.
        ru: Все значения в примере вымышлены, включая характеристики насосов и цены. Реальных объектов и изделий за ними нет.
  well:
    static_depth: 24 m
    casing_bore: 257 mm
    filter_bore: 257 mm
    filter_length: 12 m
    altitude: 240 m
  reagent: {density: 1060 kg/m3, viscosity: 1.25 mm2/s, temperature: 12 °C}
  element: {diameter: 246 mm, rib_height: 9 mm, local_loss: 1.5}
  pump:
    name: D-60
    npsh_required: 4.5 m
    dry_lift: 5 m
    least_casing_bore: 240 mm
    curve:
      points: &d60
        - {flow: 10 L/min, head: 62 m}
        - {flow: 30 L/min, head: 48 m}
        - {flow: 50 L/min, head: 30 m}
        - {flow: 75 L/min, head: 3 m}
  pump_height: 1.5 m
  tank_height: 1.5 m
  intake: {length: 0.6 m, diameter: 26 mm, roughness: 0.01 mm, local_loss: 4.5}
  suction: {length: 11 m, diameter: 26 mm, roughness: 0.01 mm, local_loss: 2}
  injection: {length: 23 m, diameter: 26 mm, roughness: 0.01 mm, local_loss: 4}
  discharge: {length: 27 m, diameter: 26 mm, roughness: 0.01 mm, local_loss: 3}
  least_flushing_velocity: 0.22 m/s
  candidates:
    pumps:
      - {name: D-60, npsh_required: 4.5 m, dry_lift: 5 m, least_casing_bore: 240 mm, price: 2900, curve: {points: *d60}}
      - name: D-35
        npsh_required: 4 m
        dry_lift: 5 m
        least_casing_bore: 200 mm
        price: 1900
        curve:
          points: [{flow: 5 L/min, head: 58 m}, {flow: 20 L/min, head: 38 m}, {flow: 42 L/min, head: 2 m}]
    suction:
      - {diameter: 20.4 mm, price: 2.1}
      - {diameter: 26 mm, price: 3.3}
      - {diameter: 32.6 mm, price: 5.2}
  tolerances:
    - {input: reagent.viscosity, plus_minus: 20 %}
    - {input: suction.local_loss, plus_minus: 40 %}
    - {input: intake.local_loss, plus_minus: 30 %}
    - {input: element.diameter, plus_minus: 2 mm, distribution: normal}

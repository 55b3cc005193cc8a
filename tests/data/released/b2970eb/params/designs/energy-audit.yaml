# An invented example: four wells and two pipes, ranked by saving and payback.
study: energy-audit
title: {en: Energy audit of a four-well intake, ru: Энергоаудит водозабора из четырёх скважин}
inputs:
  document:
    project: {en: "Repair plan for the intake", ru: "План ремонтов водозабора"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "01"
    revision: "1"
    date: "2026-12-18"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the pump curves and prices too. They describe no real site or product.
        ru: Все значения в примере вымышлены, включая характеристики насосов и цены. Реальных объектов и изделий за ними нет.
  period: 1 yr
  economics: {tariff: 0.32, currency: BYN}
  longest_payback: 5 yr
  wells:
    - name: "1"
      flow: 58 m3/h
      hours: 6200 h
      capacity_before: 2.1 m2/h
      capacity_after: 3.6 m2/h
      cost: 4800
      efficiency: 72 %
      motor_efficiency: 85 %
      static_lift: 38 m
      curve:
        points:
          - {flow: 40 m3/h, head: 91 m}
          - {flow: 55 m3/h, head: 82 m}
          - {flow: 70 m3/h, head: 68.5 m}
          - {flow: 85 m3/h, head: 51 m}
    - {name: "2", flow: 41 m3/h, hours: 5400 h, capacity_before: 1.8 m2/h, capacity_after: 2.6 m2/h, cost: 4500, efficiency: 68 %, motor_efficiency: 84 %}
    - {name: "3", flow: 72 m3/h, hours: 7000 h, capacity_before: 4.4 m2/h, capacity_after: 5.9 m2/h, cost: 5200, efficiency: 75 %, motor_efficiency: 86 %}
    - {name: "4", flow: 47 m3/h, hours: 4800 h, efficiency: 70 %, motor_efficiency: 84 %}
  pipes:
    - name: L4
      wells: ["4"]
      length: 85 m
      diameter: 125 mm
      material: plastic
      upstream: {pressure: 3.1 bar, elevation: 187.4 m}
      downstream: {pressure: 2.15 bar, elevation: 188.1 m}
      cost: 6100
    - {name: M2, wells: ["2", "3"], length: 240 m, diameter: 200 mm, material: plastic, measured_loss: 6.4 m, cost: 23500}
  tolerances:
    - {input: wells.*.capacity_after, plus_minus: 15 %, distribution: triangular}
    - {input: economics.tariff, plus_minus: 10 %}

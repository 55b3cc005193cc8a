# An invented example: a jet-pump rig for a 42 m well, with candidate pumps and pipes.
study: sand-removal
title: {en: Clearing a sand plug from a 42 m well, ru: Удаление песчаной пробки из скважины глубиной 42 м}
inputs:
  document:
    project: {en: "Repair of a sanded well", ru: "Ремонт пескующей скважины"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "05"
    revision: "1"
    date: "2026-12-18"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the pump curves and prices too. They describe no real site or product.
        ru: Все значения в примере вымышлены, включая характеристики насосов и цены. Реальных объектов и изделий за ними нет.
  static_depth: 15 m
  tank_height: 1.5 m
  jet_pump:
    nozzle: 7.5 mm
    nozzle_inlet: 14 mm
    nozzle_loss: 0.08
    taper_softening: 0.2
    taper_contraction: 0.63
    chamber_drop: 1.2 m
    suction_loss: 0.12
    mixing_loss: 0.32
    entrainment: 0.25
  jetting: {nozzle: 6 mm, nozzle_loss: 0.08, valve_loss: 3}
  sand: {grain: 1.5 mm, grain_density: 2650 kg/m3, slurry_density: 1080 kg/m3, settling_margin: 3}
  rigs:
    - name: {en: main, ru: основной}
      well_depth: 42 m
      pump:
        name: E-140
        curve:
          points: &e140
            - {flow: 1.5 L/s, head: 164 m}
            - {flow: 2.5 L/s, head: 149 m}
            - {flow: 3.5 L/s, head: 122 m}
            - {flow: 4.5 L/s, head: 84 m}
      supply: {length: 48 m, diameter: 31 mm, material: plastic, local_loss: 0.8, pressure_rating: 2 MPa}
      jetting: {length: 48 m, diameter: 19 mm, material: plastic, pressure_rating: 2 MPa}
      slurry: {length: 48 m, diameter: 51.4 mm, material: plastic, pressure_rating: 1 MPa}
  candidates:
    pumps:
      - {name: E-140, price: 3400, curve: {points: *e140}}
      - name: E-100
        price: 2700
        curve:
          points: [{flow: 1.2 L/s, head: 120 m}, {flow: 2.6 L/s, head: 101 m}, {flow: 4 L/s, head: 62 m}]
    supply:
      - {diameter: 26 mm, price: 3.3, pressure_rating: 1.6 MPa}
      - {diameter: 31 mm, price: 6.1, pressure_rating: 2 MPa}
    slurry:
      - {diameter: 32.6 mm, price: 5.2}
      - {diameter: 51.4 mm, price: 9.8}
      - {diameter: 79 mm, price: 17}

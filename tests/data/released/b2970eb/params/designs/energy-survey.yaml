# An invented example: a day's readings on the intake of well-field.yaml, and the repairs that they call for.
study: energy-audit
title: {en: Survey and repair plan for a six-well intake, ru: Обследование и план ремонтов водозабора из шести скважин}
inputs:
  document:
    project: {en: "Repair plan for the intake", ru: "План ремонтов водозабора"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "06"
    revision: "1"
    date: "2026-12-18"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the readings and prices too. They describe no real site or product.
        ru: Все значения в примере вымышлены, включая замеры и цены. Реальных объектов и изделий за ними нет.
  field: well-field.yaml
  readings: {file: survey.xlsx, sheet: readings}
  gauges: {file: survey.xlsx, sheet: gauges}
  history: {file: survey.xlsx, sheet: history}
  budget: 15000
  repairs:
    - {measure: regeneration, cost: 2400}
    - {measure: regeneration, name: W2, capacity_after: 2.03 m2/h}
    - {measure: pump, cost: 5200}
    - {measure: line, cost: 1500}
    - {measure: cleaning, cost: 6000}

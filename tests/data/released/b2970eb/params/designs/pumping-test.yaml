# An invented example: three steps, the last of them for two days, and the recovery, in a well and a piezometer.
study: pumping-test
title: {en: Pumping test of a new well, ru: Опытная откачка из новой скважины}
inputs:
  document:
    project: {en: "A well for a village", ru: "Скважина для посёлка"}
    site: {en: Invented example, ru: Вымышленный пример}
    number: "07"
    revision: "1"
    date: "2026-12-20"
    prepared_by: ""
    checked_by: ""
  assumptions:
    - origin: invented
      note:
        en: Every value in this example is invented, the readings too. They describe no real site.
        ru: Все значения в примере вымышлены, включая замеры. Реального объекта за ними нет.
  rates:
    - {time: 0 min, flow: 20 m3/h}
    - {time: 60 min, flow: 40 m3/h}
    - {time: 120 min, flow: 60 m3/h}
    - {time: 3000 min, flow: 0 m3/h}
  observations: pumping-test.csv
  radius: 0.15 m
  design_life: 25 yr
  max_drawdown: 18 m
  flow: 50 m3/h

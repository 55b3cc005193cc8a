study: "own-study"
title: "own-study"
inputs:
  assumptions:
    - origin: invented
      note: {en: Every value in this example is invented., ru: Все значения в этом примере вымышлены.}
  flow: 36 m3/h
  static_depth: 12 m
  specific_capacity: 4 m2/h
  lift: 9 m
  max_drawdown: 15 m
  tolerances:
    - {input: specific_capacity, plus_minus: 20 %}

# The worked example of the energy paper: two wells of the Petrovshchina intake, Minsk.
study: energy-audit
title:
  en: Energy saved by regenerating a well and replacing a clogged pipe
  ru: Экономия электроэнергии при регенерации скважины и замене трубы
inputs:
  period: 0.5 yr
  wells:
    - name: 13б
      flow: 64 m3/h
      hours: 2520 h
      capacity_before: 2.45 m2/h
      capacity_after: 3.13 m2/h
      efficiency: 78 %
      motor_efficiency: 84 %
    - name: 10б
      flow: 63.1 m3/h
      hours: 2520 h
      efficiency: 74 %
      motor_efficiency: 83.1 %
  pipes:
    - name: {en: line 10б, ru: линия 10б}
      wells: [10б]
      length: 28.6 m
      diameter: 152.4 mm
      material: cast-iron
      measured_loss: 12.58 m
  assumptions:
    - input: pipes.*.diameter
      note:
        en: >-
          The paper does not describe the pipe. Its length and material are those of well 10б's line in table 2 of
          the ring-main paper on the same intake (doi:10.21122/1029-7448-2023-66-3-289-300). Its size, DN150, is
          taken as a bore of 152.4 mm, and the pipe as used but not clogged.
        ru: >-
          В статье труба не описана. Длина и материал взяты для линии скважины 10б из табл. 2 статьи о кольцевом
          водоводе того же водозабора (doi:10.21122/1029-7448-2023-66-3-289-300). Для Ду 150 принят внутренний
          диаметр 152,4 мм; труба считается неновой, но без отложений.
    - input: wells.13б.capacity_after
      note:
        en: >-
          Printed with the unit m³/h; read as m²/h, like the value before regeneration.
        ru: >-
          Напечатано с единицей м³/ч; прочитано как м²/ч, как и значение до регенерации.
published:
  claim:
    en: >-
      The paper finds that regenerating one well saves 1.5 kW, and replacing the clogged line of another 3.41 kW.
    ru: >-
      По расчёту авторов регенерация одной скважины экономит 1,5 кВт, а замена закольматированной линии другой — 3,41
      кВт.
  in_short:
    en: >-
      Both savings hold, if the flow is held constant.
    ru: >-
      Экономия от обоих мероприятий подтверждается при постоянной подаче.
  conclusion:
    en: >-
      The paper's conclusion stands: the two measures save {regeneration_electric} and {replacement_electric},
      provided that the flow is held constant. The sum of money cannot be checked, since no tariff is given.
    ru: >-
      Вывод статьи подтверждается: мероприятия экономят {regeneration_electric} и {replacement_electric}, если
      подача поддерживается постоянной. Денежный эффект проверить нельзя: тариф не указан.
  values:
    - id: head_saved
      label: {en: "Well 13б: head saved", ru: "Скв. 13б: снижение напора"}
      source: {en: "eq. (2)", ru: "ф-ла (2)"}
      printed: "5.67"
      unit: m
      leading: true
      recorded: "5.675"
    - id: regeneration_hydraulic
      label: {en: "Well 13б: hydraulic power saved", ru: "Скв. 13б: снижение гидравлической мощности"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "0.99"
      unit: kW
    - id: regeneration_electric
      label: {en: "Well 13б: electric power saved", ru: "Скв. 13б: снижение электрической мощности"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "1.5"
      unit: kW
      leading: true
    - id: theoretical_loss
      label: {en: "Well 10б: loss in a sound pipe", ru: "Скв. 10б: теоретические потери"}
      source: {en: "eq. (7)", ru: "ф-ла (7)"}
      printed: "0.33"
      unit: m
      status: unverifiable
      recorded: "0.34"
      note:
        en: >-
          The paper gives neither the pipe nor its specific resistance. Ours, from the assumed pipe, is within 3 %.
        ru: >-
          В статье нет ни размеров трубы, ни её удельного сопротивления. Наше значение для принятой трубы отличается
          менее чем на 3 %.
    - id: replacement_hydraulic
      label: {en: "Well 10б: hydraulic power saved", ru: "Скв. 10б: снижение гидравлической мощности"}
      source: {en: "eq. (3)", ru: "ф-ла (3)"}
      printed: "2.1"
      unit: kW
    - id: replacement_electric
      label: {en: "Well 10б: electric power saved", ru: "Скв. 10б: снижение электрической мощности"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "3.41"
      unit: kW
      leading: true
      recorded: "3.423"
    - id: hours
      label: {en: "Running time in half a year", ru: "Время работы за полгода"}
      source: {en: "example", ru: "пример"}
      printed: "2520"
      unit: h
      status: unverifiable
      note:
        en: >-
          The number of days is not stated. At the stated 14 hours a day, this is 180 days.
        ru: >-
          Число суток не указано. При указанных 14 часах в сутки это 180 суток.
    - id: money
      label: {en: "Roubles saved in half a year", ru: "Эффект за полгода, руб."}
      source: {en: "eq. (5)", ru: "ф-ла (5)"}
      printed: "2163.1"
      status: unverifiable
      note:
        en: >-
          No tariff is given. With the printed powers and hours, this sum implies 0.1748 roubles per kWh.
        ru: >-
          Тариф не указан. При напечатанных мощностях и времени эта сумма означает 0,1748 руб. за 1 кВт·ч.

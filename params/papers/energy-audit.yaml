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
          The paper does not describe the pipe. We take its length and material from the connecting line of well 10б
          in table 2 of the ring-main paper on the same intake (doi:10.21122/1029-7448-2023-66-3-289-300), and we read
          its size, DN150, as a bore of 152.4 mm. The paper's method uses the resistance of a new pipe. We use that of
          a used pipe without deposits, which gives a slightly smaller saving.
        ru: >-
          В статье труба не описана. Её длина и материал приняты по линии подключения скважины 10б из табл. 2 статьи о
          кольцевом водоводе того же водозабора (doi:10.21122/1029-7448-2023-66-3-289-300); для Ду 150 принят
          внутренний диаметр 152,4 мм. Методика статьи предусматривает сопротивление новой трубы. Нами принято
          сопротивление неновой трубы без отложений, что несколько уменьшает экономию.
    - input: wells.13б.capacity_after
      note:
        en: >-
          The paper prints the specific capacity after regeneration in m³/h. We read the unit as m²/h, which is the
          unit of the value before regeneration.
        ru: >-
          Удельный дебит после регенерации напечатан в статье в м³/ч. Нами принята единица м²/ч, как и для значения до
          регенерации.
published:
  claim:
    en: >-
      The paper finds that regenerating one well saves 1.5 kW of electric power, and that replacing the clogged
      connecting line of another well saves 3.41 kW.
    ru: >-
      По расчёту авторов регенерация одной скважины снижает потребляемую мощность на 1,5 кВт, а замена
      закольматированной линии подключения другой скважины — на 3,41 кВт.
  in_short:
    en: >-
      The paper's conclusion holds: both measures save the stated power, provided that the flow is held constant.
    ru: >-
      Вывод статьи подтверждается: при постоянной подаче оба мероприятия дают указанное снижение мощности.
  conclusion:
    en: >-
      The paper's conclusion stands: the two measures save {regeneration_electric} and {replacement_electric},
      provided that the flow is held constant. The sum of money cannot be checked, because the paper does not state
      the price of electricity.
    ru: >-
      Вывод статьи подтверждается: при постоянной подаче мероприятия снижают мощность на {regeneration_electric} и
      {replacement_electric}. Экономический эффект проверить нельзя, так как тариф на электроэнергию в статье не
      указан.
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
          The paper gives neither the dimensions of the pipe nor its specific resistance. Our value is for a pipe that
          we assumed, so its closeness to the printed value does not verify that value.
        ru: >-
          В статье не приведены ни размеры трубы, ни её удельное сопротивление. Наше значение получено для принятой
          нами трубы, поэтому его близость к напечатанному не является проверкой.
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
          The paper states 14 hours of running a day, but not the number of days. The printed time corresponds to 180
          days, and we use it as an input.
        ru: >-
          В статье указано 14 часов работы в сутки, но не указано число суток. Напечатанное время соответствует 180
          суткам и принято нами как исходная величина.
    - id: money
      label: {en: "Roubles saved in half a year", ru: "Эффект за полгода, руб."}
      source: {en: "eq. (5)", ru: "ф-ла (5)"}
      printed: "2163.1"
      status: unverifiable
      note:
        en: >-
          The paper does not state the price of electricity. With the printed powers and running time, this sum
          implies a tariff of {tariff} roubles per kWh.
        ru: >-
          Тариф на электроэнергию в статье не указан. При напечатанных мощностях и времени работы эта сумма
          соответствует тарифу {tariff} руб. за 1 кВт·ч.

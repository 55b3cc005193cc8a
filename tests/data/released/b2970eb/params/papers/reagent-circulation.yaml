# The worked example of Artemchik, Ivashechkin and Zhytko, doi:10.21122/2227-1031-2026-25-2-141-153.
study: reagent-circulation
title:
  en: Reagent treatment of a well with a pneumatic diaphragm pump
  ru: Циркуляционно-реагентная обработка скважины мембранным насосом
inputs:
  well:
    static_depth: 18 m
    casing_bore: 203 mm
    filter_bore: 203 mm
    filter_length: 10 m
    air_pressure: 98.1 kPa
  reagent: {density: 1000 kg/m3, viscosity: 1 mm2/s, temperature: 20 °C}
  element: {diameter: 194 mm, rib_height: 11.6 mm, local_loss: 0.4}
  pump:
    name: Yartek YT030 SS316
    curve:
      points:
        - {flow: 29.93 L/min, head: 29.38 m}
        - {flow: 33.30 L/min, head: 15.24 m}
    npsh_required: 5 m
    dry_lift: 7.6 m
    least_casing_bore: 200 mm
  pump_height: 1 m
  tank_height: 1.2 m
  intake: {length: 0.3 m, diameter: 16.6 mm, material: plastic, local_loss: 5.3}  # inlet 5, return bend 0.3
  suction: {length: 5 m, diameter: 16.6 mm, material: plastic, local_loss: 5}  # tee
  injection: {length: 21 m, diameter: 16.6 mm, material: plastic, local_loss: 3.5}  # tee 1, valve 2.5
  discharge: {length: 18.2 m, diameter: 16.6 mm, material: plastic, local_loss: 2.72}  # tee 1.5, bend 0.22, exit 1
  assumptions:
    - input: pump.curve
      origin: calibrated
      note:
        en: >-
          The catalogue curve is only in the missing figures. This stand-in is the straight line through the paper's
          two operating points, so flows found with it confirm nothing.
        ru: >-
          Паспортная характеристика есть только на отсутствующих рисунках. Условная характеристика — прямая через
          две рабочие точки статьи, поэтому найденные по ней подачи ничего не подтверждают.
    - input: reagent
      origin: calibrated
      note:
        en: >-
          The paper does not describe the reagent. Water is taken, at the 20 °C that suits the vapour head it
          prints.
        ru: >-
          Реагент в статье не описан. Принята вода; температура 20 °C подобрана по напечатанному давлению паров.
    - input: well.air_pressure
      note:
        en: >-
          The paper's 10 m of water.
        ru: >-
          Принятые в статье 10 м водяного столба.
    - input: [element, intake.length, injection.length]
      note:
        en: >-
          These three numbers, and the lengths of the intake ring and the injection line, appear only in the paper's
          substitution into equation (4). It states one delivery line, of 18.2 m, and substitutes 21 m in circulation;
          the 18.2 m is taken for the discharge line alone.
        ru: >-
          Эти три числа, а также длины патрубка и нагнетательной линии встречаются только в подстановке статьи в
          формулу (4). Указана одна напорная линия длиной 18,2 м, а для циркуляции подставлен 21 м; 18,2 м отнесены
          только к отводящей линии.
    - input: suction
      note:
        en: >-
          The stated bore, length and tee are used, with Shevelev's law for plastic at that bore in all four lines.
          The paper's A belongs to a wider pipe, and it substitutes 11 m and 2.5 here.
        ru: >-
          Взяты указанные в статье диаметр, длина и тройник, а для всех четырёх линий — формула Шевелёва для пластмассы при
          этом диаметре. Значение A в статье относится к более широкой трубе; подставлены в ней 11 м и 2,5.
published:
  claim:
    en: >-
      The paper finds that a diaphragm pump hung in the well sweeps the filter with reagent at 0.20 m/s, and pumps the
      reagent out afterwards without cavitating.
    ru: >-
      По расчёту авторов подвешенный в скважине мембранный насос омывает фильтр реагентом со скоростью 0,20 м/с, а
      затем откачивает реагент без кавитации.
  in_short:
    en: >-
      It holds in part: the flushing velocity is right, but the pump would cavitate in circulation.
    ru: >-
      Вывод подтверждается отчасти: скорость промывки верна, но при циркуляции насос будет кавитировать.
  conclusion:
    en: >-
      The paper's conclusion stands in part. The flushing velocity holds. But the pump cavitates in circulation, which
      the paper does not check: its own resistances leave {npsh_circulation_own} of suction head (NPSH). The pipe's
      stated bore and its specific resistance disagree, and either may be the slip. Circulation cavitates with the
      friction of either; pumping out only with that of the stated bore. Both pass if the fittings too have the wider
      bore, so a wider suction line is the cure.
    ru: >-
      Вывод статьи подтверждается отчасти. Скорость промывки верна. Но при циркуляции, которая в статье не
      проверяется, насос кавитирует: по её же сопротивлениям кавитационный запас равен {npsh_circulation_own}.
      Указанный диаметр трубы не согласуется с её удельным сопротивлением, и опечаткой может быть любое из двух. При
      циркуляции кавитация есть в обоих случаях, при откачке — только по указанному диаметру. Если больший диаметр имеют и
      фасонные части, кавитации нет: всасывающую линию следует расширить.
  substitutions:
    - {name: pi, value: 3.14}
    - {name: tee, value: 2.5}
    - {name: suction_length, value: 11}
    - {name: rib_height, value: 11.6}  # millimetres, over a diameter in metres
    - {name: d_in_friction, value: 0.09}
    - {name: air_head, value: 10}
    - {name: other_bore, value: 0.0194}  # not printed: the bore that the paper's A belongs to
  values:
    - id: lift
      label: {en: "Geometric lift", ru: "Геометрическая высота подъёма"}
      source: {en: "example", ru: "пример"}
      printed: "19.2"
      unit: m
    - id: A
      label: {en: "Specific resistance at 1 m/s", ru: "Удельное сопротивление при 1 м/с"}
      source: {en: "example", ru: "пример"}
      printed: "984900"
      unit: s2/m6
      status: differs
      recorded: "2.224e6"
      note:
        en: >-
          The printed value is that of a 19.4 mm bore, not of the stated 16.6 mm. The paper takes it from a table for
          25 mm pipe, so either figure may be the slip.
        ru: >-
          Напечатанное значение относится к диаметру 19,4 мм, а не к указанным 16,6 мм. Оно взято из таблицы для
          трубы 25 мм, поэтому опечаткой может быть любое из двух чисел.
    - id: hydraulic_diameter
      label: {en: "Hydraulic diameter of the gap", ru: "Эквивалентный диаметр зазора"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "0.088"
      unit: m
      status: differs
      recorded: "0.009"
      note:
        en: >-
          The paper defines it as 0.203 − 0.194, and substitutes 0.088 and 0.09.
        ru: >-
          В статье он определён как 0,203 − 0,194, а подставлены 0,088 и 0,09.
    - id: reynolds
      label: {en: "Reynolds number in the gap", ru: "Число Рейнольдса в зазоре"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "18900"
      follows: hydraulic_diameter
      status: differs
      recorded: "1780"
      note:
        en: >-
          About tenfold, as is the diameter. The flow is below the range of the turbulent correlation.
        ru: >-
          Завышено примерно вдесятеро, как и диаметр. Поток лежит ниже области турбулентной формулы.
    - id: circulation_resistance
      label: {en: "Circulation: resistance", ru: "Циркуляция: сопротивление"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "49629393"
      unit: s2/m5
      follows: A
      status: differs
      recorded: "5.997e7"
      note:
        en: >-
          Besides A: 11 m of suction line for the stated 5 m (the delivery line is stated as 18.2 m and substituted
          as 21 m, which we follow); 2.5 for the tee's stated 5; in the gap, a rib height
          in millimetres over metres, and an area without its ¼.
        ru: >-
          Помимо A: всасывающая линия 11 м вместо указанных 5 м (напорная указана длиной 18,2 м, а подставлен
          21 м, как и у нас); тройник 2,5 вместо 5; в зазоре высота ребра в
          миллиметрах делится на метры, а в площади нет множителя ¼.
    - id: circulation_flow
      label: {en: "Circulation: flow", ru: "Циркуляция: подача"}
      source: {en: "fig. 6", ru: "рис. 6"}
      printed: "33.30"
      unit: L/min
      status: unverifiable
      recorded: "32.68"
      note:
        en: >-
          Read off a missing graph, and used to calibrate the stand-in pump curve.
        ru: >-
          Снято с отсутствующего графика и использовано для подбора условной характеристики насоса.
    - id: circulation_head
      label: {en: "Circulation: head at the printed flow", ru: "Циркуляция: напор при подаче из статьи"}
      source: {en: "fig. 6", ru: "рис. 6"}
      printed: "15.24"
      unit: m
      follows: A
      leading: true
      status: differs
      recorded: "18.47"
      note:
        en: >-
          Follows from the resistance; read off a graph.
        ru: >-
          Следует из сопротивления; снято с графика.
    - id: velocity
      label: {en: "Flushing velocity at the printed flow", ru: "Скорость промывки при подаче из статьи"}
      source: {en: "eq. (5)", ru: "ф-ла (5)"}
      printed: "0.20"
      unit: m/s
      leading: true
    - id: pump_out_resistance
      label: {en: "Pumping out: resistance", ru: "Откачка: сопротивление"}
      source: {en: "eq. (7)", ru: "ф-ла (7)"}
      printed: "40513507"
      unit: s2/m5
      follows: A
      status: differs
      recorded: "5.496e7"
      note:
        en: >-
          The same A, suction length and tee.
        ru: >-
          Те же A, длина всасывающей линии и тройник.
    - id: pump_out_flow
      label: {en: "Pumping out: flow", ru: "Откачка: подача"}
      source: {en: "fig. 7", ru: "рис. 7"}
      printed: "29.93"
      unit: L/min
      status: unverifiable
      recorded: "29.23"
      note:
        en: >-
          Read off a missing graph, and used to calibrate the stand-in pump curve.
        ru: >-
          Снято с отсутствующего графика и использовано для подбора условной характеристики насоса.
    - id: pump_out_head
      label: {en: "Pumping out: head at the printed flow", ru: "Откачка: напор при подаче из статьи"}
      source: {en: "fig. 7", ru: "рис. 7"}
      printed: "29.38"
      unit: m
      follows: A
      leading: true
      status: differs
      recorded: "32.88"
      note:
        en: >-
          Follows from the resistance; read off a graph.
        ru: >-
          Следует из сопротивления; снято с графика.
    - id: suction_resistance
      label: {en: "Suction side: resistance", ru: "Всасывание: сопротивление"}
      source: {en: "eq. (9)", ru: "ф-ла (9)"}
      printed: "13716155"
      unit: s2/m5
      follows: A
      status: differs
      recorded: "2.041e7"
      note:
        en: >-
          The same A and tee; here the length is the stated 5 m.
        ru: >-
          Те же A и тройник; длина здесь указанная, 5 м.
    - id: suction_flow
      label: {en: "Flow in the suction check", ru: "Расход при проверке всасывания"}
      source: {en: "eq. (9)", ru: "ф-ла (9)"}
      printed: "0.0004488"
      unit: m3/s
      status: differs
      recorded: "0.0004988"
      note:
        en: >-
          One digit has slipped in converting 29.93 L/min.
        ru: >-
          При переводе 29,93 л/мин изменилась одна цифра.
    - id: suction_loss
      label: {en: "Suction loss", ru: "Потери на всасывании"}
      source: {en: "eq. (9)", ru: "ф-ла (9)"}
      printed: "2.76"
      unit: m
      follows: A
      status: differs
      recorded: "5.08"
      note:
        en: >-
          Follows from the resistance and the flow.
        ru: >-
          Следует из сопротивления и расхода.
    - id: vapour_head
      label: {en: "Vapour pressure as head", ru: "Давление паров в метрах"}
      source: {en: "eq. (8)", ru: "ф-ла (8)"}
      printed: "0.23"
      unit: m
      status: unverifiable
      recorded: "0.24"
      note:
        en: >-
          No temperature is stated; ours was chosen to suit this value.
        ru: >-
          Температура не указана; наша выбрана по этому значению.
    - id: npsh
      label: {en: "NPSH available in pumping out", ru: "Кавитационный запас при откачке"}
      source: {en: "eq. (8)", ru: "ф-ла (8)"}
      printed: "6.01"
      unit: m
      follows: A
      leading: true
      status: differs
      recorded: "3.68"
      note:
        en: >-
          Follows from the suction loss. With the paper's own resistances and the right flow it is
          {npsh_pump_out_own}. The pump requires 5 m.
        ru: >-
          Следует из потерь на всасывании. При сопротивлениях самой статьи и верном расходе он равен
          {npsh_pump_out_own}. Насосу требуется 5 м.
    - id: larger_pump_velocity
      label: {en: "Velocity with a larger pump in a 273 mm filter", ru: "Скорость с более мощным насосом в фильтре 273 мм"}
      source: {en: "example", ru: "пример"}
      printed: "0.4"
      unit: m/s
      status: unverifiable
      note:
        en: >-
          The element and the pipes for that well are not given.
        ru: >-
          Элемент и трубы для такой скважины не указаны.

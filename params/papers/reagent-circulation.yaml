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
          The pump's catalogue curve appears only in Figs 6 and 7, which are missing from the text available to us. We
          use the straight line through the paper's two operating points instead, so the flows found with it cannot
          confirm the paper's flows.
        ru: >-
          Паспортная характеристика насоса приведена только на рис. 6 и 7, которых нет в доступном нам тексте. Вместо
          неё принята прямая через две рабочие точки из статьи, поэтому найденные по ней подачи не могут служить
          подтверждением подач из статьи.
    - input: reagent
      origin: calibrated
      note:
        en: >-
          The paper does not give the properties of the reagent. We take those of water at 20 °C, because that
          temperature nearly gives the vapour pressure that the paper prints.
        ru: >-
          Свойства реагента в статье не указаны. Приняты свойства воды при 20 °C, так как при этой температуре
          давление насыщенных паров близко к приведённому в статье.
    - input: well.air_pressure
      note:
        en: >-
          The atmospheric pressure is the 10 m of water that the paper substitutes into equation (8).
        ru: >-
          Атмосферное давление принято равным 10 м водяного столба, как при подстановке в формулу (8) статьи.
    - input: [element, intake.length, injection.length]
      note:
        en: >-
          The element's diameter, rib height and loss coefficient, and the lengths of the intake ring and the
          injection line, are taken from the numbers that the paper substitutes into equation (4). The paper states
          one delivery line, 18.2 m long, but substitutes 21 m in circulation. We take 21 m for the injection line and
          18.2 m for the discharge line.
        ru: >-
          Диаметр элемента, высота его выступов и коэффициент сопротивления, а также длины патрубка и нагнетательной
          линии взяты из чисел, подставленных в формулу (4) статьи. В исходных данных указан один напорный трубопровод
          длиной 18,2 м, а для циркуляции подставлена длина 21 м. Мы принимаем 21 м для нагнетательной линии и 18,2 м
          для отводящей.
    - input: suction
      note:
        en: >-
          We use the bore, the length and the tee's loss coefficient that the paper states, although it substitutes 11
          m and 2.5 for the last two in its system curves. Friction in all four pipes follows Shevelev's law for
          plastic at the stated bore. The paper's specific resistance belongs to a wider pipe.
        ru: >-
          Приняты диаметр, длина и коэффициент сопротивления тройника из исходных данных статьи, хотя в характеристики
          установки авторы подставляют длину 11 м и коэффициент 2,5. Потери по длине во всех четырёх трубах найдены по
          формуле Шевелёва для пластмассовых труб указанного диаметра. Удельное сопротивление из статьи относится к
          трубе большего диаметра.
published:
  claim:
    en: >-
      The paper finds that the pump flushes the well screen with reagent at 0.20 m/s, and afterwards pumps the reagent
      out without cavitation.
    ru: >-
      По расчёту авторов насос промывает фильтр реагентом со скоростью 0,20 м/с, а затем откачивает раствор без
      кавитации.
  in_short:
    en: >-
      The paper's conclusion holds in part: the flushing velocity is confirmed, but the pump would cavitate in
      circulation unless its suction pipes are wider than the paper states.
    ru: >-
      Вывод статьи подтверждается отчасти: скорость промывки верна, но при циркуляции насос будет кавитировать, если
      только всасывающие трубы не шире, чем указано в статье.
  conclusion:
    en: >-
      This conclusion stands in part: the flushing velocity is confirmed, but freedom from cavitation is not. The
      paper's data for the suction line disagree with each other, so there are three readings of the net positive
      suction head (NPSH), and the paper does not show which is right. All three use the paper's flows, and assume
      that the reagent has the properties of water.
    ru: >-
      Этот вывод подтверждается отчасти: скорость промывки верна, но отсутствие кавитации не доказано. Сведения о
      всасывающей линии в статье противоречат друг другу, поэтому кавитационный запас найден в трёх вариантах; какой
      из них верен, из статьи не ясно. Подачи взяты из статьи, а свойства реагента приняты такими же, как у воды.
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
          By Shevelev's law, the printed value belongs to a bore of 19.4 mm, not to the stated 16.6 mm. The paper
          takes it from a table for pipe of 25 mm outer diameter, so either the bore or the specific resistance may be
          a misprint.
        ru: >-
          По формуле Шевелёва напечатанное значение соответствует внутреннему диаметру 19,4 мм, а не указанному 16,6
          мм. Оно взято из таблицы для трубы с наружным диаметром 25 мм, поэтому опечатка возможна как в диаметре, так
          и в удельном сопротивлении.
    - id: hydraulic_diameter
      label: {en: "Hydraulic diameter of the gap", ru: "Эквивалентный диаметр зазора"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "0.088"
      unit: m
      status: differs
      recorded: "0.009"
      note:
        en: >-
          The paper defines this diameter as the difference of 0.203 m and 0.194 m, but substitutes 0.088 m in one
          place and 0.09 m in another.
        ru: >-
          В статье этот диаметр определён как разность 0,203 м и 0,194 м, но в одном месте подставлено 0,088 м, а в
          другом — 0,09 м.
    - id: reynolds
      label: {en: "Reynolds number in the gap", ru: "Число Рейнольдса в зазоре"}
      source: {en: "eq. (4)", ru: "ф-ла (4)"}
      printed: "18900"
      follows: hydraulic_diameter
      status: differs
      recorded: "1780"
      note:
        en: >-
          The printed number is about ten times ours, as is the hydraulic diameter. At our value the flow need not be
          turbulent, as the paper's friction formula assumes.
        ru: >-
          Напечатанное число примерно вдесятеро больше нашего, как и эквивалентный диаметр. При нашем значении течение
          может не быть турбулентным, а формула трения в статье дана для турбулентного течения.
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
          The paper uses the smaller specific resistance. It also substitutes 11 m for the stated 5 m of suction line,
          and 2.5 for the tee's stated coefficient of 5. For the gap it divides a rib height in millimetres by a
          diameter in metres, and omits the factor ¼ from the area.
        ru: >-
          В статье принято меньшее удельное сопротивление. Кроме того, подставлены длина всасывающей линии 11 м вместо
          указанных 5 м и коэффициент тройника 2,5 вместо 5. Для зазора высота выступа в миллиметрах разделена на
          диаметр в метрах, а в площади пропущен множитель ¼.
    - id: circulation_flow
      label: {en: "Circulation: flow", ru: "Циркуляция: подача"}
      source: {en: "fig. 6", ru: "рис. 6"}
      printed: "33.30"
      unit: L/min
      graph: true
      status: unverifiable
      recorded: "32.68"
      note:
        en: >-
          The paper reads this flow from a graph that we do not have. We used the flow to calibrate the pump's curve,
          so our value cannot confirm it.
        ru: >-
          Эта подача снята с графика, которого у нас нет. По ней подобрана характеристика насоса, поэтому наше
          значение не может её подтвердить.
    - id: circulation_head
      label: {en: "Circulation: head at the printed flow", ru: "Циркуляция: напор при подаче из статьи"}
      source: {en: "fig. 6", ru: "рис. 6"}
      printed: "15.24"
      unit: m
      graph: true
      follows: A
      leading: true
      status: differs
      recorded: "18.47"
      note:
        en: >-
          The paper reads this head from a system curve that is drawn with its smaller resistance.
        ru: >-
          Этот напор снят с характеристики установки, построенной по меньшему сопротивлению из статьи.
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
          As in circulation, the paper substitutes the smaller specific resistance, 11 m of suction line, and 2.5 for
          the tee.
        ru: >-
          Как и для циркуляции, в статье подставлены меньшее удельное сопротивление, длина всасывающей линии 11 м и
          коэффициент тройника 2,5.
    - id: pump_out_flow
      label: {en: "Pumping out: flow", ru: "Откачка: подача"}
      source: {en: "fig. 7", ru: "рис. 7"}
      printed: "29.93"
      unit: L/min
      graph: true
      status: unverifiable
      recorded: "29.23"
      note:
        en: >-
          The paper reads this flow from a graph that we do not have. We used the flow to calibrate the pump's curve,
          so our value cannot confirm it.
        ru: >-
          Эта подача снята с графика, которого у нас нет. По ней подобрана характеристика насоса, поэтому наше
          значение не может её подтвердить.
    - id: pump_out_head
      label: {en: "Pumping out: head at the printed flow", ru: "Откачка: напор при подаче из статьи"}
      source: {en: "fig. 7", ru: "рис. 7"}
      printed: "29.38"
      unit: m
      graph: true
      follows: A
      leading: true
      status: differs
      recorded: "32.88"
      note:
        en: >-
          The paper reads this head from a system curve that is drawn with its smaller resistance.
        ru: >-
          Этот напор снят с характеристики установки, построенной по меньшему сопротивлению из статьи.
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
          The paper substitutes the smaller specific resistance, and 2.5 for the tee. Here it uses the stated 5 m of
          suction line.
        ru: >-
          В статье подставлены меньшее удельное сопротивление и коэффициент тройника 2,5. Длина всасывающей линии
          здесь равна указанным 5 м.
    - id: suction_flow
      label: {en: "Flow in the suction check", ru: "Расход при проверке всасывания"}
      source: {en: "eq. (9)", ru: "ф-ла (9)"}
      printed: "0.0004488"
      unit: m3/s
      status: differs
      recorded: "0.0004988"
      note:
        en: >-
          The paper's flow of 29.93 L/min is 0.0004988 m³/s. One digit appears to have been miscopied.
        ru: >-
          Подача 29,93 л/мин из статьи равна 0,0004988 м³/с. По-видимому, в одной цифре допущена описка.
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
          The paper calculates this loss from its smaller resistance and from the miscopied flow.
        ru: >-
          В статье эти потери найдены по меньшему сопротивлению и по расходу, записанному с опиской.
    - id: vapour_head
      label: {en: "Vapour pressure as head", ru: "Давление насыщенных паров (высота водяного столба)"}
      source: {en: "eq. (8)", ru: "ф-ла (8)"}
      printed: "0.23"
      unit: m
      status: unverifiable
      recorded: "0.24"
      note:
        en: >-
          The paper states no temperature. We chose the temperature to suit this value, so our value cannot confirm
          it.
        ru: >-
          Температура в статье не указана. Мы подобрали её по этому значению, поэтому наш расчёт не может его
          подтвердить.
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
          Our value follows from the stated bores and fittings. The printed value follows from the paper's smaller
          suction resistance and its miscopied flow. That resistance with the correct flow of 29.93 L/min would give
          {npsh_pump_out_own}. The pump requires 5 m.
        ru: >-
          Наше значение получено по указанным в статье диаметрам и фасонным частям. Напечатанное значение получено по
          меньшему сопротивлению всасывания и по расходу, записанному с опиской. То же сопротивление при верной подаче
          29,93 л/мин дало бы {npsh_pump_out_own}. Насосу требуется 5 м.
    - id: larger_pump_velocity
      label: {en: "Velocity with a larger pump in a 273 mm filter", ru: "Скорость с более мощным насосом в фильтре 273 мм"}
      source: {en: "example", ru: "пример"}
      printed: "0.4"
      unit: m/s
      status: unverifiable
      note:
        en: >-
          The paper does not give the element or the pipes for this larger well.
        ru: >-
          Размеры элемента и труб для этой скважины в статье не указаны.

#let report-title = [$title$]
#set document(title: report-title)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "$lang$")
#set par(justify: true, spacing: 0.9em)
#set enum(spacing: 0.75em)
#set smartquote(enabled: false)
#set page(
  paper: "a4",
  margin: (left: 24mm, right: 18mm, top: 23mm, bottom: 20mm),
  header: context if counter(page).get().first() > 1 {
    set text(size: 8.5pt, fill: luma(80))
    block(width: 100%, height: 1.15em, clip: true, inset: (top: 0.15em), stroke: (bottom: 0.4pt + luma(160)), align(top, report-title))
  },
  footer: context align(right, text(size: 8.5pt)[$word-page$ #counter(page).display() $word-of$ #counter(page).final().first()]),
)

#show heading: set par(justify: false)
#show heading: set text(hyphenate: false)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(size: 11pt)
// A unit such as m³/h does not break at its slash.
#show regex("\\b[\\p{L}·²³]{1,6}/[\\p{L}²³⁵⁶]{1,3}"): box
#show raw: set text(size: 0.95em)
#show raw.where(block: true): it => { show regex("[^\\s]{60,}"): word => word.text.clusters().map(box).join(); it }
#show link: set text(fill: rgb("#1f5c99"))
#show quote.where(block: true): it => block(inset: (left: 8pt, y: 3pt), stroke: (left: 2pt + luma(200)), it.body)

// The captions arrive numbered.
#set figure(numbering: none)
#show figure: set block(above: 1.2em, below: 1.3em)
#show figure.caption: it => align(left, text(size: 9.5pt, par(justify: false, it.body)))
#show figure.where(kind: table): it => block(breakable: true, width: 100%, above: 1.4em, below: 1.4em, {
  set block(above: 0pt, below: 0pt)
  if it.caption != none { block(sticky: true, below: 0.6em, width: 100%, it.caption) }
  // A short table stays on one page. Measuring takes as long as setting, so one of many rows is spared it.
  let inner = it.body.at("body", default: it.body)
  let long = inner.func() == table and inner.children.len() > 15 * inner.columns.len()
  layout(size => block(width: 100%, breakable: long or measure(it.body, width: size.width).height > 170pt, it.body))
})
#show figure.where(kind: table): set block(breakable: true)
#set table(inset: (x: 5pt, y: 3.4pt), stroke: (_, y) => (top: if y == 0 { 0.8pt } else { none }, bottom: 0.3pt + luma(190)))
#set table.hline(stroke: 0.5pt)
#set table.cell(breakable: false)
#show table: set text(size: 9pt, hyphenate: false)
#show table: it => align(left, {
  // A very long name breaks anywhere rather than run into the next column.
  show regex("[^\\s]{23,}"): word => word.text.clusters().map(box).join()
  it
})
#show table: set par(justify: false, leading: 0.5em)
#show table.cell.where(y: 0): set text(weight: "bold", size: 8.5pt)

// A formula that is still wider than the page after its line breaks is shrunk, never clipped.
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): it => pad(left: 1.2em, layout(size => {
  let natural = measure(it).width
  if natural > size.width { scale(size.width / natural * 100%, reflow: true, box(width: natural, it)) } else { it }
}))
#show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"))

#let red = rgb("#b3261e")
#let failed(body) = text(fill: red, body)
#let equation-box(body, sticky: false) = block(sticky: sticky, breakable: false, width: 100%, above: 1em, below: 1em, { set par(spacing: 0.7em); set block(spacing: 0.7em); body })
#let formula-box(words, formula, sticky: false) = block(sticky: sticky, breakable: false, above: 0.85em, below: 0.85em, grid(
  columns: (41%, 59%), align: horizon + left, par(justify: false, words), formula,
))
#let numbered-box(number, body) = grid(columns: (1fr, auto), column-gutter: 0.6em, align: horizon, body, number)
#let legend-box(body) = block(above: 0.7em, below: 1em, text(size: 9.5pt, par(justify: false, body)))
#let citation-box(body) = block(below: 1.1em, text(size: 9.5pt, par(justify: false, body)))
// The few numbers that carry the decision.
#let figures-box(body) = {
  set table(stroke: none, fill: luma(243), inset: (x: 7pt, y: 4pt))
  set table.hline(stroke: none)
  show table.cell: set text(size: 12pt)
  show table.cell.where(y: 0): set text(weight: "regular", size: 8.5pt)
  body
}
#let failure-box(body) = block(width: 100%, inset: 8pt, fill: rgb("#fdf0ee"), stroke: 1.6pt + red, body)
#let warning-box(body) = block(width: 100%, inset: (left: 8pt, y: 3pt), stroke: (left: 2.5pt + rgb("#b5651d")), body)
#let note-box(body) = { set par(justify: false); text(size: 9pt, body) }
#let title-block-box(body) = {
  set table(stroke: 0.5pt, inset: 4.5pt)
  show table.cell.where(y: 0): set text(weight: "regular", size: 9pt)
  body
}
#let horizontalrule = line(length: 100%)
#let divider() = horizontalrule

#block(below: 1em, par(justify: false, text(size: 17pt, weight: "bold", hyphenate: false, report-title)))

$body$

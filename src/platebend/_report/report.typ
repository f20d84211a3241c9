// Sets the blocks that document.py describes. Strings are shown as they are, never evaluated.
#let data = json(bytes(sys.inputs.data))
#let (kind-of-document, prepared, checked, signature) = data.labels
#let accent = rgb("#1d4e89")
#let muted = luma(95)

#set document(title: data.title)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: data.lang, number-width: "tabular")
#set par(justify: true, leading: 0.6em)
#set heading(numbering: "1.1")
#set math.equation(numbering: "(1)")
#show heading: set text(fill: accent)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.9em)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 11pt)
#show figure.caption: set text(size: 9pt, fill: muted)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 22mm),
  header: context if counter(page).get().first() > 1 {
    set text(size: 8.5pt, fill: muted)
    let letters = data.title.clusters()
    if letters.len() > 80 { letters.slice(0, 80).join() + "…" } else { data.title }
    h(1fr)
    kind-of-document
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    data.program
    h(1fr)
    counter(page).display("1 / 1", both: true)
  },
)

#let operators = if data.lang == "pt" { (sin: math.op("sen")) } else { (:) }
#let typeset(source) = eval(source, mode: "math", scope: operators)
#let tall(source) = if source != "" {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  box(inset: (y: 1pt), math.equation(numbering: none, math.display(typeset(source).body)))
}
#let colour-of(good) = if good == none { rgb("#b87400") } else if good { rgb("#1b7f3b") } else { rgb("#b2182b") }

#let cell(value) = if type(value) == str { value } else if "outcome" in value {
  text(fill: colour-of(value.good), weight: "bold", value.outcome)
} else if "formula" in value {
  tall(value.formula)
  if value.formula != "" { h(1.6em, weak: true) }
  text(fill: luma(60), value.words + tall(value.numbers))
} else {
  let is-tall = value.math.starts-with("display(")
  set text(top-edge: "bounds", bottom-edge: "bounds") if is-tall
  typeset(value.math) + value.after
}

#let ruled(block, size: 9.5pt, stretch: false) = {
  set text(size: size)
  set par(justify: false)
  let letters = block.aligns.clusters()
  let last = block.rows.len()
  table(
    columns: letters.map(letter => if letter == "L" or (stretch and letter == "r") { 1fr } else { auto }),
    align: letters.map(letter => horizon + if letter == "r" { right } else { left }),
    inset: (x: 0.5em, y: 0.36em),
    stroke: (_, y) => (
      top: if y == 0 { 0.7pt + accent } else if y == 1 { 0.4pt + accent },
      bottom: if y == last { 0.7pt + accent },
    ),
    fill: (_, y) => if y > 0 and calc.even(y) { luma(246) },
    table.header(..block.header.map(value => strong(cell(value)))),
    ..block.rows.flatten().map(cell),
  )
}

#let series(item) = block(breakable: false, width: 100%, {
  block(below: 0.4em, text(size: 9.5pt, cell(item.title)))
  ruled(item.table, size: 8.5pt, stretch: true)
  set par(justify: false)
  block(above: 0.45em, text(size: 8.5pt, fill: muted, item.reason))
})

#let notice(item, colour) = block(
  width: 100%, inset: 7pt, above: 0.8em, below: 0.8em, breakable: false,
  fill: colour.lighten(93%), stroke: (left: 2pt + colour),
  {
    if "headline" in item { block(below: 0.55em, strong(item.headline)) }
    text(size: 9.5pt, item.text)
  },
)

#let opening = {
  text(size: 10pt, fill: muted, tracking: 0.06em, upper(kind-of-document))
  block(above: 0.7em, below: 0.9em, par(justify: false, text(size: 20pt, weight: "bold", fill: accent, data.title)))
  set par(justify: false)
  grid(columns: (3fr, 2.5fr, 1.5fr), column-gutter: 1.5em, row-gutter: 0.5em,
    ..data.origin.map(((label, _)) => text(size: 8.5pt, fill: muted, label)),
    ..data.origin.map(((_, value)) => if value == "" { box(width: 100%, height: 0.9em, stroke: (bottom: 0.4pt + muted)) } else { value }),
  )
  block(above: 0.7em, below: 0.9em, line(length: 100%, stroke: 0.8pt + accent))
}

// However many warnings there are, none may fall on the second page.
#let on-one-page(body) = {
  layout(room => {
    let height(factor) = factor * measure(block(width: room.width / factor, body)).height
    let factor = range(20, 4, step: -1).map(n => n / 20).find(each => height(each) < room.height)
    if factor in (1, none) { body } else {
      scale(factor * 100%, reflow: true, block(width: room.width / factor, body))
    }
  })
  pagebreak(weak: true)
}

#let render(item) = if item.kind == "heading" {
  heading(level: item.level, item.text)
} else if item.kind == "paragraph" {
  block(sticky: true, par(eval(item.markup, mode: "markup", scope: operators)))
} else if item.kind == "text" {
  par(item.text)
} else if item.kind == "note" {
  block(above: 0.6em, text(size: 9pt, fill: muted, hyphenate: false, par(justify: false, item.text)))
} else if item.kind == "alert" {
  notice(item, colour-of(item.good))
} else if item.kind == "omissions" {
  notice(item, muted)
} else if item.kind == "group" {
  item.blocks.map(render).join()
} else if item.kind == "beside" {
  grid(columns: (3.9in, 1fr), gutter: 1em, ..item.blocks.map(render))
} else if item.kind == "cover" {
  on-one-page(opening + item.blocks.map(render).join())
} else if item.kind == "equation" {
  math.equation(block: true, typeset(item.math).body)
} else if item.kind == "table" {
  let size = if item.header.len() > 8 { 8pt } else { 9.5pt }
  align(center, block(breakable: item.rows.len() > 9, ruled(item, size: size)))
} else if item.kind == "figure" {
  let picture = image(item.file, width: item.inches * 1in)
  if item.caption == "" { align(center, block(below: 0.3em, picture)) } else { figure(picture, caption: item.caption) }
} else if item.kind == "series" {
  grid(columns: (1fr, 1fr), gutter: 1.3em, ..item.items.map(series))
} else if item.kind == "list" {
  set text(size: 9.5pt)
  block(sticky: true, enum(numbering: "[1]", ..item.items))
}

#for item in data.blocks { render(item) }

#block(breakable: false, above: 3.5em, grid(
  columns: (1fr, 1fr),
  gutter: 3em,
  ..(prepared, checked).map(role => {
    strong(role)
    v(2.2em)
    line(length: 100%, stroke: 0.5pt)
    block(above: 0.5em, text(size: 8.5pt, fill: muted, signature))
  }),
))

// Every string in `report` is set as plain text. Only `math`, which comes from the rulebook, is evaluated.
#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#1b2730")
#let muted = rgb("#55636e")
#let brand = rgb("#0b3c44")
#let hairline = 0.4pt + rgb("#c9d1d8")
#let tones = (
  pass: (rgb("#17663a"), rgb("#e1f3e8")),
  fail: (rgb("#b0221b"), rgb("#fde8e6")),
  incomplete: (rgb("#7d5200"), rgb("#fdf0cf")),
  review: (rgb("#5a3d99"), rgb("#eee9f9")),
  plain: (ink, rgb("#eef2f4")),
)
#let tone(name) = tones.at(name, default: tones.plain)

#set document(
  title: report.title + ", " + report.facility,
  author: report.facility,
  date: datetime(year: report.made.at(0), month: report.made.at(1), day: report.made.at(2)),
)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en", region: "us", number-width: "tabular")
#set page(
  paper: "us-letter",
  margin: (x: 0.85in, top: 0.95in, bottom: 0.85in),
  header: context if here().page() > 1 {
    set text(8.5pt, muted)
    grid(columns: (1fr, auto), column-gutter: 1em, report.header, report.title)
    v(-0.7em)
    line(length: 100%, stroke: hairline)
  },
  footer: context {
    set text(8.5pt, muted)
    grid(columns: (1fr, auto), report.footer, [Page #here().page() of #counter(page).final().first()])
  },
  foreground: if report.draft { rotate(-40deg, text(120pt, rgb(120, 130, 140, 28), weight: "bold", "DRAFT")) },
)
#set heading(numbering: "1.1")
#show heading: set text(brand)
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 1): set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 2): set text(11.5pt)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)

#let facts(pairs) = grid(
  columns: (1.45in, 1fr),
  row-gutter: 0.6em,
  ..pairs.map(((label, value)) => (text(muted, label), value)).flatten(),
)

#let hashes(b) = block(
  breakable: false,
  facts(b.hashes.map(((label, hash)) => (label, text(8.5pt, font: "DejaVu Sans Mono", hash)))),
)

#let verdict(b) = {
  let (color, tint) = tone(b.tone)
  block(width: 100%, fill: tint, stroke: (left: 3pt + color), inset: 10pt, {
    text(12.5pt, color, weight: "bold", b.headline)
    if b.items.len() > 0 { list(..b.items) }
  })
}

#let tiles(b) = grid(
  columns: b.tiles.map(_ => 1fr),
  column-gutter: 6pt,
  ..b.tiles.map(((count, label, name)) => block(width: 100%, stroke: hairline, inset: 7pt, radius: 2pt, {
    text(16pt, tone(name).at(0), weight: "bold", count)
    linebreak()
    text(8.5pt, muted, label)
  })),
)

// A cell is a string, a (string, tone) pair, or a remark that spans the row.
#let cell(c, count) = if type(c) == str { c } else if type(c) == array {
  text(tone(c.at(1)).at(0), weight: "bold", c.at(0))
} else {
  table.cell(colspan: count, align: left, stroke: (top: none), inset: (top: 0.5pt, x: 4pt, bottom: 4.5pt), text(muted, c.remark))
}

#let table-title(title, count) = table.cell(
  colspan: count, align: left, fill: none, inset: (x: 0pt, top: 6pt, bottom: 5pt), text(9.5pt, weight: "bold", title),
)
#let column-heading(h) = table.cell(align: bottom, fill: tones.plain.at(1), text(brand, weight: "bold", h))

#let listing(b) = {
  set text(9pt)
  set par(leading: 0.45em)
  let count = b.headings.len()
  let titled = b.title != ""
  table(
    columns: b.widths.map(width => width * 1fr),
    align: b.figures.map(is-figure => if is-figure { right } else { left }),
    inset: (x: 4pt, y: 3.6pt),
    stroke: (x, y) => (top: if y > 1 + int(titled) { hairline }),
    table.header(..if titled { (table-title(b.title, count),) }, ..b.headings.map(column-heading)),
    ..b.rows.map(row => row.map(c => cell(c, count))).flatten(),
    table.hline(stroke: hairline),
  )
}

// Each cell is a (string, tone) pair. A grid fits on one page, and so is never split.
#let days(b) = block(breakable: false, {
  set text(8.5pt)
  set par(leading: 0.35em)
  let width = b.headings.len()
  table(
    columns: ((22pt,) + (1fr,) * (width - 1)) * b.panels,
    align: right,
    inset: (x: 2.5pt, y: 2.7pt),
    stroke: (x, y) => if y > 0 { hairline },
    table-title(b.title, width * b.panels),
    ..(b.headings * b.panels).map(column-heading),
    ..b.cells.map(((words, name)) => if name == "" { words } else {
      table.cell(fill: tone(name).at(1), text(tone(name).at(0), weight: "bold", words))
    }),
  )
})

// It stays on one page, unless what was written about it is long.
#let finding(b) = block(
  width: 100%, above: 0.9em, stroke: (top: hairline), inset: (top: 0.6em),
  breakable: b.about.len() + b.said.map(pair => pair.at(1).len()).sum(default: 0) > 600,
  {
    strong(b.title) + h(1em) + h(1fr) + box(cell(b.when, 1))
    if b.about != "" { linebreak() + b.about }
    for (label, words) in b.said { linebreak() + strong(label + ": ") + words }
  },
)

#let chart(c) = block(breakable: false, width: 100%, {
  text(9pt, weight: "bold", c.title)
  linebreak()
  text(8.5pt, muted, c.caption)
  v(-0.8em)
  image(bytes(c.svg), format: "svg", width: 100%, alt: c.caption + ", against its limit")
})

#let bars(b) = {
  set text(8.5pt)
  grid(
    columns: (1.9in, 1fr),
    gutter: 5pt,
    align: (right + horizon, left + horizon),
    ..b.bars.map(((label, share, figure)) => (
      label,
      stack(dir: ltr, spacing: 4pt, rect(width: share * 3.3in, height: 9pt, fill: rgb("#0f6470")), figure),
    )).flatten(),
  )
}

#let equation(b) = block(breakable: false, width: 100%, above: 1.5em, {
  set par(spacing: 0.6em)
  show math.equation: set block(spacing: 0.7em)
  text(weight: "bold", b.title)
  h(1fr)
  text(9pt, muted, b.citation)
  linebreak()
  text(9pt, muted, b.text)
  if b.math != "" { math.equation(block: true, eval(b.math, mode: "math")) }
})

#let certification(b) = block(breakable: false, width: 100%, above: 2em, {
  heading(level: 1, "Certification")
  block(width: 100%, stroke: 0.6pt + brand, inset: 12pt, {
    par(b.wording)
    let blank(label, filled) = stack(spacing: 4pt, block(height: 30pt, align(bottom, filled)), line(length: 100%, stroke: 0.5pt), text(8.5pt, muted, label))
    grid(
      columns: (2fr, 1fr),
      column-gutter: 18pt,
      row-gutter: 6pt,
      blank("Signature of the responsible official", ""), blank("Date", ""),
      grid.cell(colspan: 2, blank("Name and title", b.official)),
    )
  })
  text(9pt, muted, b.note)
})

#block(below: 1.2em, {
  grid(columns: (1fr, auto), column-gutter: 1em, text(13pt, muted, report.facility), text(11pt, brand, weight: "bold", upper(report.stamp)))
  v(-0.3em)
  text(23pt, brand, weight: "bold", report.title)
  v(-1.3em)
  line(length: 100%, stroke: 1.2pt + brand)
})

#for b in report.blocks {
  if b.type == "heading" { heading(level: b.level, b.text) }
  else if b.type == "paragraph" { block(sticky: b.leads, par(b.text)) }
  else if b.type == "note" { block(above: 0.7em, text(9pt, b.text)) }
  else if b.type == "hashes" { hashes(b) }
  else if b.type == "bullets" { list(spacing: 0.8em, ..b.items) }
  else if b.type == "facts" { facts(b.pairs) }
  else if b.type == "verdict" { verdict(b) }
  else if b.type == "tiles" { tiles(b) }
  else if b.type == "table" { listing(b) }
  else if b.type == "finding" { finding(b) }
  else if b.type == "days" { days(b) }
  else if b.type == "charts" { grid(columns: (1fr, 1fr), gutter: 12pt, align: bottom, ..b.charts.map(chart)) }
  else if b.type == "bars" { bars(b) }
  else if b.type == "equation" { equation(b) }
  else if b.type == "certification" { certification(b) }
  else if b.type == "contents" {
    block(above: 2em, text(11.5pt, brand, weight: "bold", "Contents"))
    set text(9.5pt)
    outline(title: none, depth: 1)
    pagebreak()
  } else { panic("No such block: " + b.type) }
}

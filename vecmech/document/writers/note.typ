// A document on A4. One that is of some kind, as the explanatory note is, has a title page and contents.

#import "common.typ": *
#show: styled

#let (left-margin, right-margin, top-margin, bottom-margin) = data.margins.map(x => x * 1mm)
#let full = data.width * 1mm
#set page("a4", margin: (left: left-margin, right: right-margin, top: top-margin, bottom: bottom-margin))
#set text(11pt)
#set par(justify: true, leading: 0.7em, spacing: 0.95em)
#set list(marker: [–], indent: 3mm, spacing: 0.8em)
#show list: set block(below: 1.3em)
#show heading: set par(justify: false)
#show heading: set block(above: 1.5em, below: 0.9em)
#show heading.where(level: 1): set block(above: 2em)
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set block(spacing: 0pt)
#show outline.entry.where(level: 1): set block(above: 0.95em)

#let is-book = data.cover.kind != ""

#if is-book { align(center, {
  set par(justify: false)
  v(1fr)
  par(text(14pt, upper(data.cover.kind)))
  v(8mm)
  par(text(20pt, weight: "bold", data.cover.title))
  v(5mm)
  par(text(13pt, data.cover.subject))
  v(1fr)
  align(right, grid(
    columns: (auto, 60mm), column-gutter: 4mm, row-gutter: 10mm, align: left + bottom,
    ..data.cover.signatures.map(role => (role, line(length: 100%, stroke: 0.4pt))).flatten(),
  ))
  v(25mm)
}) }

#set page(numbering: "1")
#if is-book {
  outline(title: data.contents, depth: data.depth, indent: 6mm)
  pagebreak()
} else if data.title != "" {
  block(width: 100%, below: 1.5em, align(center, par(justify: false, text(18pt, weight: "bold", data.cover.title))))
}

#let paragraph(item) = {
  let body = words(item.text, room: full - 12mm)
  if item.style == "item" { list.item(body) }
  else if item.style == "indented" {
    block(spacing: 0.8em, grid(columns: (item.depth * 8mm - 2mm, 1fr), column-gutter: 2mm, align(right, item.marker), body))
  } else if item.style == "warning" {
    block(width: 100%, inset: (left: 3mm, y: 1.5mm), stroke: (left: 1.5pt + rgb("#c2410c")), body)
  } else if item.style == "title" { block(sticky: true, above: 1.3em, strong(body)) }
  else { block(sticky: item.style == "lead", width: 100%, par(body)) }
}

#let equation(item) = for (index, (piece, goes-on)) in item.pieces.enumerate() {
  let indent = if goes-on { 13mm } else { 6mm }
  let next = item.pieces.at(index + 1, default: (none, false))
  let below = if index + 1 < item.pieces.len() { 0.6em } else if item.number == "" { 0.95em } else { 1.25em }
  let number = if item.number == "" { 0mm } else { 14mm }
  block(breakable: false, sticky: next.at(1), above: if goes-on { 0.6em } else { 0.85em }, below: below, grid(
    columns: (indent, 1fr, number), align: (left, left + horizon, right + horizon),
    none,
    within(full - indent - number, math.equation(block: true, formula(piece))),
    if index == 0 and item.number != "" { "(" + item.number + ")" },
  ))
}

#let grid-of(item) = block(above: 1.3em, below: 1.3em, breakable: item.rows.len() >= data.short_table, {
  set par(justify: false, leading: 0.5em)
  if item.caption != () { block(sticky: true, below: 0.6em, words(item.caption)) }
  set text(10pt)
  let cells(row) = row.zip(item.widths).map(((cell, share)) => words(cell, room: share * full - 2.4mm))
  table(
    columns: item.widths.map(share => share * full), stroke: 0.4pt, inset: (x: 1.2mm, y: 1.7mm),
    align: (x, y) => horizon + if y > 0 and item.wordy.at(x) { left } else { center },
    fill: (x, y) => if y == 0 { luma(242) },
    table.header(..cells(item.headers)),
    ..item.rows.map(cells).flatten().map(cell => table.cell(breakable: false, cell)),
  )
})

#let listing(item) = block(width: 100%, fill: luma(245), inset: 2mm, par(justify: false, text(10pt, raw(item.text))))

#let values(item) = block(above: 0.95em, below: 1.1em, inset: (left: 6mm), {
  set par(justify: false, leading: 0.5em)
  let entry((line, remark)) = {
    words(line, room: (full - 6mm) / item.columns - 3mm)
    h(0.7em, weak: true)
    text(10pt, fill: luma(70), words(remark))
  }
  grid(columns: (1fr,) * item.columns, column-gutter: 3mm, row-gutter: 0.95em, ..item.entries.map(entry))
})

#let picture(item) = block(breakable: false, width: 100%, above: 1em, below: 1.4em, align(center, {
  set par(justify: false, spacing: 0.6em)
  image(item.file, width: item.width * 1mm)
  for note in item.notes { par(text(10pt, words(note))) }
  v(1mm)
  par(words(item.caption))
}))

#for item in data.blocks {
  if item.kind == "heading" { 
    heading(level: item.level, numbering: if item.number != "" { (..) => item.number }, words(item.text))
  } else {
    let ways = (paragraph: paragraph, listing: listing, equation: equation, data: values, table: grid-of, figure: picture)
    ways.at(item.kind)(item)
  }
}

// Sets text and mathematics that come as data. Nothing in the data is ever read as markup.

#let data = json("data.json")
#let fonts = ("New Computer Modern", "STIXGeneral", "DejaVu Serif")

#let formula(node) = {
  if node == none { return none }
  let (kind, ..parts) = node
  let first = parts.at(0, default: none)
  if kind == "row" { parts.map(formula).join() }
  else if kind == "letter" { first.clusters().map(math.italic).join() }
  else if kind == "italic" { text(font: fonts, style: "italic", first) }
  else if kind == "word" { math.class("normal", text(font: fonts, first)) + if first in (",", ";") { h(0.12em) } }
  else if kind == "number" { math.class("normal", math.upright(first)) }
  else if kind == "prefix" { math.class("normal", symbol(first)) }
  else if kind == "sign" { math.class(if first in "+−×·±∓÷" { "binary" } else { "relation" }, symbol(first)) }
  else if kind == "space" { h(if first.len() == 1 { 0.17em } else { 1.5em }) }
  else if kind == "scripts" { math.attach(formula(first), br: formula(parts.at(1)), tr: formula(parts.at(2))) }
  else if kind == "fraction" { math.frac(formula(first), formula(parts.at(1))) }
  else if kind == "large" { math.class("large", symbol(first)) }
  else if kind == "fenced" {
    let (opening, closing) = parts.slice(1).map(mark => if mark != "" { symbol(mark) })
    math.lr(opening + formula(first) + closing)
  } else if kind == "matrix" {
    let rows = parts.slice(1).map(cells => cells.map(cell => math.display(formula(cell))))
    math.mat(delim: none, align: if first { left } else { center }, row-gap: 0.5em, column-gap: 1em, ..rows)
  }
  else if kind == "bold" { math.bold(formula(first)) }
  else if kind == "bar" { math.overline(formula(first)) }
  else if kind == "root" { math.sqrt(formula(first)) }
  else if kind == "accent" { math.accent(formula(first), parts.at(1)) }
  else if kind == "underline" { math.underline(formula(first)) }
  else { panic("no such mathematics: " + kind) }
}

// What cannot be broken is made smaller, so that nothing is ever cut off.
#let within(room, body) = context {
  let needed = measure(body).width
  if needed <= room { body } else { box(scale(room / needed * 100%, reflow: true, box(width: needed, body))) }
}

// Only what may be too wide is measured, since that takes time.
#let words(pieces, room: none) = pieces.map(piece => {
  if type(piece) == str { piece }
  else if "styles" in piece {
    let body = if "code" in piece.styles { raw(piece.text) } else { piece.text }
    let ways = (bold: strong, italic: emph, subscript: sub, superscript: super, strike: strike, code: x => x)
    piece.styles.fold(body, (body, style) => ways.at(style)(body))
  }
  else if room == none or not piece.wide { box(math.equation(formula(piece.math))) }
  else { within(room, box(math.equation(formula(piece.math)))) }
}).join()

#let styled(body) = {
  set document(title: data.title)
  set text(font: fonts, lang: data.language, hyphenate: false, overhang: false)
  show math.equation: set text(font: ("New Computer Modern Math", ..fonts))
  body
}

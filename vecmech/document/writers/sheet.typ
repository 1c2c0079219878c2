// The drawing sheets. Places are in millimetres from the paper's upper left corner.

#import "common.typ": *
#show: styled

#set page(width: data.size.at(0) * 1mm, height: data.size.at(1) * 1mm, margin: 0mm)
#set text(font: ("STIXGeneral", ..fonts))
#set par(leading: 0.6em)
#let spot(at) = at.map(x => x * 1mm)
#let put(at, body) = place(top + left, dx: at.at(0) * 1mm, dy: at.at(1) * 1mm, body)

#for sheet in data.sheets {
  pagebreak(weak: true)
  for picture in sheet.pictures { put(picture.at, image(picture.file, width: picture.width * 1mm)) }
  for (start, end) in sheet.rules { put((0, 0), line(start: spot(start), end: spot(end), stroke: 0.5mm)) }
  for item in sheet.words {
    let body = text(item.size * 1mm, words(item.text, room: item.width * 1mm))
    put(item.at, block(width: item.width * 1mm, inset: (top: 0.5mm), align(if item.centred { center } else { left }, body)))
  }
}

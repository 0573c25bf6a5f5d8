// What changed between two editions, side by side, for an assessor.
#import "page.typ": *
#show: document-page.with(size: 9pt)
#let captions = content.captions
#let (old, new) = content.sides

// Bold tells what differs where the page is printed without colour. A text that is new throughout needs none.
#let stretches(pieces, colour) = if pieces.len() == 0 [–] else {
  for piece in pieces {
    let words = if pieces.len() > 1 { strong(piece.text) } else { piece.text }
    if piece.marked { highlight(fill: rgb(colour), words) } else { piece.text }
  }
}

#let sides(line) = if line.remark != "" { (table.cell(colspan: 2, line.remark),) } else {
  (stretches(line.old, "#f8dcda"), stretches(line.new, "#dcf1e0"))
}

#let part(title) = block(above: 4.5mm, below: 2mm, sticky: true, text(size: 11pt, fill: navy, strong(title)))

= #content.title

#block(width: 100%, fill: rgb("#f3f6f9"), stroke: (left: 2pt + navy), inset: 2.5mm, strong(content.headline))

#for each in content.tables {
  part(each.title)
  breaking(40, ruled(
    if each.name == "verdict" { (52fr, 24fr, 24fr) } else { (22fr, 39fr, 39fr) },
    ("", captions.before + ": " + old.name, captions.after + ": " + new.name),
    each.lines.map(line => ([#line.subject #if line.example != "" [\ #small(line.example)]], ..sides(line))).flatten(),
    align: left + top,
  ))
}

#content.elsewhere

#if content.rows_title != "" { part(content.rows_title) }
#for notice in content.notices { par(notice) }
#if content.rows.len() > 0 {
  breaking(24, ruled((..(auto,) * (content.rows_head.len() - 1), 1fr), content.rows_head, content.rows.flatten()))
}

#block(above: 4mm, breakable: false, small[
  #if content.tables.len() > 0 { captions.legend } #content.symbols #content.scope

  #for side in content.sides { if side.identity.len() > 0 [
    #strong(side.name): #side.title \ #side.identity.join("; ") \
  ] }
])

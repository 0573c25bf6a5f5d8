// How the blocks of a document are set. Each entry of `kinds` sets one kind.
#import "page.typ": *

#let aligned(name) = horizon + if name in ("result", "nominal", "reading", "ratio") { right } else { left }

// What differs from the cell beside it. Not red and green, which would read as verdicts.
#let differing(item) = for piece in item.pieces {
  if piece.marked { highlight(fill: rgb(if item.side == "old" { "#e3e8ed" } else { "#dde9f8" }), strong(piece.text)) } else { piece.text }
}

#let cell(item) = {
  let body = if "pieces" in item { differing(item) } else { item.text }
  if item.text.len() >= item.most { body = breaking(item.most, body) }
  if item.name == "diagram" {
    return table.cell(inset: (x: 1.4mm, y: 0.6mm), if item.text != "" { image(bytes(item.text), format: "svg", width: 100%) })
  }
  if item.name == "method" { body = text(size: 7.5pt, body) }
  if item.marks != "" { body = [#body#super(typographic: false, sym.space.nobreak + item.marks + ")")] }
  table.cell(
    colspan: item.span,
    inset: (x: 1.2mm, y: 1mm),
    align: aligned(item.name),
    fill: if item.fill != "" { rgb(content.fills.at(item.fill)) },
    breakable: item.text.len() > 800,
    if item.name == "label" and item.fill != "none" { strong(body) } else { body },
  )
}

#let key(item) = box(
  fill: rgb(item.fill), stroke: 0.4pt + gray, inset: (x: 1.2mm), outset: (y: 0.8mm), text(size: 0.84em, item.label),
)

#let two-columns(pairs) = grid(
  columns: (1fr, 1fr), column-gutter: 6mm, ..pairs.chunks(calc.ceil(pairs.len() / 2)).map(facts),
)

#let kinds = (
  heading: it => heading(level: it.level, {
    breaking(50, it.text)
    if it.detail != "" { h(3mm); text(weight: "regular", small(it.detail)) }
  }),
  facts: it => if "in_one_column" not in it and it.pairs.len() > 5 and it.pairs.all(pair => pair.last().len() < 120) { two-columns(it.pairs) } else { facts(it.pairs) },
  text: it => it.text,
  note: it => [#small(it.lines.join(linebreak())) #it.keys.map(key).join[ ]],
  list: it => if "bullets" in it { list(..it.items) } else { list(marker: none, body-indent: 0pt, spacing: 0.9em, ..it.items) },
  table: it => text(size: 8.3pt, ruled(
    it.columns.map(column => column.width * 1fr),
    it.columns.map(column => breaking(column.most + 2, column.title)),
    align: (at, _) => aligned(it.columns.at(at).name),
    it.rows.map(row => row.cells.map(cell)).flatten(),
  )),
  figure: it => block(breakable: false)[
    #align(center, image(bytes(it.svg), format: "svg", width: it.at("share", default: 100) * 1%, alt: it.text)) #small(it.text)
  ],
  conclusion: it => block(
    fill: rgb("#f3f6f9"), stroke: (left: 2pt + navy), inset: 2.5mm, width: 100%, breakable: it.text.len() > 800,
    [#strong(it.title) #it.text],
  ),
  signature: it => block(width: 120mm, signature(it.text)),
  end: it => align(center, small(it.text)),
)

#let set-blocks(blocks, gap: 2.5mm) = for it in blocks {
  let body = kinds.at(it.kind)(it)
  if it.kind == "heading" { body } else {
    block(width: 100%, sticky: it.keep, below: gap, above: if it.kind == "note" { 2.2mm } else { gap }, body)
  }
}

// What every PDF shares: the page, the letterhead and a few blocks. All text comes from content.json.
#let content = json("content.json")
#let words = content.words
#let navy = rgb("#123c66")
#let muted = rgb("#4b5865")

#let small(body) = text(size: 0.84em, fill: muted, body)

#let facts(pairs) = grid(
  columns: (auto, 1fr), column-gutter: 5mm, row-gutter: 0.55em,
  ..pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
)

#let ruled(columns, head, cells, align: left + horizon) = table(
  columns: columns, align: align, inset: (x: 1.4mm, y: 1.2mm),
  stroke: (_, _) => (bottom: 0.4pt + rgb("#cfd7df")),
  table.header(..head.map(title => table.cell(fill: rgb("#e9eef3"), strong(title)))),
  ..cells,
)

#let verdict(code, label) = table.cell(fill: rgb(content.fills.at(code)), breakable: false, strong(label))

#let signature(caption) = block(breakable: false, width: 100%)[
  #v(11mm)
  #line(length: 100%, stroke: 0.5pt)
  #v(-0.6em)
  #small(caption)
]

// A word longer than `most` may break anywhere, rather than run over its neighbours.
#let breaking(most, body) = {
  show regex("\S{" + str(most) + ",}"): word => word.text.clusters().map(box).join()
  body
}

#let letterhead() = {
  let head = content.letterhead
  if head.laboratory != "" or head.lines.len() > 0 or head.logo_file != "" {
    block(stroke: (bottom: 1.2pt + navy), inset: (bottom: 2.5mm), width: 100%, grid(
      columns: (1fr, auto), column-gutter: 8mm,
      [#strong(head.laboratory) #for row in head.lines [\ #small(row)]],
      if head.logo_file != "" { image(head.logo_file, height: 15mm, width: 45mm, fit: "contain") },
    ))
  }
}

#let document-page(size: 9.5pt, body) = {
  set document(title: content.title)
  set text(font: "Libertinus Serif", size: size, lang: content.lang, hyphenate: false, ligatures: false)
  // Polish typesetting repeats a hyphen after a line break, which would misspell an id.
  show "-": set text(lang: "en")
  show regex("[0-9] %|\\b[kwncmM] = "): it => it.text.replace(" ", sym.space.nobreak)
  // The footers of a document that is set in parts are added when its pages have been counted.
  set page(paper: "a4", margin: (x: 17mm, top: 15mm, bottom: 18mm), footer: if "part" not in content { context small[
    #content.footer #h(1fr) #words.page #counter(page).display() #words.of #counter(page).final().first()
  ] })
  show heading.where(level: 1): set text(size: 14pt, fill: navy)
  show heading.where(level: 2): it => block(
    above: 7mm, below: 2.5mm, width: 100%, sticky: true, inset: (bottom: 1.5mm), stroke: (bottom: 0.5pt + rgb("#b8c4d0")),
    text(size: 11.5pt, fill: navy, it.body),
  )
  letterhead()
  breaking(75, body)
}

// The one-page description of a rule, which the client signs.
#import "page.typ": *
#show: document-page.with(size: 9pt)

= #(words.rule_title + ": " + content.title)

#content.description

#facts(content.facts)

#breaking(26, ruled(
  (1.1fr, 1.1fr, 0.9fr, 0.9fr),
  content.zone_head,
  content.zones.map(zone => (zone.span, zone.term, verdict(zone.verdict, zone.label), zone.declared)).flatten(),
))
#block(above: 2mm, small(content.symbols))

#align(center, image(bytes(content.diagram), format: "svg", width: 86%))
#block(above: 1mm, small(content.caption))

#let sections(size) = block(width: 176mm, {
  set text(size: size)
  set par(leading: 0.5em)
  for section in content.sections {
    block(above: 1.1em, below: 0.6em, sticky: true, strong(section.title))
    list(..section.items)
  }
})

// The largest type with which everything, signatures included, still fits on the page.
#context {
  let room = page.height - here().position().y - 46mm
  let size = (9pt, 8.5pt, 8pt, 7.5pt, 7pt).find(size => measure(sections(size)).height < room)
  sections(if size == none { 8pt } else { size })
}

#grid(columns: (1fr, 1fr), column-gutter: 12mm, signature(words.for_laboratory), signature(words.for_client))

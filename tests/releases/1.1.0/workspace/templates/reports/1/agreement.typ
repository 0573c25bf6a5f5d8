// The decision rules of a whole contract, which the laboratory and the client sign.
#import "page.typ": *
#show: document-page
#let captions = content.captions
#let subheading(title) = block(above: 1.2em, below: 0.7em, sticky: true, strong(title))

= #content.title

#facts(content.facts)

#captions.opening

== #captions.scope

#for period in content.periods {
  if period.heading != "" { subheading(period.heading) }
  block(sticky: true, below: 0.7em, period.requirements)
  breaking(30, ruled((auto, 3fr, 5fr, 2.6fr), content.scope_head, period.lines.flatten()))
  if period.remarks.len() > 0 { block(above: 0.7em, period.remarks.join(" ")) }
}
#for remark in content.remarks { par(remark) }
#captions.risks

#for rule in content.rules [
  == #rule.heading

  #block(sticky: true, rule.description)
  #block(breakable: rule.zones.len() > 8, sticky: true, breaking(20, ruled(
    (1.25fr, 1.2fr, 1fr, 1.15fr, 1fr, 1fr),
    rule.zone_head,
    rule.zones.map(zone => (
      zone.span, zone.term, verdict(zone.verdict, zone.label), zone.risk_kind, zone.declared, zone.largest,
    )).flatten(),
  )))
  #facts(rule.symbols)
  #for section in rule.sections {
    subheading(section.title)
    list(..section.items)
  }
  // The signatures never stand on a page of their own.
  #block(breakable: false, sticky: rule == content.rules.last(), small(facts(rule.facts)))
]

#block(above: 7mm, breakable: false)[
  #captions.closing
  #v(4mm)
  #grid(columns: (1fr, 1fr), column-gutter: 12mm, signature(words.for_laboratory), signature(words.for_client))
]

// The annex to a test report.
#import "page.typ": *
#show: document-page

= #content.title

#facts(content.facts + ((words.results, content.counts.join("; ")),))

#small[#words.diagram_key]
#for key in content.legend [#box(fill: rgb(key.fill), stroke: 0.4pt + gray, inset: (x: 1.2mm), outset: (y: 0.8mm), text(size: 0.84em, key.label)) ]

#let cell(most, body) = table.cell(breakable: false, breaking(most, body))

// A short sample stays on one page.
#for sample in content.samples { block(above: 7mm, width: 100%, breakable: sample.results.len() > 3)[
  == #words.sample: #breaking(50, sample.name) #h(2mm) #text(weight: "regular", small(sample.dates))

  #text(size: 8.8pt, ruled(
    (1fr, 22mm, 21mm, 19mm, 20mm, 26mm, 36mm),
    (words.parameter, words.result, words.uncertainty, words.unit, words.limit, words.verdict, words.diagram),
    align: (column, _) => horizon + if column == 1 { right } else { left },
    sample.results.map(row => (
      cell(19, [#row.name#if row.marks != "" { super(typographic: false, " " + row.marks + ")") }]),
      if row.in_words { table.cell(colspan: 2, align: left + horizon, breaking(26, row.result)) }
      else { (cell(13, row.result), cell(13, row.uncertainty)) },
      cell(12, row.unit), cell(12, row.limit),
      verdict(row.verdict, breaking(17, row.label)),
      table.cell(inset: (x: 1.4mm, y: 0.6mm), if row.diagram != "" { image(bytes(row.diagram), format: "svg", width: 100%) }),
    )).flatten(),
  ))
  #if sample.notes.len() > 0 { block(above: 2mm, small(sample.notes.join(linebreak()))) }

  #for (title, items) in ((words.statements, sample.statements), (words.without, sample.without)) {
    if items.len() > 0 [
      === #title
      #list(..items)
    ]
  }

  #block(fill: rgb("#f3f6f9"), stroke: (left: 2pt + navy), inset: 2.5mm, width: 100%, breakable: sample.conclusion.len() > 800)[
    #strong(words.conclusion + " (" + sample.name + ").") #sample.conclusion
  ]
] }

#if content.has_opinions [
  == #words.opinions
  #words.opinions_intro
  #for sample in content.samples.filter(sample => sample.opinions.len() > 0) [
    === #words.sample: #sample.name
    #list(..sample.opinions)
  ]
  #block(width: 120mm, signature(words.authorised))
]

#if content.rules.len() > 0 [
  == #words.rules
  #list(..content.rules.map(rule => [
    #strong(rule.title) (#rule.id, #lower(words.edition) #rule.edition, #rule.status)#("; " + rule.source)#if rule.settings != "" { "; " + rule.settings } \
    #small(rule.digest)
  ]))
]

#if content.notices.len() > 0 [
  == #words.notices
  #list(..content.notices)
]

#place(center, dy: 2mm, small(words.end))

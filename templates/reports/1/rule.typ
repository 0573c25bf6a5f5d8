// The one-page description of a rule, which the client signs.
#import "page.typ": *
#import "blocks.typ": set-blocks
#show: document-page.with(size: 9pt)

= #(words.rule_title + ": " + content.title)

#set-blocks(content.blocks.filter(it => it.section == "main"))

#let details(size) = block(width: 176mm, {
  set text(size: size)
  set par(leading: 0.5em)
  show heading: set block(above: 1.1em, below: 0.6em)
  set-blocks(content.blocks.filter(it => it.section == "details"), gap: 0.6em)
})

// The largest type with which everything, signatures included, still fits on the page.
#context {
  let room = page.height - here().position().y - 46mm
  let size = (9pt, 8.5pt, 8pt, 7.5pt, 7pt).find(size => measure(details(size)).height < room)
  details(if size == none { 8pt } else { size })
}

#grid(columns: (1fr, 1fr), column-gutter: 12mm, signature(words.for_laboratory), signature(words.for_client))

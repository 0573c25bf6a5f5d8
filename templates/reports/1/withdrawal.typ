// The notice that a report is withdrawn.
#import "page.typ": *
#show: document-page.with(size: 11pt)

= #content.title

#v(3mm)
#facts(content.facts)
#v(3mm)

#words.withdrawal_text

#block(width: 120mm, signature(words.withdrawn_by + ": " + content.by))

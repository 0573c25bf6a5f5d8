// The certificate of a validation, which the laboratory signs and files.
#import "page.typ": *
#show: document-page.with(size: 9pt)

= #content.title

#words.purpose

#block(fill: rgb(content.fills.at(content.outcome)), inset: 2.5mm, width: 100%, strong(content.conclusion))

#facts(content.facts)

== #words.head_checks

#ruled(
  (1fr, 1fr, auto, auto),
  (words.head_what, words.head_against, words.head_count, words.head_outcome),
  content.checks.map(it => (it.what, it.against, it.count, verdict(it.outcome, it.label))).flatten(),
)
#small[#words.method #words.not_covered]

#if content.problems.len() > 0 [
  == #words.head_problems
  #list(..content.problems)
]

#grid(columns: (1fr, 1fr), column-gutter: 12mm, signature(words.performed_by), signature(words.approved_by))

#block(breakable: false)[
  == #words.head_examples

  #ruled(
    (1fr, auto, auto, auto),
    (words.head_source, words.head_field, words.head_expected, words.head_obtained),
    content.examples.flatten(),
  )
]

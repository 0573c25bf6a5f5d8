// A test report, or the annex to one.
#import "page.typ": *
#import "blocks.typ": set-blocks
#show: document-page.with(size: 9pt)

// A long annex is set in parts, and only the first has the title.
#if content.at("part", default: 1) == 1 [
  = #content.title
]

#set-blocks(content.blocks)

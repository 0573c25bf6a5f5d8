// The decision rules of a whole contract, which the laboratory and the client sign.
#import "page.typ": *
#import "blocks.typ": set-blocks
#show: document-page

= #content.title

#set-blocks(content.blocks, gap: 3.4mm)

#grid(columns: (1fr, 1fr), column-gutter: 12mm, signature(words.for_laboratory), signature(words.for_client))

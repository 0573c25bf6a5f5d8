// Any other document that is a title and blocks, such as the master list.
#import "page.typ": *
#import "blocks.typ": set-blocks
#show: document-page.with(size: 9pt)

= #content.title

#set-blocks(content.blocks)

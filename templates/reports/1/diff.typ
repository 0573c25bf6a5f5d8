// What changed between two editions, for an assessor.
#import "page.typ": *
#import "blocks.typ": set-blocks
#show: document-page.with(size: 9pt)

= #content.title

#set-blocks(content.blocks)

#if content.appendix.len() > 0 [== #content.appendix_title]
#for each in content.appendix {
  heading(level: 3, each.title)
  set-blocks(each.blocks)
}

# yaml-language-server: $schema=../../../schemas/letterhead.schema.json
# The head of every document. Take the # away from the lines that you fill in.
format: 1
# laboratory: The laboratory's name
# lines:
#   - Street, town
#   - Accreditation number
# logo: logo.png

# yaml-language-server: $schema=../../../schemas/letterhead.schema.json
# The head of every document. Take the # away from the lines that you fill in.
# Nagłówek każdego dokumentu. Usuń znak # z wierszy, które wypełniasz.
format: 1
# laboratory: The laboratory's name
# lines:
#   - Street, town
#   - Accreditation number
# logo: logo.png

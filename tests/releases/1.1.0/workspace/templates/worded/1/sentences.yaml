# yaml-language-server: $schema=../../../schemas/sentences.schema.json
# Replace these sentences with your own. They are printed word for word, with what is in {{ }} filled in.
# One language is enough. Refusals, the mark of an opinion and the correction of a risk are added for you.
# Zastąp te zdania własnymi. Program drukuje je słowo w słowo i wypełnia tylko pola {{ }}.
# Wystarczy jeden język. Odmowy, oznaczenie opinii i sprostowanie ryzyka program dodaje sam.
format: 1
pl:
  pass: >-
    PB-07: {{ parameter }}: wynik {{ result }} oceniono względem wymagania {{ limit }}. Rozstrzygnięcie: spełnia. {{ rule_sentence }} {{ risk_sentence }} {{ uncertainty_sentence }}
  fail: >-
    {{ parameter }}: wynik {{ result }} oceniono względem wymagania {{ limit }}. Rozstrzygnięcie: nie spełnia. {{ rule_sentence }} {{ risk_sentence }} {{ uncertainty_sentence }}
en:
  pass: >-
    PB-07: {{ parameter }}: the result {{ result }} was judged against the requirement {{ limit }}. Outcome: meets. {{ rule_sentence }} {{ risk_sentence }} {{ uncertainty_sentence }}
  fail: >-
    {{ parameter }}: the result {{ result }} was judged against the requirement {{ limit }}. Outcome: does not meet. {{ rule_sentence }} {{ risk_sentence }} {{ uncertainty_sentence }}

# What `new --sentences` starts a wording with. Each verdict gets `sentence`, with TERM replaced by its zone's term.
heading: |
  # yaml-language-server: $schema=../../../schemas/sentences.schema.json
  # Replace these sentences with your own. They are printed word for word, with what is in {{ }} filled in.
  # One language is enough. Refusals, the mark of an opinion and the correction of a risk are added for you.
  # Zastąp te zdania własnymi. Program drukuje je słowo w słowo i wypełnia tylko pola {{ }}.
  # Wystarczy jeden język. Odmowy, oznaczenie opinii i sprostowanie ryzyka program dodaje sam.
sentence:
  pl: >-
    {{ parameter }}: wynik {{ result }} oceniono względem wymagania {{ limit }}. Rozstrzygnięcie: TERM.
    {{ rule_sentence }} {{ risk_sentence }} {{ uncertainty_sentence }}
  en: >-
    {{ parameter }}: the result {{ result }} was judged against the requirement {{ limit }}. Outcome: TERM.
    {{ rule_sentence }} {{ risk_sentence }} {{ uncertainty_sentence }}
# Added where the policy labels some of its values.
labelled: " {{ labelled }}"

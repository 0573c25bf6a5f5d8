"""A laboratory's own sentence for an outcome, kept as a plain block at the top of its template."""

import re
from collections.abc import Mapping

_START, _ELSE, _END = (
    "{# Own sentences. #}\n",
    "{% else %}{# Everything else. #}\n",
    "{% endif %}{# End of own sentences. #}\n",
)


_BRANCH = re.compile(r'{% (?:el)?if kind == "statement" and outcome == "(\w+)" %}\n  (.*)\n')


def split(template: str) -> tuple[dict[str, str], str]:
    """The own sentences by outcome, and the rest of the template."""
    head, _, rest = template.removeprefix(_START).partition(_ELSE)
    if not template.startswith(_START) or not rest.endswith(_END) or _BRANCH.sub("", head):
        return {}, template
    return dict(_BRANCH.findall(head)), rest.removesuffix(_END)


def join(sentences: Mapping[str, str], rest: str) -> str:
    branches = [
        f'if kind == "statement" and outcome == "{outcome}" %}}\n  {" ".join(sentence.split())}\n'
        for outcome, sentence in sentences.items()
        if sentence.strip()
    ]
    if not branches:
        return rest
    return f"{_START}{{% {'{% el'.join(branches)}{_ELSE}{rest.rstrip(chr(10))}\n{_END}"

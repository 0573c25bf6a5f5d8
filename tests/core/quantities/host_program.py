"""A program that changes its decimal settings before it imports guardband, and prints what the API then answers."""

import decimal
import re
import sys
from pathlib import Path

SIGNALS = list(decimal.getcontext().traps)
SETTINGS = {
    "usual": {},
    "strict": {"prec": 1, "Emin": -2, "Emax": 2, "clamp": 1, "traps": dict.fromkeys(SIGNALS, True)},
    "lax": {"prec": 2, "rounding": decimal.ROUND_UP, "capitals": 0, "traps": dict.fromkeys(SIGNALS, False)},
}
JOBS = {
    "drinking-water.csv": {"policy": "conformance-probability"},
    "mains-water.csv": {"limits": "mains-water", "policy": "rss"},
    "food.csv": {"limits": "food"},
    "multimeter.csv": {"limits": "multimeter", "policy": "simple-acceptance"},
    Path(__file__).parents[2] / "cases/inputs/digits.xlsx": {"policy": "rounded-limit"},
}


def use(guardband):
    decision = guardband.decide(policy="rss", result="1234.5", uncertainty="0.7", limit="-1235.1 .. 1235.1")
    yield decision.to_dict(), guardband.explain(decision)
    yield guardband.decide(policy="zpd-3", result=1.5e-9, uncertainty="13%", limit="2,5E-9").to_dict()
    for file, options in JOBS.items():
        evaluation = guardband.evaluate(file, **options)
        yield from (decision.to_dict() for decision in evaluation)
        yield len(evaluation), evaluation.notices, [each.verdict for each in evaluation.conclusions()]
        evaluation.save("out.html", record="record.zip")
        yield re.findall(r"<(?:td|svg)\b.*", Path("out.html").read_text(encoding="utf-8"))
        yield guardband.verify("record.zip").ok
        Path("record.zip").unlink()
    yield guardband.inspect("drinking-water.csv")
    yield guardband.show("conformance-probability")
    yield [problem.text("en") for problem in guardband.check("zpd-3").problems]
    yield guardband.diff("zpd-1", "zpd-3").to_dict()


if __name__ == "__main__":
    for context in (decimal.DefaultContext, decimal.getcontext()):
        for name, value in SETTINGS[sys.argv[1]].items():
            setattr(context, name, value)
    before = repr(decimal.getcontext())
    import guardband

    for answer in use(guardband):
        print(ascii(answer))
        assert repr(decimal.getcontext()) == before, "The host's own context was changed."

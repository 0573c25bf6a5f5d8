"""Small tables written on one line, and their decisions in brief."""

import guardband
from laboratory import write

LIMITS = """\
parameter;aliases;limit;unit
Nitrate;Azotany|NO3;50;mg/l
Lead;Ołów|Pb;10;µg/l
Oxygen;Tlen;min. 5;mg/l
pH;;6,5-9,5;
Cadmium;Kadm;1;mg/kg s.m.
Ammonium;;0,5;mg N/l
Zinc;;100;mg/kg
Total;Suma THM;100;µg/l
"""
VERDICTS = {"pass": "p", "conditional_pass": "cp", "conditional_fail": "cf", "fail": "f"}


def evaluated(content, limits=False, layout=None, **options):
    """In text, ` ¶ ` ends a line."""
    content = content.replace(" ¶ ", "\n") + "\n" if isinstance(content, str) else content
    options |= {"limits": write("limits.csv", LIMITS)} if limits else {}
    options |= {"layout": write("layout.yaml", f"format: 1\n{layout}")} if layout else {}
    options.setdefault("policy", "simple-acceptance")
    return guardband.evaluate(write("results.csv", content), **options)


def brief(decisions):
    """A verdict's initials, or the reason why there is none."""
    return " ".join(VERDICTS.get(each.verdict) or each.reason for each in decisions)


def doubts(evaluation):
    return [doubt.code for doubt in evaluation._job.doubts]

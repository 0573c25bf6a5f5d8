import statistics
from decimal import Decimal

import pytest

from guardband.core.formulas.compiler import CalculationFailed, compile_formula
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import Formula, FormulaError, names_in, parse, type_of
from guardband.core.formulas.simplifier import in_unit

COUNTS = (2, 8, 4, 1, 16)


def worked_out(text, values=COUNTS):
    tree = parse(text)
    assert type_of(tree, lambda name: "numbers") == "number"
    return compile_formula(Formula(text, tree, None), tree, lambda name: lambda _: tuple(map(Decimal, values)))(None)


def test_a_bracketed_name_may_hold_anything():
    tree = parse("[ Azotany, jako NO₃ ] / 50 + [1,2-dichloroetan] * [Sum #2 'a'] - [_żelazo]")
    assert names_in(tree) == {"[Azotany, jako NO₃]", "[1,2-dichloroetan]", "[Sum #2 'a']", "[_żelazo]"}
    assert print_formula(parse("[Nitrate] / 50 + 1.5 kg/m³"), "pl") == "[Nitrate]/50 + 1,5 kg/m³"


@pytest.mark.parametrize(
    ("text", "unit", "printed"),
    [
        ("1 + 100 nA", "mA", "1 + 0.0001"),
        ("1.5 kg/m³/2", "kg/l", "0.0015/2"),
        ("2.7 dB(A) if a else 3 dBA", "dB(A)", None),
        ('2 "mg N/l"', "µg N/l", "2000"),
        ("[Hardness] < 0.05 g/l and a < 1 mg/l", "µg/l", "[Hardness] < 50 and a < 1000"),
        ("[Hardness] / 50 mg/l", "", "[Hardness]/50"),
    ],
)
def test_constants_are_converted(text, unit, printed):
    tree = in_unit(parse(text), unit, lambda name: "mg/l" if name == "[Hardness]" else "")
    assert print_formula(tree, "en") == (printed or print_formula(parse("2.7 if a else 3"), "en"))


def test_a_constant_of_another_kind_is_refused():
    with pytest.raises(FormulaError) as error:
        in_unit(parse("1 + 100 nA"), "V")
    assert error.value.message.text("en") == "The constant 100 nA cannot be converted to the unit “V”."


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("count([a])", 5),
        ("count_above([a], 4)", 2),
        ("sum([a])", 31),
        ("mean([a]) * 5", 31),
        ("max([a]) - min([a])", 15),
        ("geometric_mean([a])", 4),
        ("round_up(1.01, 1) + round_down(1.99, 0)", Decimal("2.1")),
        ("significant_up(10.8225, 2) + significant_down(199, 1) + significant(0.25, 1)", Decimal("111.3")),
    ],
)
def test_exact_functions(text, value):
    assert worked_out(text) == value


def test_deviations_have_n_minus_one():
    assert float(worked_out("sd([a])")) == pytest.approx(statistics.stdev(COUNTS))
    assert worked_out("geometric_sd([a])", (2, 4, 8)) == 2


@pytest.mark.parametrize(("text", "values"), [("sd([a])", (1,)), ("mean([a])", ()), ("geometric_mean([a])", (0, 1))])
def test_a_statistic_that_does_not_exist_fails(text, values):
    with pytest.raises(CalculationFailed):
        worked_out(text, values)

"""How the verdicts are grouped, and what is said where there is no statement."""

import io
import re

from guardband.base.messages import say

RULE = {"rule": "policy:simple-acceptance@1.1", "requirement": "PN-1"}
POINTS = "Point,Nominal,Reading,U,MPE\nlow,10,10.1,0.05,0.3\nhigh,50,50.5,0.05,0.3\n"


def evaluated(ask, text, **chosen):
    return ask("/evaluate", data=RULE | chosen | {"file": (io.BytesIO(text.encode()), "export.csv")}).json


def groups(html):
    return re.findall(r'<tr class="sample (\w*)', html)


def test_the_points_of_an_instrument_have_one_conclusion(ask):
    results = evaluated(ask, POINTS)["parts"]["results"]
    assert groups(results) == ["fail"] and "point high" in results and 'name="sample"' not in results
    assert re.search(r'<td>low</td>\s*<td class="figure">10', results)


def test_points_without_names_are_told_by_their_nominal_values(ask):
    results = evaluated(ask, re.sub(r"(?m)^\w+,", "", POINTS))["parts"]["results"]
    assert groups(results) == ["fail"] and '<td class="figure">50' in results


def test_each_instrument_has_its_own_conclusion(ask):
    assert groups(evaluated(ask, POINTS.replace("Point", "Sample"))["parts"]["results"]) == ["pass", "fail"]


def test_repeated_points_are_pointed_out_and_can_be_parted_by_instrument(ask):
    text = "Egzemplarz,Punkt pomiarowy,Nominal,Reading,U,MPE\nT7,low,10,10.1,0.05,0.3\nT8,low,10,10.9,0.05,0.3\n"
    assert "Some points are repeated" not in evaluated(ask, POINTS)["parts"]["results"]
    assert "Some points are repeated" in evaluated(ask, text)["parts"]["results"]
    assert groups(evaluated(ask, text, **{"column:Egzemplarz": "sample"})["parts"]["results"]) == ["pass", "fail"]


def test_a_filter_leaves_no_point_out_of_a_download_or_a_report(ask):
    run = evaluated(ask, POINTS)["address"]
    assert "high" in ask(f"{run}/download/csv?verdict=pass:statement").text
    form = ask(ask(f"{run}/issue?verdict=pass:statement").location).text
    assert re.findall(r'type="(\w+)" name="sample" value="(\w+)"', form) == [("hidden", "low"), ("hidden", "high")]


def test_a_result_below_the_range_points_at_the_setting_for_opinions(ask):
    results = evaluated(ask, "Sample,Result,Limit\nA,<1,5\n")["parts"]["results"]
    assert "For an opinion on it, change" in results


def test_words_that_are_no_limit_are_kept_in_the_grid_and_marked(ask):
    cells = "Parametr\tNDS\nZapach\takceptowalny\nSalmonella\tnieobecne w 25 g\nWapń\t-\nMangan\tmax. 50\n"
    grid = ask("/specifications/+", data={"action": "paste:0:0", "cells": cells}).json["parts"]["grid"]
    assert 'name="rows.0.limit" value="akceptowalny"' in grid
    assert re.findall("“([^”]+)” does not say which", grid) == ["akceptowalny"]
    row = {"rows.0.parameter": "Zapach", "rows.0.limit": "akceptowalny"}
    ask("/specifications/+", data={"title": "Water", "action": "save", **row})
    results = evaluated(ask, "Sample,Parameter,Result\nA,Zapach,akceptowalny\n", limits="water@1")["parts"]["results"]
    assert say("web.remedy_words", "en") in results

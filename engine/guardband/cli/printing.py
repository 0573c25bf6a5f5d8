"""Data, warnings and problems on the terminal."""

import json

import click

from guardband.base.messages import say
from guardband.base.problems import Problem
from guardband.outputs.terminal import harmless, paragraph


def print_json(data: object) -> None:
    click.echo(json.dumps(data, ensure_ascii=False, indent=2))


def warn(text: str, lang: str) -> None:
    click.secho(paragraph(f"{say('terms.warning', lang)}: {text}", "  ", ""), err=True, fg="yellow")


def print_problems(problems: list[Problem] | tuple[Problem, ...], lang: str) -> None:
    for problem in problems:
        first, _, rest = harmless(problem.text(lang)).partition("\n")
        click.echo(
            click.style(first, fg="red" if problem.severity == "error" else "yellow") + (f"\n{rest}\n" if rest else "")
        )

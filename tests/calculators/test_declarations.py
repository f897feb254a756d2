"""Seeded random terms, ordinary and extreme, through every calculator."""

import json
import math
import random
import re
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from hui.calculators import display, inputs
from hui.calculators.topics import CALCULATORS
from hui.sheets.writing import to_csv


def draw(item, chance, wild):
    if isinstance(item, inputs.Choice):
        return chance.choice(list(item.options))
    if isinstance(item, inputs.Flag):
        return chance.random() < 0.3
    if isinstance(item, inputs.Text):
        return chance.choice(["月息一分", "日息九十九分", "一分", "?"])
    if isinstance(item, inputs.Day):
        ordinary = date(2020, 1, 1) + timedelta(chance.randrange(3000))
        return chance.choice([date.min, date.max, ordinary]) if wild else ordinary
    if isinstance(item, inputs.Series):
        return [draw(item.item, chance, wild) for _ in range(chance.randint(1, 6))]
    if isinstance(item, inputs.Rows):
        return [
            {column.name: draw(column, chance, wild) for column in item.columns}
            for _ in range(chance.randint(1, 5))
        ]
    if isinstance(item, inputs.Rate):
        number = Decimal(chance.randint(0, 120)) / 1000
    else:
        number = Decimal(chance.randint(1, 2000 if isinstance(item, inputs.Amount) else 24))
        number /= 4 if item.kind == "number" and not isinstance(item, inputs.Count) else 1
    if wild and chance.random() < 0.4:
        number = chance.choice([item.low, item.high, 0, 1, -number, Decimal("1e-30")])
    number = Decimal(min(max(number, item.low), item.high))
    return int(number) if isinstance(item, inputs.Count) else number


def questions(calculator, count, wild, seed=0):
    chance = random.Random(f"{calculator.slug}{seed}")
    for _ in range(count):
        values = {
            item.name: draw(item, chance, wild)
            for item in calculator.inputs
            if item.required or chance.random() < 0.5
        }
        values.pop("unit" if not wild else "", None)
        values.pop(chance.choice(calculator.unknowns or [""]), None)
        yield values


def answers(calculator, count, wild, seed=0):
    for values in questions(calculator, count, wild, seed):
        try:
            yield values, calculator.calculate(values)
        except ValidationError:
            continue


def evaluate(side):
    side = re.sub(r"(?<=\d),(?=\d)", "", side).replace("^{", "**(").replace("}", ")")
    return eval(side.translate(str.maketrans("×÷−", "*/-")), {"e": math.e})


@pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)
def test_any_terms_within_the_limits_get_an_answer_or_a_message(calculator):
    found = list(answers(calculator, 30, wild=True))
    for values, answer in found:
        page = json.dumps(display.page_context(calculator, answer), default=str)
        assert not re.search(r"\b(nan|inf)\b", page), values
        assert to_csv(display.sheets(calculator, answer, values)[0])
    assert found


@pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)
def test_the_working_shown_is_true(calculator):
    checked = 0
    for values, answer in answers(calculator, 40, wild=False):
        for line in answer.formula[1::2]:
            if not re.search("[a-df-zA-Z…Σ|]", line):
                left, right = map(evaluate, line.split(" = "))
                cents = 0.011 if calculator.slug in ("depreciation", "daily-balance") else 0
                sizes = map(float, re.findall(r"[0-9.]+", line.replace(",", "")))
                rounding = 1e-4 if values.get("places", 8) > 4 else 0.5
                slack = max(cents, 2e-6 * max(sizes), rounding * (calculator.slug == "table"))
                assert left == pytest.approx(right, rel=2e-5, abs=slack), (line, values)
                checked += 1
    assert checked or calculator.slug == "bond-retirement"


@pytest.mark.parametrize(
    "slug", ["annuity", "bond", "serial-bond", "dividends", "two-rate-annuity"]
)
def test_the_lines_add_up_to_the_value(slug):
    for values, answer in answers(CALCULATORS[slug], 60, wild=False):
        if not (slug == "annuity" and (answer.notes or values.get("valued") == "end")):
            value = answer.figures.get("value", answer.figures.get("price"))
            assert sum(row[-1] for row in answer.rows) == pytest.approx(float(value)), values

"""The questions that the scenario page opens with, each with a worked example of the province's own size."""

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.scenarios.economy import Economy, economy_of
from reportgen.analysis.scenarios.stress import possible_stress_events
from reportgen.core.sections import MANUFACTURING
from reportgen.inputs.model import Sector
from reportgen.inputs.money import Denomination
from reportgen.inputs.scenario.events import Event
from reportgen.inputs.scenario.spending_data import baskets

PLANT_SIZE = 0.1  # of its activity's output
BUILDING_COST = 2  # in years of the plant's output
BUDGET_SIZE = 0.01  # of GDP
ORDER = ("plant", "budget", "visitors", "drought", "power", "dollar", "fuel")


def examples(estimate: Estimate, money: Denomination) -> dict[str, list[Event]]:
    """Returns the events of each question that the province's data can answer."""
    economy = economy_of(estimate)
    available = baskets(economy.national)

    def round_sum(amount: float) -> float:
        return float(f"{amount / money.worth:.1g}") * money.worth

    activity = _plant_activity(economy)
    size = round_sum(PLANT_SIZE * float(economy.output @ economy.holds(activity)))
    building = [
        Event("spending", basket, BUILDING_COST * size, phase="building", timing="once")
        for basket in ("factory", "investment")
        if basket in available
    ]
    questions = {"plant": [*building[:1], Event("output", activity, size, phase="operating")]}
    budget = round_sum(BUDGET_SIZE * economy.gdp)
    if "investment" in available:
        questions["budget"] = [Event("spending", "investment", budget, timing="once")]
    if "visitors" in available:
        questions["visitors"] = [Event("spending", "visitors", budget)]
    for name, event in possible_stress_events(economy).items():
        questions[name] = [event]
    return {name: questions[name] for name in ORDER if name in questions}


def _plant_activity(economy: Economy) -> Sector:
    """Returns the province's largest manufacture, or failing that its largest activity."""
    manufactures = economy.output * economy.nation.within(MANUFACTURING)
    return economy.national.activities[int(np.argmax(manufactures if manufactures.any() else economy.output))]

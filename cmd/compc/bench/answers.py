"""Answers, how they are compared, and those that are known."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any


@dataclass(frozen=True)
class Answer:
    """What one source says of a task. It is silent on whatever is None."""

    verdict: str | None = None
    probability: Fraction | None = None
    cost: Fraction | None = None
    # The relative error that its values may have.
    tolerance: float = 0
    # If set, the least cost is only known to lie between this and cost, which is a real plan's.
    lowest: Fraction | None = None

    def costs(self) -> tuple[Fraction, Fraction] | None:
        if self.cost is None:
            return None
        return (self.cost if self.lowest is None else self.lowest), self.cost


def number(text: str | None) -> Fraction | None:
    return None if text in (None, "inf") else Fraction(str(text))


def of_compc(task: dict[str, Any]) -> Answer:
    """Reads a task of a JSON report, whose numbers must have been left as text."""
    if task.get("stopped") == "gap":
        bounds = task["bounds"]
        cost = bounds["expected_cost"] or bounds["worst_case_cost"]
        probability = bounds["probability"] and bounds["probability"]["low"]
        return Answer(task["verdict"], number(probability), number(cost["high"]), 1e-9, number(cost["low"]))
    values = task.get("exact", task)
    cost = values["expected_cost"] or values["worst_case_cost"]
    return Answer(task["verdict"], number(values["probability"]), number(cost), 0 if "exact" in task else 1e-9)


def disagreement(ours: Answer, theirs: Answer) -> str | None:
    """Tells how another source contradicts compc's answer, if it does."""
    if theirs.verdict not in (None, ours.verdict):
        return f"the verdict is {theirs.verdict}, not {ours.verdict}"
    tolerance = Fraction(ours.tolerance + theirs.tolerance)
    a, b = ours.probability, theirs.probability
    if b is not None and (a is None or abs(a - b) > tolerance * max(a, b)):
        return f"the probability is {float(b)!r}, not {a and float(a)!r}"
    x, y = ours.costs(), theirs.costs()
    if y is not None and (x is None or max(x[0] - y[1], y[0] - x[1]) > tolerance * max(x[1], y[1])):
        return f"the cost is {spell(y)}, not {x and spell(x)}"
    return None


def spell(costs: tuple[Fraction, Fraction]) -> str:
    return " to ".join(repr(float(cost)) for cost in dict.fromkeys(costs))


def storm_disagreement(ours: Answer, probability: str, cost: str | None, tolerance: float) -> str | None:
    """Like disagreement, for what Storm finds in an export."""
    if ours.probability is None:
        # Of a nondeterministic task, the export keeps only whether the probability is 0, 1 or neither.
        verdicts = {0: ["impossible"], 1: ["almost_sure", "realizable"]}
        fitting = next((v for p, v in verdicts.items() if p == number(probability)), ["possible"])
        return None if ours.verdict in fitting else f"the probability {probability} does not fit {ours.verdict}"
    if ours.probability == 1 and number(cost) is None:
        return f"the probability is {probability}, with no finite cost"
    return disagreement(ours, Answer(None, number(probability), number(cost), tolerance))


def rounded(verdict: str, probability: str | None, cost: str) -> Answer:
    """An exact answer, rounded to 12 digits."""
    return Answer(verdict, number(probability), number(cost), 1e-11)


def by_prism(cost: str) -> Answer:
    """An answer of PRISM 4.10.2 at epsilon 1e-10, rounded to 8 digits."""
    return Answer(None, Fraction(1), number(cost), 1e-7)


def between(lowest: str, cost: str) -> Answer:
    """A lower bound and the cost of a plan, from another program, rounded to 5 digits or more."""
    return Answer("realizable", Fraction(1), number(cost), 1e-5, number(lowest))


# For seed 1. A line's worst case is the sum of its prices and repairs, however its order is written.
KNOWN = {
    "line_12": rounded("realizable", None, "271"),
    "line_100": rounded("realizable", None, "2322"),
    "line_1000": rounded("realizable", None, "22787"),
    "nested_12": rounded("realizable", None, "271"),
    "nested_100": rounded("realizable", None, "2322"),
    "nested_200": rounded("realizable", None, "4394"),
    "risky_4": rounded("possible", "0.996005996001", "31.5980736406"),
    "risky_10": rounded("possible", "0.987074747552", "89.6683664163"),
    "risky_100": rounded("possible", "0.88241960649", "906.79339513"),
    "checklist_12": rounded("realizable", "1", "74.5"),
    "checklist_100": rounded("realizable", "1", "683.2"),
    # There is a fresh press for each of the 30 jobs.
    "presses_50": rounded("realizable", "1", "66"),
    "fab_35": by_prism("16.105263"),
    "wear_4": by_prism("98.710167"),
    "wear_6": by_prism("90.970049"),
    "wear_8": by_prism("86.506568"),
    "tangle_3": by_prism("37.513843"),
    "tangle_5": by_prism("67.482124"),
    "tangle_7": by_prism("113.94296"),
    "tangle_8": by_prism("141.90348"),
    "crew_6": rounded("possible", "0.9707066", "43.007584644"),
    "crew_100": rounded("possible", "0.886780811325", "669.834149406"),
    "batch_5": rounded("realizable", "1", "442.4"),
    "batch_100": rounded("realizable", "1", "11104"),
    "aging_3": rounded("realizable", "1", "89.1441474832"),
    "aging_100": rounded("realizable", "1", "3300.40598489"),
    "boards_2": rounded("almost_sure", "1", "349.517422753"),
    "boards_12": rounded("almost_sure", "1", "1462.34687708"),
    "boards_100": rounded("almost_sure", "1", "9989.14059697"),
    "robot_6": rounded("possible", "0.999999981248", "80.8833339795"),
    "wear_20": between("69.258", "69.645"),
    "wear_50": between("63.766", "63.889"),
    "flexible_60": between("565.17", "572.38"),
    "flexible_200": between("1784.02", "1805.69"),
}

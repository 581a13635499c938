"""Checks that Storm agrees with compc: crosscheck.py values|limits|tradeoffs (FILE.comp | INSTANCE)...

values     The properties that each task's export lists, in exact arithmetic.
limits     Each task's probability, against Storm's reward-bounded reachability on an export without
           the limits, which must each be of one measure and a plain number.
tradeoffs  Each corner, and the middle of each edge, against Storm's multi-objective query. A task
           with worth is traded by that, and any other, which must be sure to succeed, by cost and time.
"""

import itertools
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import answers
import families
import storm

# Storm finds a multi-objective value to within 1e-4.
TRADEOFF_TOLERANCE = Fraction(1, 1000)


def compc(*arguments: str) -> str:
    done = subprocess.run(["compc", *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"compc {' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


@dataclass(frozen=True)
class Case:
    spec: Path
    # The task's entry in the report of solve --exact.
    task: dict[str, Any]
    folder: Path

    def export(self, spec: Path | None = None) -> Path:
        model = self.folder / "model.prism"
        compc("export", str(spec or self.spec), f"--task={self.task['name']}", "--format=prism", "-o", str(model))
        return model

    def exact(self, name: str) -> Fraction | None:
        return answers.number(self.task["exact"].get(name))


def differs(name: str, ours: Fraction | None, theirs: Fraction | None) -> str | None:
    return None if ours == theirs else f"the {name} is {theirs}, not {ours}"


def check_values(case: Case) -> str | None:
    model = case.export()
    queries = storm.listed(model)
    greatest, *rest = storm.ask(model, queries)
    if "failure" in queries[0]:
        greatest = Fraction(0) if greatest is None else 1 - greatest
    assert greatest is not None
    verdicts = {0: ["impossible"], 1: ["almost_sure", "realizable"]}
    if case.task["verdict"] not in next((v for p, v in verdicts.items() if p == greatest), ["possible"]):
        return f"the probability {greatest} does not fit {case.task['verdict']}"
    if not rest or greatest == 0:
        return None
    if worth := re.search(r"^// The task's gain is (\S+) less", model.read_text(), re.MULTILINE):
        numerator, _, denominator = worth[1].partition("/")
        gain = None if rest[0] is None else Fraction(numerator) / Fraction(denominator or 1) - rest[0]
        return differs("gain", case.exact("expected_gain"), gain)
    return differs("probability", case.exact("probability"), greatest) or check_objectives(case, rest)


def check_objectives(case: Case, least: list[Fraction | None]) -> str | None:
    """Storm minimises each objective alone, and only where success is certain."""
    if case.exact("probability") != 1:
        return None
    exact = case.task["exact"]
    first, *later = (Fraction(value) for value in exact.get("objectives", [exact["expected_cost"]]))
    for ours, theirs in zip(later, least[1:], strict=True):
        if theirs is None or ours < theirs:
            return f"a later objective is at least {theirs}, not {ours}"
    return differs("first objective", first, least[0])


def check_limits(case: Case) -> str | None:
    limit = r"limit (\w+) <= ([\d.]+)"
    bounds = re.findall(f"^// {limit}, in units", case.export().read_text(), re.MULTILINE)
    if not bounds:
        return "the task has no limit"
    unlimited = case.folder / "unlimited.comp"
    unlimited.write_text(re.sub(limit, "", case.spec.read_text(encoding="utf-8")), encoding="utf-8")
    within = ",".join(f'rew{{"{measure}"}}<={bound}' for measure, bound in bounds)
    (probability,) = storm.ask(case.export(unlimited), [f'Pmax=? [ F^{{{within}}} "goal" ]'])
    return differs("probability", case.exact("probability"), probability)


def check_tradeoff(case: Case) -> str | None:
    by_worth = "expected_gain" in case.task
    between = [] if by_worth else ["--between=cost,time"]
    report = json.loads(compc("tradeoff", str(case.spec), f"--task={case.task['name']}", "--exact", "--json", *between))
    exact = [point["exact"] for point in report["points"]]
    corners = [
        (Fraction(p["values"]["cost"]), Fraction(p["probability"] if by_worth else p["values"]["time"])) for p in exact
    ]
    if len(corners) < 3:
        return "the trade-off has no corner between its ends"
    middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in itertools.pairwise(corners)]
    beyond = [(2 * corners[-1][0], corners[-1][1])]
    points = corners[1:] + middles + beyond
    if by_worth:
        queries = [f'multi(Pmax=? [ F "goal" ], R{{"cost"}}<={cost} [ F "ended" ])' for cost, _ in points]
    else:
        queries = [f'multi(R{{"time"}}min=? [ F "goal" ], R{{"cost"}}<={cost} [ F "goal" ])' for cost, _ in points]
    for (cost, ours), theirs in zip(points, storm.ask(case.export(), queries, exact=False), strict=True):
        if theirs is None or abs(ours - theirs) > TRADEOFF_TOLERANCE:
            return f"at a cost of {float(cost)} the best is {theirs and float(theirs)}, not {float(ours)}"
    return None


def check(name: str, folder: Path, method: Callable[[Case], str | None]) -> list[str | None]:
    """Returns, for each task, how Storm disagrees or else None."""
    spec = Path(name)
    if spec.suffix != ".comp":
        spec = folder / "instance.comp"
        spec.write_text(families.source(name), encoding="utf-8")
    tasks = json.loads(compc("solve", str(spec), "--exact", "--json"))["tasks"]
    faults = [(task["name"], method(Case(spec, task, folder))) for task in tasks]
    return [fault and f"{name}, task {task}: by Storm, {fault}" for task, fault in faults]


def main() -> int:
    methods = {"values": check_values, "limits": check_limits, "tradeoffs": check_tradeoff}
    if len(sys.argv) < 2 or sys.argv[1] not in methods:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        results = [result for name in sys.argv[2:] for result in check(name, Path(folder), methods[sys.argv[1]])]
    faults = [result for result in results if result]
    print(
        *faults, f"Storm agrees on the {sys.argv[1]} of {len(results) - len(faults)} of {len(results)} tasks.", sep="\n"
    )
    return 1 if faults or not results else 0


if __name__ == "__main__":
    sys.exit(main())

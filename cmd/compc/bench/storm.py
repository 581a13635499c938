"""Checks an exported model with Storm.

As a script, storm.py MODEL default|sound|exact prints "built" on the way, and JSON at the end.
"""

import json
import re
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path

import stormpy

from process import resident


@dataclass(frozen=True)
class Checked:
    # Decimals or fractions. There is a cost only if success is certain and the task is stochastic.
    probability: str
    cost: str | None
    states: int
    # Building and checking alone.
    seconds: float
    # The resident bytes before that work, which are Python's and the libraries'.
    baseline: int


def listed(path: Path) -> list[str]:
    """Returns the properties that the model's opening comment gives."""
    return re.findall(r'^//   (\S+=\? \[ F "\w+" \])$', path.read_text(), re.MULTILINE)


def ask(path: Path, queries: list[str], *, exact: bool = True) -> list[Fraction | None]:
    """Returns the value of each query, or None where that is infinite."""
    program = stormpy.parse_prism_program(str(path))
    properties = stormpy.parse_properties(";".join(queries), program)
    model = stormpy.build_model[stormpy.Rational if exact else float](program, properties)
    environment = stormpy.environments.exact() if exact else stormpy.environments.sound()
    results = [stormpy.model_checking(model, p, only_initial_states=True, environment=environment) for p in properties]
    texts = [str(result.get_value(model.initial_states[0])) for result in results]
    return [None if text == "inf" else Fraction(text) for text in texts]


def check(path: Path, method: str, on_built: Callable[[], None] = lambda: None) -> Checked:
    """Times the listed properties of a task that has no ensure or worth."""
    baseline = resident()
    program = stormpy.parse_prism_program(str(path))
    properties = stormpy.parse_properties(";".join(listed(path)), program)
    # Left to itself stormpy picks the sound method, which is not Storm's own default.
    environment = {
        "default": stormpy.Environment,
        "sound": stormpy.environments.sound,
        "exact": stormpy.environments.exact,
    }[method]()

    start = time.perf_counter()
    model = stormpy.build_model[stormpy.Rational if method == "exact" else float](program, properties)
    on_built()

    def value(index: int) -> str:
        result = stormpy.model_checking(model, properties[index], only_initial_states=True, environment=environment)
        return str(result.get_value(model.initial_states[0]))

    probability = value(0)
    # Storm finds a probability of 1 from the graph, so it is never rounded.
    cost = value(1) if Fraction(probability) == 1 and len(properties) > 1 else None
    return Checked(probability, cost, model.nr_states, time.perf_counter() - start, baseline)


if __name__ == "__main__":
    checked = check(Path(sys.argv[1]), sys.argv[2], lambda: print("built", flush=True))
    print(json.dumps(asdict(checked)))

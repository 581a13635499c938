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


def check(path: Path, method: str, on_built: Callable[[], None] = lambda: None) -> Checked:
    """Checks the properties that the model's opening comment gives."""
    baseline = resident()
    program = stormpy.parse_prism_program(str(path))
    listed = re.findall(r'^//   (\S+=\? \[ F "goal" \])$', path.read_text(), re.MULTILINE)
    properties = stormpy.parse_properties(";".join(listed), program)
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

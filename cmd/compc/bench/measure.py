"""Measures each tool on one instance, and checks the answers against each other."""

import json
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import answers
import families
import process
from answers import Answer
from process import Caps

FAILED = "failed"
# Storm's sound method promises 1e-6. Its default promises nothing, and is held only to being near.
STORM_TOLERANCE = {"default": 1e-3, "sound": 2e-6}
# Storm's caps are raised by about what Python takes to load it.
STORM_START = Caps(seconds=2, memory=128 << 20)


@dataclass(frozen=True)
class Options:
    caps: Caps
    runs: int
    seed: int
    full: bool
    storm: bool


@dataclass(frozen=True)
class Usage:
    seconds: float
    memory: int


# A string tells why the tool gave no answer.
Outcome = Usage | str


@dataclass
class Row:
    name: str
    answer: Answer | None = None
    # By column: solve, build, verify, full, default and sound.
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    storm_states: int | None = None
    agreeing: set[str] = field(default_factory=set)
    faults: list[str] = field(default_factory=list)


def progress(text: str) -> None:
    """Replaces the last line of a terminal."""
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


class Trial:
    """The runs on one instance, whose files are in a folder of its own."""

    def __init__(self, name: str, folder: Path, options: Options) -> None:
        self.row, self.options = Row(name), options
        self.storm_built = False
        self.spec, self.built, self.model = (str(folder / f"{name}.{end}") for end in ("comp", "json", "prism"))
        Path(self.spec).write_text(families.source(name, options.seed), encoding="utf-8")

    def run(self) -> Row:
        row, options = self.row, self.options
        gap = families.gap(row.name)
        asked = [self.spec, f"--gap={float(100 * gap):g}%"] if gap else [self.spec]
        self.repeat("solve", lambda: self.compc("solve", "solve", *asked))
        if self.repeat("build", lambda: self.compc("build", "build", *asked, "-o", self.built)):
            self.repeat("verify", lambda: self.compc("verify", "verify", self.spec, self.built))
        if options.full:
            self.repeat("full", lambda: self.compc("full", "solve", self.spec, "--engine=full"))
        if row.answer and options.seed == 1 and row.name in answers.KNOWN:
            self.record("known", answers.disagreement(row.answer, answers.KNOWN[row.name]))
        if options.storm and self.export():
            self.repeat("default", lambda: self.storm("default"))
            if self.storm_built:
                self.repeat("sound", lambda: self.storm("sound"))
            else:
                # Both methods must first build the same model.
                row.outcomes["sound"] = row.outcomes["default"]
        progress("")
        return row

    def repeat(self, column: str, once: Callable[[], Outcome]) -> bool:
        """Keeps the median time and the greatest memory, and tells whether every run answered."""
        progress(f"{self.row.name}: {column}")
        usages = []
        for _ in range(self.options.runs):
            outcome = once()
            if isinstance(outcome, str):
                self.row.outcomes[column] = outcome
                return False
            usages.append(outcome)
        seconds = statistics.median(usage.seconds for usage in usages)
        self.row.outcomes[column] = Usage(seconds, max(usage.memory for usage in usages))
        return True

    def record(self, source: str, fault: str | None) -> None:
        if fault:
            self.row.faults.append(f"{source}: {fault}")
        else:
            self.row.agreeing.add(source)

    def failure(self, source: str, done: process.Finished) -> str:
        self.record(source, f"exit status {done.status}: {(done.errors or done.output).strip()[-500:]}")
        return FAILED

    def compc(self, column: str, *arguments: str) -> Outcome:
        caps = self.options.caps
        done = process.run(["compc", *arguments, "--json", f"--max-memory={caps.memory}"], caps)
        if done.stopped:
            return done.stopped
        if done.status == 3:
            return process.OUT_OF_MEMORY
        if done.status != 0:
            return self.failure(column, done)
        answer = answers.of_compc(json.loads(done.output, parse_float=str, parse_int=str)["tasks"][0])
        if self.row.answer is None:
            self.row.answer = answer
        elif column == "verify" and answer.probability is not None:
            # The cheapest orchestrator may retry for ever where a dearer one is sure to succeed.
            promised = replace(self.row.answer, lowest=None)
            self.record(column, answers.disagreement(promised, replace(answer, verdict=None)))
        else:
            self.record(column, answers.disagreement(self.row.answer, answer))
        return Usage(done.seconds, done.memory)

    def export(self) -> bool:
        done = process.run(["compc", "export", self.spec, "--format=prism", "-o", self.model], self.options.caps)
        if done.status != 0:
            self.failure("export", done)
        return done.status == 0

    def storm(self, method: str) -> Outcome:
        caps = Caps(self.options.caps.seconds + STORM_START.seconds, self.options.caps.memory + STORM_START.memory)
        done = process.run([sys.executable, str(Path(__file__).with_name("storm.py")), self.model, method], caps)
        self.storm_built |= "built" in done.output.splitlines()
        if done.stopped:
            return done.stopped
        if done.status != 0:
            return self.failure("Storm", done)
        # Storm's warnings come first.
        found = json.loads(done.output.splitlines()[-1])
        self.row.storm_states = found["states"]
        if ours := self.row.answer:
            fault = answers.storm_disagreement(ours, found["probability"], found["cost"], STORM_TOLERANCE[method])
            self.record("Storm", fault and f"{fault} ({method})")
        return Usage(found["seconds"], done.memory - found["baseline"])

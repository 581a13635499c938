"""Measures compc beside Storm, checks that they agree, and prints a Markdown table."""

import argparse
import os
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path

import families
from measure import Options, Outcome, Row, Trial, Usage
from process import Caps

SUITE = {
    "line": [12, 100, 1000],
    "nested": [200],
    "checklist": [12, 100],
    "risky": [4, 100],
    "presses": [50],
    "fab": [35],
    "wear": [6, 8, 20, 50],
    "tangle": [5, 7],
    "crew": [6, 100],
    "batch": [3, 100],
    "aging": [3, 100],
    "boards": [2, 12, 100],
    "flexible": [12, 60, 200],
    "robot": [6, 10],
}
NOTHING = "–"


def selected(names: list[str]) -> list[str]:
    """Spells out each family's instances."""
    instances = []
    for name in names or SUITE:
        instances += [f"{name}_{size}" for size in SUITE[name]] if name in SUITE else [name]
    return instances


def parse_arguments() -> tuple[list[str], Options]:
    parser = argparse.ArgumentParser(prog="cmd/compc/bench/run", description=__doc__)
    add = parser.add_argument
    add("instances", nargs="*", help=f"such as wear_8, or a family's usual sizes: {', '.join(SUITE)} (default: all)")
    add("--runs", type=int, default=1, metavar="N", help="report the median time of N runs (default: 1)")
    add("--timeout", type=float, default=120, metavar="SECONDS", help="the cap on each run (default: 120)")
    add("--max-memory", type=float, default=8, metavar="GIB", help="the cap on each run (default: 8)")
    add("--seed", type=int, default=1, metavar="N", help="draw other instances (default: 1, whose answers are known)")
    add("--full", action="store_true", help="also solve with --engine full")
    add("--no-storm", action="store_true", help="measure compc alone")
    given = parser.parse_args()
    if not all(0 < value < float("inf") for value in (given.runs, given.timeout, given.max_memory)):
        parser.error("--runs, --timeout and --max-memory must be numbers above zero")
    names = selected(given.instances)
    try:
        for name in names:
            families.source(name)
    except ValueError as error:
        parser.error(str(error))
    caps = Caps(given.timeout, int(given.max_memory * (1 << 30)))
    return names, Options(caps, given.runs, given.seed, given.full, not given.no_storm)


def short(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.2g}" if value < 1 else f"{value:.3g}"


def usage(outcome: Outcome | None) -> str:
    if isinstance(outcome, Usage):
        return f"{short(outcome.seconds)} s, {outcome.memory / 1e6:,.0f} MB"
    return outcome or NOTHING


def ratio(row: Row, columns: list[str], quantity: str) -> str:
    """Returns the least time or memory of some columns as a multiple of solve's."""
    ours = row.outcomes.get("solve")
    theirs = [getattr(outcome, quantity) for outcome in map(row.outcomes.get, columns) if isinstance(outcome, Usage)]
    if isinstance(ours, Usage) and theirs:
        return f"{short(min(theirs) / getattr(ours, quantity))}×"
    return NOTHING


def gap(row: Row) -> str:
    """Returns how far the plan's cost may be above the least."""
    if row.answer is None or row.answer.cost is None:
        return NOTHING
    return f"{float(row.answer.cost / row.answer.lowest - 1):.2%}" if row.answer.lowest else "none"


def cells(row: Row, options: Options) -> Iterator[tuple[str, str]]:
    """Yields each column's heading and text."""
    yield "Instance", row.name if row.name == "fab_35" else row.name.replace("_", " ")
    for column in ("solve", "build", "verify"):
        yield f"`{column}`", usage(row.outcomes.get(column))
    yield "Gap", gap(row)
    if options.full:
        yield "`--engine full`", usage(row.outcomes.get("full"))
        yield "full ÷ `solve`", ratio(row, ["full"], "seconds")
    if options.storm:
        yield "Storm's states", f"{row.storm_states:,}" if row.storm_states else NOTHING
        yield "Storm", usage(row.outcomes.get("default"))
        yield "Storm, sound", usage(row.outcomes.get("sound"))
        yield "Storm's better ÷ `solve`: time", ratio(row, ["default", "sound"], "seconds")
        yield "memory", ratio(row, ["default", "sound"], "memory")
    sources = [source for source in ("known", "Storm", "full", "verify") if source in row.agreeing]
    yield "Agrees with", "**FAULT**" if row.faults else ", ".join(sources) or NOTHING


def print_line(texts: Iterable[str]) -> None:
    print("|", " | ".join(texts), "|", flush=True)


def method(options: Options) -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    runs = "One run" if options.runs == 1 else f"The median time and greatest peak memory of {options.runs} runs"
    return (
        f"{runs}, each capped at {options.caps.seconds:g} s and {options.caps.memory / (1 << 30):g} GiB, "
        f"on {len(os.sched_getaffinity(0))} cores of {processor[1] if processor else os.uname().machine}. "
        f"Seed {options.seed}; stormpy {version('stormpy')}."
    )


def main() -> int:
    names, options = parse_arguments()
    headings = [heading for heading, _ in cells(Row(""), options)]
    print_line(headings)
    print_line("---" for _ in headings)
    faults = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            row = Trial(name, Path(folder), options).run()
        print_line(text for _, text in cells(row, options))
        faults += [f"{name}, {fault}" for fault in dict.fromkeys(row.faults)]
    print(f"\n{method(options)}")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)

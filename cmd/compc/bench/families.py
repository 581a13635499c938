"""The benchmark instances. As a script, it prints one: families.py NAME [SEED]."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from random import Random

from plants import aging, batch, boards, crew, flexible, in_order, robot


def breakable_machines(size: int, rng: Random) -> Iterator[str]:
    yield """template machine(job: action, price: number, fix: number) {
  initial final state idle { job -> idle | broken cost price }
  state broken { repair -> idle cost fix }
}"""
    for i in range(1, size + 1):
        yield f"service m{i} = machine(step{i}, {rng.randint(1, 9)}, {rng.randint(5, 30)})"


def line(size: int, rng: Random) -> Iterator[str]:
    """Ordered steps with one breakable machine each, nondeterministic."""
    yield from breakable_machines(size, rng)
    yield from ("task produce {", *in_order(size), "}")


def nested(size: int, rng: Random) -> Iterator[str]:
    """The same line, with its order written as one formula."""
    yield from breakable_machines(size, rng)
    steps = " & ".join(f"F(step{i}" for i in range(1, size + 1))
    yield from ("task produce {", f"  require {steps}{')' * size}", "}")


def risky(size: int, rng: Random) -> Iterator[str]:
    """Ordered steps with two machines each, which need setting up and may be scrapped."""
    yield """template machine(job: action, price: number, jam: number, crack: number, scrap: number) {
  initial final state idle { setup -> armed: 1 - jam | broken: jam cost 0.5 }
  state armed { job -> idle: 1 - crack - scrap | broken: crack | scrapped: scrap cost price }
  state broken { repair -> idle cost 12 }
  state scrapped
}"""
    for i in range(1, size + 1):
        for side in "ab":
            rates = f"{rng.randint(2, 30)}%, {rng.randint(2, 30)}%, 0.{rng.randint(1, 2)}%"
            yield f"service m{i}{side} = machine(step{i}, {rng.randint(1, 9)}, {rates})"
    yield from ("task produce {", *in_order(size), "}")


def checklist(size: int, rng: Random) -> Iterator[str]:
    """Jobs in any order, under some precedences."""
    yield """template machine(job: action, price: number, risk: number) {
  initial final state idle { job -> idle: 1 - risk | broken: risk cost price }
  state broken { repair -> idle cost 10 }
}"""
    for i in range(1, size + 1):
        yield f"service m{i} = machine(job{i}, {rng.randint(1, 9)}, {rng.randint(1, 30)}%)"
    yield "task finish {"
    for i in range(1, size + 1):
        yield f"  require exactly(1, job{i})"
        if i > 1 and rng.random() < 0.4:
            yield f"  require precedence(job{rng.randint(1, i - 1)}, job{i})"
    yield "}"


PRESS = """template press(price: number, aging: number, fix: number) {
  initial final state fresh { stamp -> fresh: 1 - aging | used: aging cost price }
  final state used {
    stamp -> used: 1 - aging | worn: aging cost 1.5 * price
    overhaul -> fresh cost fix / 2
  }
  final state worn {
    stamp -> worn: 1 - aging | broken: aging cost 2.5 * price
    overhaul -> fresh: 0.9 | used: 0.1 cost fix
  }
  state broken { overhaul -> fresh: 0.7 | broken: 0.3 cost 2 * fix }
}"""
BATCH = ("task batch {", "  require at_least(30, stamp)", "}")


def press(rng: Random) -> str:
    return f"press({rng.randint(20, 30) / 10}, {rng.randint(30, 60)}%, {rng.randint(6, 14)})"


def wear(size: int, rng: Random) -> Iterator[str]:
    """Presses that age, each at its own rate, for 30 jobs."""
    yield PRESS
    for i in range(1, size + 1):
        yield f"service p{i} = {press(rng)}"
    yield from BATCH


def presses(size: int, rng: Random) -> Iterator[str]:
    """Identical presses that age, for 30 jobs."""
    yield from (PRESS, f"service p[{size}] = {press(rng)}", *BATCH)


def tangle(size: int, rng: Random) -> Iterator[str]:
    """Random services that share actions, under a task that speaks of the next step."""
    for i in range(1, size + 1):
        yield f"service t{i} {{"
        for s in range(5):
            yield f"  {'initial ' if s == 0 else 'final ' if s == 4 else ''}state s{s} {{"
            for k, action in enumerate(rng.sample("abcd", 2)):
                first = (s + 1) % 5 if k == 0 else rng.randrange(5)
                other = rng.choice([t for t in range(5) if t != first])
                p = rng.randint(3, 8) * 10
                yield f"    {action} -> s{first}: {p}% | s{other}: {100 - p}% cost {rng.randint(1, 9)}"
            yield "  }"
        yield "}"
    offers = "  ".join(f"{action} -> desk cost 20" for action in "abcd")
    yield f"service clerk {{ initial final state desk {{ {offers} }} }}"
    yield """task settle {
  require G(a -> WX !a)
  require alternate_response(b, c)
  require not_chain_succession(d, b)
}"""


FAMILIES = {
    f.__name__: f
    for f in (line, nested, risky, checklist, presses, wear, tangle, crew, batch, aging, boards, flexible, robot)
}
# From these sizes on the optimum is out of reach, and a plan within GAP of it is asked for.
GAP_FROM = {"wear": 16, "flexible": 30}
GAP = Fraction(2, 100)


def gap(name: str) -> Fraction | None:
    family, _, size = name.partition("_")
    return GAP if family in GAP_FROM and int(size) >= GAP_FROM[family] else None


def source(name: str, seed: int = 1) -> str:
    """Returns the text of an instance such as wear_8 or fab_35."""
    if name == "fab_35":
        return Path(__file__).with_name("fab_35.comp").read_text(encoding="utf-8")
    family, _, size = name.partition("_")
    if family not in FAMILIES or not size.isdecimal() or int(size) == 0:
        raise ValueError(f"{name!r} is not fab_35 or FAMILY_SIZE, with one of {', '.join(FAMILIES)}")
    return "\n".join(FAMILIES[family](int(size), Random(seed))) + "\n"


if __name__ == "__main__":
    try:
        name, *seed = sys.argv[1:] or [""]
        sys.stdout.write(source(name, *map(int, seed[:1])))
    except ValueError as error:
        sys.exit(f"families.py: {error}")

"""Families of plants in which one everyday feature multiplies the states."""

import itertools
from collections.abc import Iterator
from random import Random


def in_order(size: int) -> Iterator[str]:
    yield f"  require existence(step{size})"
    for i in range(1, size):
        yield f"  require precedence(step{i}, step{i + 1})"


def one_at_a_time(size: int) -> Iterator[str]:
    yield "  require init(step1)"
    for i in range(1, size):
        yield f"  require chain_succession(step{i}, step{i + 1})"


def flaky_machines(size: int, rng: Random, sides: str) -> Iterator[str]:
    yield """template machine(job: action, price: number, risk: number, fix: number) {
  initial final state idle { job -> idle: 1 - risk | broken: risk cost price }
  state broken { repair -> idle cost fix }
}"""
    for i, side in itertools.product(range(1, size + 1), sides):
        numbers = f"{rng.randint(1, 9)}, {rng.randint(2, 30)}%, {rng.randint(5, 30)}"
        yield f"service m{i}{side} = machine(step{i}, {numbers})"


def crew(size: int, rng: Random) -> Iterator[str]:
    """A line with a cap on repairs."""
    yield from flaky_machines(size, rng, "ab")
    yield from ("task produce {", *in_order(size), f"  require at_most({size // 8 + 2}, repair)", "}")


def batch(size: int, rng: Random) -> Iterator[str]:
    """Twenty parts through a line, free to overtake."""
    yield from flaky_machines(size, rng, "abc")
    yield from ("task produce {", f"  require at_least(20, step{size})")
    for i in range(1, size):
        yield f"  require alternate_succession(step{i}, step{i + 1})"
    yield "}"


def aging(size: int, rng: Random) -> Iterator[str]:
    """Ten parts through a line of presses that wear."""
    yield """template press(job: action, price: number, aging: number, fix: number) {
  initial final state fresh { job -> fresh: 1 - aging | used: aging cost price }
  final state used {
    job -> used: 1 - aging | broken: aging cost 1.5 * price
    overhaul -> fresh cost fix / 2
  }
  state broken { overhaul -> fresh cost fix }
}"""
    for i, side in itertools.product(range(1, size + 1), "ab"):
        numbers = f"{rng.randint(2, 4)}, {rng.randint(10, 40)}%, {rng.randint(5, 15)}"
        yield f"service m{i}{side} = press(step{i}, {numbers})"
    yield from ("task produce {", "  ignore overhaul", *one_at_a_time(size), f"  require at_least(10, step{size})", "}")


def boards(size: int, rng: Random) -> Iterator[str]:
    """Twenty good boards, on machines that need setting up and may be left broken."""
    yield """template machine(job: action, price: number, risk: number) {
  initial final state off { setup -> idle cost 10 }
  final state idle { job -> idle: 1 - risk | down: risk cost price }
  final state down { repair -> idle cost 30 }
}"""
    for i in range(1, size + 1):
        for side in "abc"[: 2 + i % 2]:
            yield f"service m{i}{side} = machine(step{i}, {rng.randint(2, 6)}, {rng.randint(1, 8)}%)"
    yield """service qa {
  initial final state idle { inspect -> good: 90% | bad: 10% cost 2 }
  state good { ship -> idle }
  state bad { scrap -> idle cost 50 }
}"""
    yield from ("task produce {", "  ignore setup, repair", *one_at_a_time(size))
    yield f"  require chain_succession(step{size}, inspect)"
    yield from ("  require chain_response(inspect, ship | scrap)", "  require exactly(20, ship)", "}")


def flexible(size: int, rng: Random) -> Iterator[str]:
    """Ordered steps, on machines that warm up and can each do several."""
    for m in range((size + 1) // 2):
        risk = rng.randint(2, 30)
        yield f"service m{m + 1} {{"
        yield f"  initial final state off {{ warm -> on cost {rng.randint(3, 12)} }}"
        yield "  final state on {"
        for i in sorted({2 * m + 1, 2 * m + 2, rng.randint(1, size), rng.randint(1, size)}):
            yield f"    step{i} -> on: {100 - risk}% | broken: {risk}% cost {rng.randint(1, 9)}"
        yield from ("  }", f"  state broken {{ repair -> off cost {rng.randint(5, 20)} }}", "}")
    yield from ("task produce {", *in_order(size), "}")


def robot(size: int, rng: Random) -> Iterator[str]:
    """Five pick-ups on a slippery grid, with a battery."""
    full, cells = 4 * size - 4, list(itertools.product(range(size), repeat=2))
    chargers, shelves = (cells[0], (size - 1, size // 2)), rng.sample(cells[1:], 5)
    yield "service robot {"
    for (x, y), b in itertools.product(cells, range(full + 1)):
        home = x == y == 0
        yield f"  {'initial ' * (home and b == full)}{'final ' * home}state x{x}y{y}b{b} {{"
        for way, dx, dy in (("north", 0, 1), ("south", 0, -1), ("east", 1, 0), ("west", -1, 0)):
            if b and 0 <= x + dx < size and 0 <= y + dy < size:
                yield f"    {way} -> x{x + dx}y{y + dy}b{b - 1}: 90% | x{x}y{y}b{b - 1}: 10%"
        if (x, y) in chargers and b < full:
            yield f"    charge -> x{x}y{y}b{full} cost 5"
        if (x, y) in shelves:
            yield f"    pick{shelves.index((x, y))} -> x{x}y{y}b{b}"
        yield "  }"
    yield from ("}", "task fetch {", *(f"  require F pick{k}" for k in range(5)), "}")

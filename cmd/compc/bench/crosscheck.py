"""Checks that Storm, in exact arithmetic, agrees with compc: crosscheck.py (FILE.comp | INSTANCE)..."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import answers
import families
import storm


def compc(*arguments: str) -> str:
    done = subprocess.run(["compc", *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"compc {' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def check(name: str, folder: Path) -> Iterator[str | None]:
    """Yields, for each task, how Storm disagrees or else None."""
    spec, model = Path(name), folder / "model.prism"
    if spec.suffix != ".comp":
        spec = folder / "instance.comp"
        spec.write_text(families.source(name), encoding="utf-8")
    for task in json.loads(compc("solve", str(spec), "--exact", "--json"))["tasks"]:
        compc("export", str(spec), f"--task={task['name']}", "--format=prism", "-o", str(model))
        found = storm.check(model, "exact")
        fault = answers.storm_disagreement(answers.of_compc(task), found.probability, found.cost, 0)
        yield fault and f"{name}, task {task['name']}: by Storm, {fault}"


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        results = [result for name in sys.argv[1:] for result in check(name, Path(folder))]
    faults = [result for result in results if result]
    print(*faults, f"Storm agrees on {len(results) - len(faults)} of {len(results)} tasks.", sep="\n")
    return 1 if faults or not results else 0


if __name__ == "__main__":
    sys.exit(main())

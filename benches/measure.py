"""Times whole processes."""

import csv
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXECUTABLE = ROOT / "target/release/reproflow"


@dataclass
class Timed:
    seconds: float
    megabytes: float
    answers: dict[str, float]


def timed(command: list[str]) -> tuple[Timed, str]:
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        printed = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}\n{printed}")
    return Timed(time.perf_counter() - start, usage.ru_maxrss / 1000, {}), printed


def ours(arguments: str) -> Timed:
    """`reproflow run` without a cache, its report included."""
    with tempfile.TemporaryDirectory() as out:
        result, _ = timed([str(EXECUTABLE), "run", "--no-cache", "--out", out, *arguments.split()])
        with Path(out, "measures.csv").open() as measures:
            result.answers = {row["measure"]: float(row["value"] or "nan") for row in csv.DictReader(measures)}
    return result


def peer(command: list[str]) -> Timed:
    """A peer prints names and values in turn."""
    result, printed = timed(command)
    words = printed.split()
    result.answers = dict(zip(words[::2], map(float, words[1::2]), strict=True))
    return result


def median(results: list[Timed]) -> Timed:
    seconds = statistics.median(result.seconds for result in results)
    return Timed(seconds, max(result.megabytes for result in results), results[0].answers)


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))

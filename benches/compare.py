"""Runs reproflow and each peer in turn, and gives a ratio only where the answers agree.

usage: compare.py [cone] [large-cone] [dfg] [cavity] [tuned-cavity]
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import measure

Answers = dict[str, float]
# Botella & Peyret 1998, and Schäfer & Turek 1996.
SPECTRAL_U_MIN = -0.3885698
DFG_INTERVALS = {"cd": (5.57, 5.59), "cl": (0.0104, 0.0110), "drop": (0.1172, 0.1176)}


@dataclass
class Contest:
    ours: str
    peer: list[str]
    repeats: int
    agree: Callable[[Answers, Answers], bool]


def same_cone(ours: Answers, theirs: Answers) -> bool:
    return all(abs(ours[name] - theirs[name]) < 1e-6 for name in ("height", "trough"))


def inside_intervals(*both: Answers) -> bool:
    return all(low <= answers[name] <= high for answers in both for name, (low, high) in DFG_INTERVALS.items())


def near_spectral(*both: Answers) -> bool:
    return all(abs(answers["u-min"] / SPECTRAL_U_MIN - 1) < 0.05 for answers in both)


CONE, SKFEM = "benches/cases/cone.yaml", [sys.executable, "benches/peers/cone_skfem.py"]
CAVITY, ICOFOAM = "benches/cases/cavity.yaml", ["bash", "benches/peers/cavity_icofoam.sh", "128"]
CONTESTS = {
    "cone": Contest(CONE, [*SKFEM, "30", "200"], 15, same_cone),
    "large-cone": Contest(f"{CONE} --set cells=300 --set time.steps=2000", [*SKFEM, "300", "2000"], 3, same_cone),
    "dfg": Contest("benchmarks/dfg-2d-1", [sys.executable, "benches/peers/dfg_ngsolve.py"], 9, inside_intervals),
    "cavity": Contest(CAVITY, ICOFOAM, 1, near_spectral),
    "tuned-cavity": Contest(CAVITY, [*ICOFOAM, "tuned"], 1, near_spectral),
}


def main(names: list[str]) -> None:
    if not set(names) <= set(CONTESTS):
        raise SystemExit(__doc__)
    measure.heading("Work", "Ours (s)", "Peer (s)", "Ratio", "Answers: ours, then the peer's")
    for name in names:
        contest = CONTESTS[name]
        pairs = [(measure.ours(contest.ours), measure.peer(contest.peer)) for _ in range(contest.repeats)]
        ours, theirs = (measure.median(list(side)) for side in zip(*pairs, strict=True))
        shown = "; ".join(f"{key} {ours.answers[key]:.6g}, {value:.6g}" for key, value in theirs.answers.items())
        if not contest.agree(ours.answers, theirs.answers):
            raise SystemExit(f"{name}: the answers do not agree: {shown}")
        measure.row(name, ours.seconds, theirs.seconds, theirs.seconds / ours.seconds, shown)


if __name__ == "__main__":
    main(sys.argv[1:] or list(CONTESTS))

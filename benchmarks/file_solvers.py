"""Solvers that take an MPS file. Each returns its answer and the time that counts."""

from __future__ import annotations

import json
import re
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import highspy
from gmpy2 import mpq

import exactlp
import exactlp.formats.mps.reader
import exactlp.highs.lp
import exactlp.linalg.lifting
import exactlp.lp.no_optimum
import exactlp.lp.refinement
import exactlp.solver

# SoPlex's own settings for exact solving.
_SOPLEX_EXACT = [
    *("--int:solvemode=2", "--int:readmode=1", "--int:syncmode=1", "--int:checkmode=2"),
    *("--real:feastol=0", "--real:opttol=0", "--real:ratrec_freq=1.2"),
]


class Time(NamedTuple):
    """Seconds on the clock, and of CPU in all threads and child processes."""

    wall: float
    cpu: float

    @classmethod
    def now(cls) -> Time:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return cls(time.perf_counter(), time.process_time() + children.ru_utime + children.ru_stime)

    def elapsed(self) -> Time:
        now = Time.now()
        return Time(now.wall - self.wall, now.cpu - self.cpu)


class Answer(NamedTuple):
    #: optimal, infeasible or unbounded; otherwise what went wrong.
    status: str
    time: Time
    #: A fraction's text if it is exact, a float if not, and None if it is not given whole.
    objective: str | float | None = None
    #: For our command: what `exactlp check` takes on the stored certificate.
    check_time: Time | None = None
    #: For HiGHS: what reading took, which is not part of `time`.
    read_time: Time | None = None


def _command(*words: object) -> tuple[str, Time]:
    start = Time.now()
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True)
    return done.stdout, start.elapsed()


def _status(text: str, words: dict[str, str]) -> str:
    return next((status for word, status in words.items() if word in text), "failed")


def library(path: Path, hint: bool = True) -> Answer:
    start = Time.now()
    result = exactlp.solve(exactlp.read(path), hint=hint, relax=True)
    seconds = start.elapsed()
    return Answer(result.status, seconds, result.to_dict()["objective"])


def command(path: Path, *, also_check: bool = True) -> Answer:
    program, proof = Path(sys.executable).with_name("exactlp"), path.with_suffix(".json")
    printed, seconds = _command(program, "solve", path, "--json", "--certificate", proof)
    verdict, check_seconds = _command(program, "check", proof) if also_check else ("valid", None)
    proof.unlink()
    answer = json.loads(printed)
    status = answer["status"] if verdict.startswith("valid") else "rejected"
    return Answer(status, seconds, answer["objective"], check_seconds)


def highs(path: Path) -> Answer:
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("solve_relaxation", True)
    start = Time.now()
    solver.readModel(str(path))
    reading = start.elapsed()
    start = Time.now()
    solver.run()
    seconds = start.elapsed()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    objective = solver.getObjectiveValue() if status == "optimal" else None
    return Answer(status, seconds, objective, read_time=reading)


def qsopt_ex(path: Path) -> Answer:
    report = path.with_suffix(".qsopt")
    report.write_text("")
    _, seconds = _command("esolver", "-O", report, path)
    text = report.read_text()
    status = _status(text[:40], {s.upper(): s for s in ("optimal", "infeasible", "unbounded")})
    # It cuts long values short, and leaves out the objective's constant.
    value = re.search(r"Value = (\S{1,4000})\n", text)
    objective = value and str(mpq(value[1]) + exactlp.read(path).constant)
    return Answer(status, seconds, objective)


def glpsol_exact(path: Path) -> Answer:
    report = path.with_suffix(".glpk")
    for form in ("--mps", "--freemps"):
        _, seconds = _command("glpsol", "--exact", form, path, "-w", report)
        if report.exists():
            break
    else:
        return Answer("failed", seconds)
    summary = re.search(r"^s bas \d+ \d+ (\w \w) (\S+)", report.read_text(), re.MULTILINE)
    status = _status(summary[1], {"f f": "optimal", "f n": "unbounded", "n ": "infeasible"})
    # It gives the objective's constant the opposite sign.
    objective = float(summary[2]) + 2 * float(exactlp.read(path).constant)
    return Answer(status, seconds, objective if status == "optimal" else None)


def soplex(binary: str, path: Path) -> Answer:
    printed, seconds = _command(binary, *_SOPLEX_EXACT, path)
    status = _status(printed, {f"[{s}]": s for s in ("optimal", "infeasible", "unbounded")})
    value = re.search(r"Objective value\s*: (\S+)", printed)
    return Answer(status, seconds, float(value[1]) if value and status == "optimal" else None)


FileSolver = Callable[[Path], Answer]

"""`exactlp solve` and `exactlp check`, run as processes."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest

import exactlp
from exactlp.testing import klee_minty
from tests.support import MODELS, ROOT

STEEL = MODELS / "textbook/steel.lp"
COMMAND = [sys.executable, "-m", "exactlp"]


def run(*words, **options):
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, text=True, **options)


@pytest.fixture
def endless(tmp_path):
    exactlp.write(klee_minty(25).model, tmp_path / "cube.lp")
    return [tmp_path / "cube.lp", "--rule", "dantzig", "--no-hint"]


def test_solve_then_check(tmp_path):
    proof = tmp_path / "proof.json"
    solved = run("solve", STEEL, "--json", "--certificate", proof)
    assert (solved.returncode, solved.stderr) == (0, "")
    assert json.loads(solved.stdout) == {
        "model": str(STEEL),
        "status": "optimal",
        "objective": "192000",
        "x": {"x1": "6000", "x2": "1400"},
        "duals": {"r1": "3", "r2": "4", "r3": "0"},
        "reduced_costs": {"x1": "0", "x2": "0"},
        **dict.fromkeys(["farkas", "ray", "bound", "gap"]),
        "warnings": [],
    }
    assert run("check", proof, "--model", STEEL).returncode == 0
    other = run("check", proof, "--model", MODELS / "textbook/bakery.lp")
    assert other.returncode == 1
    assert "another model" in other.stdout


def test_warnings_go_to_standard_error_once_and_into_the_json():
    done = run("solve", "-", "--json", input=(MODELS / "dialects/negative-up.mps").read_text())
    (warning,) = json.loads(done.stdout)["warnings"]
    assert done.stderr == f"warning: {warning}\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "absent.lp"], "absent.lp: cannot read"),
        (["solve", MODELS / "dialects/duplicate-entry.mps"], "line 7"),
        (["solve", STEEL, "--certificate", "absent/proof.json"], "folder that exists"),
        (["solve", STEEL, "--time-limit", "nan"], "not a finite number"),
        (["check", STEEL], "not a certificate"),
    ],
)
def test_bad_input_exits_2_with_one_message(words, message):
    done = run(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_the_model_is_never_overwritten_by_its_certificate(tmp_path):
    model = tmp_path / "model.lp"
    model.write_text(STEEL.read_text())
    assert run("solve", model, "--certificate", model).returncode == 2
    assert model.read_text() == STEEL.read_text()


def test_an_invalid_certificate_exits_1():
    done = run("check", ROOT / "certificates/invalid/v1-dual-wrong-sign.json", "--json")
    assert (done.returncode, json.loads(done.stdout)["valid"]) == (1, False)


def test_a_time_limit_exits_3_with_what_is_proved(endless, tmp_path):
    done = run("solve", *endless, "--time-limit", "0.1", "--certificate", tmp_path / "proof.json")
    assert done.returncode == 3
    assert done.stdout.startswith("status: limit\n")
    assert "a feasible point" in exactlp.check(tmp_path / "proof.json").message


def test_a_terminal_shows_progress_and_ctrl_c_stops_cleanly(endless):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "solve", *endless, "--json", "--time-limit", "60"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "TTY_INTERACTIVE": "1"},
    )
    os.close(terminal)
    shown = b""
    while b"exact pivots" not in shown:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    answer = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, answer["status"]) == (3, "limit")
    assert answer["x"] is not None


def test_a_terminal_shows_that_a_file_is_still_being_read(tmp_path):
    path = tmp_path / "slow.mod"
    path.write_text("var x >= 0; minimize z: sum{i in 1..3000, j in 1..3000} x; end;")
    screen, terminal = pty.openpty()
    command = [*COMMAND, "solve", path, "--time-limit", "1.5"]
    status = subprocess.run(command, stderr=terminal).returncode
    shown = b""
    while not shown.endswith(b"\n"):
        shown += os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    assert status == 3
    assert b" s  reading\r" + b" " * len("1 s  reading") + b"\rstopped: " in shown


@pytest.mark.parametrize("model", ["steel", "gomory"])
def test_a_small_model_loads_nothing_heavy(model):
    path = MODELS / f"textbook/{model}.lp"
    done = run("solve", path, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "gmpy2" in loaded
    assert not loaded & {"numpy", "scipy", "sympy", "highspy", "rich", "matplotlib"}

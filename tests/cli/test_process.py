import os
import subprocess
import sys

import pytest

from exactlp import write
from exactlp.testing import klee_minty
from tests.support import ROOT

SHOW_THREADS = """
import atexit, os, runpy
atexit.register(lambda: print(os.environ["OPENBLAS_NUM_THREADS"]))
runpy.run_module("exactlp", run_name="__main__")
"""

STUCK_IN_HIGHS = """
import runpy, time
from exactlp.highs.threads import Highs
Highs._run_with_callback = lambda *_: time.sleep(600)
runpy.run_module("exactlp", run_name="__main__")
"""


def test_the_command_does_not_wait_for_a_run_of_highs_that_ignores_the_limit(tmp_path):
    path = tmp_path / "model.mps"
    write(klee_minty(40).model, path)
    command = [sys.executable, "-c", STUCK_IN_HIGHS, "solve", path, "--time-limit", "1"]
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(command, capture_output=True, text=True, timeout=100, env=environment)
    assert (done.returncode, done.stdout.splitlines()[0]) == (3, "status: limit")


@pytest.mark.parametrize(("chosen", "expected"), [({}, "1"), ({"OPENBLAS_NUM_THREADS": "2"}, "2")])
def test_the_command_starts_no_blas_threads_unless_told_to(chosen, expected):
    others = {name: value for name, value in os.environ.items() if "OPENBLAS_NUM" not in name}
    command = [sys.executable, "-c", SHOW_THREADS, "--version"]
    printed = subprocess.check_output(command, env=others | chosen, text=True, cwd=ROOT)
    assert printed.split()[-1] == expected

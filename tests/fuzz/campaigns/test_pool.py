import subprocess
import sys
from pathlib import Path

from exactloc_fuzz import Function, Verdict, run_campaign

HALF_A_RESULT = """
import os, time
from exactloc_fuzz.campaigns.pool import local_pool

with local_pool(2, abs) as pool:
    print(pool.submit(abs, -1).result())
    os.write(pool._result_queue._writer.fileno(), (5000).to_bytes(4, "big") + b"cut")
    time.sleep(0.2)
"""


def test_a_result_that_was_cut_off_does_not_hang_the_pool():
    command = [sys.executable, "-c", HALF_A_RESULT]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout, done.stderr) == (0, "1\n", "")


def test_each_worker_loads_the_solver_once_and_leaves_nothing_running(all_ended):
    Path("mine.py").write_text(
        "import os, subprocess\n"
        "from exactloc_fuzz.adapters.methods import auto\n"
        "print(os.getpid(), subprocess.Popen(['sleep', '60']).pid, file=open('pids', 'a'))\n"
    )
    options = {"facilities": 1, "norm": "l1", "seed": 0, "examples": 70, "jobs": 2}  # 5 batches
    assert run_campaign(Function("mine.py:auto"), **options).verdicts[Verdict.CORRECT] == 70
    assert len(Path("pids").read_text().splitlines()) <= 2
    assert all_ended()

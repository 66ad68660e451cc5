import subprocess
import sys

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

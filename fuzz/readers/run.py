"""Fuzz the readers with atheris: python fuzz/readers/run.py [READER ...] [--runs N] [--seed S]"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from seeds import SEEDS, WORDS

SHORT_RUNS = {"number": 4000, "table": 4000, "packed": 2000, "problem": 6000, "certificate": 5000}


def fuzz(reader: str, flags: list[str]) -> None:
    """Become one libFuzzer process, which never returns."""
    import atheris

    sys.set_int_max_str_digits(0)  # for Fraction, with which the harnesses compare
    # Instrumenting is slow, and the solver never sees unchecked input.
    unwatched = ["exactloc.solvers", "exactloc.results", "exactloc.arrangement"]
    with atheris.instrument_imports(include=["exactloc", "exactloc_check"], exclude=unwatched):
        from harnesses import HARNESSES

        for name in ("tables.dates", "tables.wkt", "delimited", "geojson", "records", "tsplib"):
            __import__(f"exactloc.readers.{name}")
    atheris.Setup([sys.argv[0], *flags], HARNESSES[reader])
    atheris.Fuzz()


def campaign(reader: str, runs: int, seed: int) -> bool:
    """Run one reader's harness from its seeds, and say whether it ended without a finding."""
    with tempfile.TemporaryDirectory() as folder:
        corpus, words = Path(folder, "corpus"), Path(folder, "words")
        corpus.mkdir()
        for k, text in enumerate(SEEDS[reader]):
            Path(corpus, str(k)).write_bytes(text.encode())
        escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in WORDS)
        words.write_text("".join(f'"{word}"\n' for word in escaped))
        flags = [f"-runs={runs}", f"-seed={seed}", f"-dict={words}", f"-artifact_prefix={reader}-"]
        flags += ["-max_len=600", "-timeout=20", "-rss_limit_mb=2000", "-reload=0", str(corpus)]
        result = subprocess.run(
            [sys.executable, __file__, "--libfuzzer", reader, *flags],
            env={**os.environ, "PYTHONHASHSEED": "0"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    done = re.search(r"#(\d+)\s+DONE\s+cov: (\d+)", result.stdout)
    if result.returncode or not done:
        print(f"{reader}: FAILED\n{result.stdout[-5000:]}")
        return False
    print(
        f"{reader}: {int(done[1]):,} inputs, {int(done[2]):,} edges covered, no finding", flush=True
    )
    return True


def main() -> int:
    if sys.argv[1:2] == ["--libfuzzer"]:
        fuzz(sys.argv[2], sys.argv[3:])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readers", nargs="*", metavar="READER", help=", ".join(SEEDS))
    parser.add_argument("--runs", type=int, help="inputs for each reader (default: a short run)")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.readers).difference(SEEDS):
        parser.error(f"no such reader: {', '.join(sorted(unknown))}")
    passed = [
        campaign(reader, arguments.runs or SHORT_RUNS[reader], arguments.seed)
        for reader in arguments.readers or SEEDS
    ]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())

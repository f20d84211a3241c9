"""Commands give the same on one core as on all, and load only what they need."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from support import run_python

import platebend as pb
from platebend._cli.workers import run_side_by_side


@pytest.mark.slow
def test_any_number_of_cores(tmp_path):
    rows = [
        f"L{k},{3 + k / 10},5,0.14,27e9,0.2,{e},5e3" for k, e in enumerate(["SSSS", "CCCF"] * 10)
    ]
    (tmp_path / "slabs.csv").write_text("\n".join(["name,a,b,h,E,nu,edges,q", *rows]))
    for words in (["batch", tmp_path / "slabs.csv"], ["table", "CCSC", "--ratios", "1:2:0.05"]):
        one, two = (
            subprocess.check_output(
                [sys.executable, "-m", "platebend", *words, "--json"],
                env=os.environ | {"OMP_NUM_THREADS": count},
            )
            for count in "12"
        )
        assert one == two and len(one) > 2000


@pytest.mark.slow
def test_workers_end_with_a_command_that_is_killed():
    code = """
import time
from platebend._cli.workers import workers_for
with workers_for(1000) as pool:
    print(pool and pool.submit(int).result(), flush=True)
    time.sleep(60)
"""
    settings = os.environ | {"OMP_NUM_THREADS": "2"}
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, env=settings
    ) as run:
        run.stdout.readline()
        run.kill()
        assert run.communicate(timeout=30)[0] == b""  # the pipe closes only with its last writer


def test_a_table_takes_an_executor():
    with ThreadPoolExecutor(2) as pool:
        shared = pb.tables.coefficients("CSSS", [1, 2], nu=[0, 0.2], executor=pool)
    assert shared.to_csv() == pb.tables.coefficients("CSSS", [1, 2], nu=[0, 0.2]).to_csv()
    with pytest.raises(pb.InputError, match="executor"):
        pb.tables.coefficients("SSSS", 1, executor=2)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_job_s_error_is_not_lost_in_a_worker(tmp_path):
    jobs = [partial((tmp_path / name).write_text, "x") for name in ("a", "missing/b")]
    with pytest.raises(FileNotFoundError):
        run_side_by_side(jobs)
    assert (tmp_path / "a").exists()


def test_solve_loads_no_heavy_library(case_file):
    code = """
import atexit, sys
from platebend._cli import main
atexit.register(lambda: print("loaded:", *{"pint", "matplotlib", "scipy"} & sys.modules.keys()))
main()
"""
    assert run_python(code, "solve", str(case_file())).endswith("loaded:\n")

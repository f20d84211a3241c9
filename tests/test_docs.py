"""Runs the examples in the README and in docs/."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import platebend as pb

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), ROOT / "bench" / "README.md"]
SLOW_PAGES = {"large-deflections", "modes", "report"}
SLOW_PAGES |= {"command-line", "floors", "guide", "load-cases", "materials", "reinforcement"}
EXAMPLES = ROOT / "docs" / "examples"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def page_case(page):
    marks = [pytest.mark.slow] if page.stem in SLOW_PAGES else []
    return pytest.param(page, id=page.relative_to(ROOT).as_posix(), marks=marks)


@pytest.mark.parametrize("page", [page_case(page) for page in PAGES])
def test_page(page, cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    for text in blocks(page, "toml"):
        (tmp_path / "slab.toml").write_text(text, "utf-8")
        assert pb.load_case("slab.toml").loads
    for text in blocks(page, "csv"):
        (tmp_path / "slabs.csv").write_text(text, "utf-8")
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("platebend ") and not line.startswith("platebend serve"):
            cli(*shlex.split(line, comments=True)[1:])
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0
    )
    assert (
        doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        .run(session)
        .failed
        == 0
    )
    for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


def test_the_reference_lists_every_public_name():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    for module in (pb, pb.plot, pb.tables, pb.concrete):
        assert [name for name in module.__all__ if not re.search(rf"\b{name}\b", text)] == []


def test_the_site_has_an_entry_for_every_public_name():
    text = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/reference/*.md"))
    assert sorted(re.findall(r"(?m)^::: platebend\.(\w+)$", text)) == sorted(pb.__all__)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("balcony_and_tank", r"of 264\.9 kN"),  # 6 m × 9.81 kN/m³ × (3 m)² / 2
        ("monte_carlo", r"10000 plates: median 3\.[89]"),  # 0.00708 q a⁴ / D at the medians
        ("poisson", r"0\.4 +-16 .* -40"),  # w goes with 1 − ν², and the twist with 1 − ν
    ],
)
@pytest.mark.slow
def test_example(name, printed, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    done = subprocess.run(
        [sys.executable, EXAMPLES / f"{name}.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert re.search(printed, done.stdout), done.stdout + done.stderr
    assert (tmp_path / f"{name}.png").exists()

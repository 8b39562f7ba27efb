"""Every `console` and `python` block of the manual runs, in a folder that holds the examples."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.data import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(block):
    """A `$` line is a command, `# exit N` its exit code, and the lines below it the start of its output."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        done = subprocess.run(command, shell=True, capture_output=True, text=True, env=environment, timeout=300)
        code = re.search(r"# exit (\d+)$", command)
        assert done.returncode == (int(code[1]) if code else 0), (command, done.stderr)
        assert done.stdout.startswith(shown.partition("...\n")[0].rstrip()), (command, done.stdout)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text(encoding="utf-8"))], ids=lambda p: p.name
)
def test_the_commands_and_snippets_of_a_page_work(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console":
            run_console(block)
        else:
            Path("snippet.py").write_text(block, encoding="utf-8")
            names = runpy.run_path("snippet.py", names)
            for name in [name for name in names if name.startswith("test_")]:
                names.pop(name)()


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    linked = set()
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:|#|\d)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
            linked |= {(page.parent / target).resolve()} if page == PAGES[0] else set()
    assert {page.resolve() for page in PAGES[1:]} <= linked

"""Installs a wheel with no extra, and with each extra alone, and runs that extra's example.

    python .ci/extras.py WHEEL

The tests cannot see a dependency that the package forgets to declare, since their own dependencies
may bring it. Each example here runs in a fresh environment. It needs uv.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parent.parent
NO_EXTRA = ""


def manual(*titles: str) -> list[str]:
    """The arguments with which Python runs the code in these sections of the manual."""
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    sections = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", page, re.DOTALL | re.MULTILINE))
    code = ""
    for title in titles:
        blocks = re.findall(r"^```python\n(.*?)^```", sections[title], re.DOTALL | re.MULTILINE)
        if not blocks:
            raise ValueError(f"the section {title!r} of the manual has no example")
        code += "".join(blocks)
    return ["-c", code]


def examples() -> dict[str, list[str]]:
    """Python's arguments for each extra. Collecting the tests imports all that they need."""
    start = "From clouds to a density"
    return {
        NO_EXTRA: manual(start, "Summaries"),
        "sklearn": manual(start, "scikit-learn"),
        "dask": manual(start, "Dask"),
        "test": ["-m", "pytest", "--collect-only", "--quiet", str(ROOT / "crates/python/tests")],
    }


def works(wheel: Path, extra: str, example: list[str]) -> bool:
    """Whether the wheel with this extra installs, and runs its command and the example."""
    with tempfile.TemporaryDirectory() as folder:
        python = f"{folder}/venv/bin/python"
        wanted = f"{wheel}[{extra}]" if extra else str(wheel)
        for command in (
            ["uv", "venv", "--python", sys.executable, "venv"],
            ["uv", "pip", "install", "--python", python, wanted],
            [f"{folder}/venv/bin/persiwave", "--version"],
            # -I hides PYTHONPATH, which could offer another copy of the package.
            [python, "-I", *example],
        ):
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
            if done.returncode:
                print(f"persiwave[{extra}] FAILED\n{(done.stdout + done.stderr)[-3000:]}")
                return False
    print(f"persiwave[{extra}] runs", flush=True)
    return True


def main() -> int:
    """Prints a line for each extra."""
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras, known = [NO_EXTRA, *project["optional-dependencies"]], examples()
    if missing := [extra for extra in extras if extra not in known]:
        sys.exit(f"the extras {missing} have no example; add one to .ci/extras.py")
    outcomes = [works(Path(sys.argv[1]).resolve(), extra, known[extra]) for extra in extras]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())

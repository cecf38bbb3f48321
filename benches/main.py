"""Runs the benchmark. Exits with 1 if persiwave fails, or differs from a reference."""

import argparse
import importlib
import sys
import warnings
from pathlib import Path

import report
from harness import OURS, Row, measure

GROUPS = [
    "rips",
    "hard",
    "alpha",
    "cubical",
    "scaling",
    "transport",
    "summaries",
    "estimator",
    "reading",
    "classes",
    "ablation",
]
# Peers that solvers import are loaded ahead, so that loading is neither timed nor weighed.
PRELOADED = ["ot", "gudhi.hera", "scipy.spatial.distance"]
DOCS = Path(__file__).parent.parent / "docs"


def is_sound(row: Row) -> bool:
    """We finished, and the reference agreed if it finished."""
    references = list(row.runs)[1:2]
    agreed = all(row.agreement.get(name, True) for name in references)
    return row.runs[OURS].seconds is not None and agreed


def timed(group: str, only: str) -> list[Row]:
    """The group's rows whose names hold this text."""
    rows = []
    for case in importlib.import_module(group).cases():
        if only in case.name:
            print(f"{group}: {case.name}", file=sys.stderr)
            rows.append(measure(case))
    return rows


def section(group: str, rows: list[Row]) -> str:
    """Their Markdown."""
    text = (report.pairs if group == "scaling" else report.table)(rows)
    has_mean = group in ("rips", "hard") and any(row.ratio() for row in rows)
    return f"{text}\n\n{report.mean_lead(rows)}" if has_mean else text


def main() -> int:
    """Prints a table for each group."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"some of {', '.join(GROUPS)}; all by default")
    parser.add_argument("--only", default="", help="only the rows whose name holds this text")
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(unknown)}")
    warnings.filterwarnings("ignore", "the threshold|left out as rounding")
    for module in PRELOADED:
        importlib.import_module(module)

    sections, sound = {"machine": report.machine()}, True
    print(sections["machine"])
    for group in arguments.groups or GROUPS:
        if group in ("classes", "ablation"):
            text = importlib.import_module(group).table(arguments.only)
        else:
            rows = timed(group, arguments.only)
            sound &= all(map(is_sound, rows))
            text = section(group, rows) if rows else ""
            if rows and group == "rips" and arguments.write:
                report.plot(rows, DOCS / "images" / "benchmarks.png")
        if text:
            sections[group] = text
            print(f"\n## {group}\n\n{text}", flush=True)
    if arguments.write:
        for name, text in sections.items():
            report.replace_section(DOCS / "benchmarks.md", name, text)
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())

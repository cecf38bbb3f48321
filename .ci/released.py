"""Checks that what each release showed its users still builds and runs against this checkout.

That is its example programs, the examples in its Rust documentation, and the shell and Python
blocks of its manual. They come from git's history. The files that it stored must still be
there unchanged, for the tests to open. The Python package must be installed.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASES = ["6661a00", "c2100a3"]
# The samples of stored formats, which today's tests open.
SAMPLES = (
    "crates/wavelet/tests/data/",
    "crates/learn/tests/samples/",
    "crates/io/tests/formats/files/cycles-v",
    "crates/io/tests/formats/files/diagrams-v",
    "crates/experiments/fixtures/",
    "crates/python/tests/fixtures/",
)
ROOT = Path(__file__).parent.parent


def git(*args: str) -> str:
    """The output of a git command."""
    return subprocess.check_output(["git", *args], cwd=ROOT, text=True)


def blocks(page: str, language: str) -> str:
    """A page's code in one language, block after block."""
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE))


def build() -> tuple[list[str], Path]:
    """The arguments that give rustc the libraries of `cargo test`, and the command's folder."""
    command = ["cargo", "test", "--quiet", "--no-run", "--message-format=json"]
    libraries, program = {}, None
    for line in subprocess.check_output(command, cwd=ROOT, text=True).splitlines():
        item = json.loads(line)
        name = item.get("target", {}).get("name", "")
        for file in item.get("filenames", []):
            if file.endswith(".rlib") and name.startswith(("persiwave", "petgraph", "tempfile")):
                libraries[name] = Path(file)
        if name == "persiwave" and item.get("executable") and not item["profile"]["test"]:
            program = Path(item["executable"])
    assert program
    externs = [f"--extern={name}={file}" for name, file in libraries.items()]
    return ["--edition=2024", f"-Ldependency={program.parent / 'deps'}", *externs], program.parent


def run(name: str, *commands: list[str], text: str = "") -> bool:
    """Runs the commands in an empty folder, but for the file `name` that holds `text`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, Path(name).name).write_text(text)
        for command in commands:
            done = subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False
            )
            if done.returncode:
                print(
                    f"{name} FAILED\n{(done.stdout + done.stderr)[-3000:].decode(errors='replace')}"
                )
                return False
    print(f"{name} runs", flush=True)
    return True


def is_unchanged(release: str, name: str) -> bool:
    """Whether a file of a release is the same in this checkout."""
    same = (ROOT / name).exists() and git("hash-object", name) == git(
        "rev-parse", f"{release}:{name}"
    )
    print(f"{name} {'is unchanged' if same else 'CHANGED'}")
    return same


def main() -> int:
    """Prints a line for each file."""
    libraries, folder = build()
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"
    outcomes, done = [], set()
    for release in RELEASES:
        documentation = ""
        for name in git("ls-tree", "-r", "--name-only", release).splitlines():
            if name.startswith(SAMPLES) and not name.endswith((".py", ".md", ".gitattributes")):
                outcomes.append(is_unchanged(release, name))
            if not name.endswith((".rs", ".md")):
                continue
            text = git("show", f"{release}:{name}")
            # What two releases share is run once.
            if text in done:
                continue
            done.add(text)
            if name.endswith(".md"):
                if script := blocks(text, "sh"):
                    outcomes.append(run(name, ["bash", "-euo", "pipefail", "-c", script]))
                if script := blocks(text, "python"):
                    outcomes.append(run(name, [sys.executable, "-c", script]))
            elif name.startswith("workspace-examples/"):
                rustc = ["rustc", Path(name).name, "--crate-name=example", *libraries]
                outcomes.append(run(name, rustc, ["./example"], text=text))
            elif "src/" in name:
                documentation += "".join(re.findall(r"^\s*//[/!] ?(.*\n)", text, re.MULTILINE))
        assert "```" in documentation
        rustdoc = ["rustdoc", "--test", "rustdoc.md", *libraries]
        outcomes.append(run("rustdoc.md", rustdoc, text=documentation))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())

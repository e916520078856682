#!/usr/bin/env python3
"""Run the commands that documents show, and compare their output.

In a block fenced as `console`, a line that starts with "$ " is a command, and the lines up to the
next one are its output and errors, in which "..." stands for any text. A block after the comment
<!-- file: NAME --> is saved as NAME. Each document runs in an empty folder with examples/ and build/.
"""
import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SECONDS = 120


def matches(shown: str, output: str) -> bool:
    pattern = ".*".join(re.escape(part) for part in re.split(r"(?<=\n)\.\.\.\n|\.\.\.", "\n" + shown.strip()))
    return re.fullmatch(pattern, "\n" + output.strip(), re.DOTALL) is not None


def check(document: Path, build: Path, folder: Path) -> tuple[int, int]:
    """The numbers of commands that were run, and that differed."""
    (folder / "examples").symlink_to(ROOT / "examples")
    (folder / "build").symlink_to(build)
    environment = {**os.environ, "PATH": f"{build}{os.pathsep}{os.environ['PATH']}"}
    ran = differed = 0
    for name, language, text in BLOCK.findall(document.read_text()):
        if name:
            (folder / name).write_text(text)
        if language != "console":
            continue
        for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            command, _, shown = entry.partition("\n")
            run = subprocess.run(command, shell=True, cwd=folder, env=environment, timeout=SECONDS, text=True,
                                 stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            ran += 1
            if not matches(shown, run.stdout):
                differed += 1
                print(f"{document}: $ {command}\n--- the document shows\n{shown}--- it prints\n{run.stdout}")
    return ran, differed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder of the executable")
    parser.add_argument("documents", type=Path, nargs="+")
    options = parser.parse_args()
    failed = False
    for document in options.documents:
        with tempfile.TemporaryDirectory() as folder:
            ran, differed = check(document, options.build.resolve(), Path(folder))
        print(f"{document}: {ran - differed} of {ran} commands print what is shown")
        failed = failed or differed > 0 or ran == 0
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Compares examples/lua.grammar with `luac -p` on the .lua files under a folder, and on damaged
copies of them. The verdicts must agree, and a valid file must have exactly one tree."""
import argparse
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

GRAMMAR = Path(__file__).resolve().parents[2] / "examples/lua.grammar"
# Rough, so that damage also falls inside strings and numerals. A line comment is passed over.
TOKEN = re.compile(rb"--(?!\[=*\[).*|(\w+|\.\.\.?|[=~<>]=|::|\S)")
INSERTED = (b"end do then else until repeat local function return break goto if for in not x 1 0x "
            b"( ) { } [ ] [[ ]] --[[ , ; : :: ::x:: . .. ... = == - ^ # < <const> \" ' \\").split()


def damage(text: bytes, chance: random.Random) -> bytes:
    """Deletes, swaps or inserts a token, or cuts the text short."""
    spans = [match.span() for match in TOKEN.finditer(text) if match[1]]
    if len(spans) < 2:
        return text + chance.choice(INSERTED)
    at = chance.randrange(len(spans) - 1)
    (a, b), (c, d) = spans[at:at + 2]
    return text[:a] + chance.choice([
        text[b:],
        text[c:d] + text[b:c] + text[a:b] + text[d:],
        chance.choice(INSERTED) + b" " + text[a:],
        b""])


class Comparison:
    def __init__(self, holt: str, luac: str) -> None:
        self.holt = holt
        self.luac = luac
        self.counts: Counter[str] = Counter()
        self.seconds = {holt: 0.0, luac: 0.0}

    def run(self, program: str, *arguments: str) -> "subprocess.CompletedProcess[str]":
        start = time.perf_counter()
        result = subprocess.run([program, *arguments], capture_output=True, errors="replace")
        self.seconds[program] += time.perf_counter() - start
        return result

    def agrees(self, path: Path) -> bool:
        theirs = self.run(self.luac, "-p", str(path))
        ours = self.run(self.holt, "parse", str(GRAMMAR), str(path), "--count", "--timeout", "60")
        place = re.search(r":(\d+):\d+: error", ours.stderr)
        if theirs.returncode == 0 and ours.returncode == 0 and ours.stdout == "1\n":
            self.counts["accepted by both"] += 1
        elif theirs.returncode != 0 and ours.returncode == 1 and place:
            self.counts["refused by both"] += 1
            self.counts["on the same line"] += f":{place[1]}: " in theirs.stderr
        else:
            self.counts["DISAGREE"] += 1
            print(f"{path}\n  luac: {theirs.stderr[:200]!r}\n"
                  f"  holt: {ours.returncode} {(ours.stdout + ours.stderr)[:200]!r}", flush=True)
            return False
        return True

    def report(self, title: str) -> None:
        counts = ", ".join(f"{count} {what}" for what, count in self.counts.items())
        print(f"{title}: {counts}; holt {self.seconds[self.holt]:.1f} s, "
              f"luac {self.seconds[self.luac]:.1f} s", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--holt", default="build/holt")
    parser.add_argument("--luac", default="luac5.4")
    parser.add_argument("--damaged", type=int, default=1000, help="how many damaged copies")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    paths = sorted(path for path in options.folder.rglob("*.lua")
                   if path.is_file() and not path.is_symlink())
    if not paths:
        parser.error(f"there is no .lua file under {options.folder}")

    whole = Comparison(options.holt, options.luac)
    for path in paths:
        whole.agrees(path)
    whole.report("files")

    damaged = Comparison(options.holt, options.luac)
    chance = random.Random(options.seed)
    kept = Path(tempfile.mkdtemp())  # Only a copy on which they disagree stays.
    for number in range(options.damaged):
        copy = kept / f"{number}.lua"
        copy.write_bytes(damage(chance.choice(paths).read_bytes(), chance))
        if damaged.agrees(copy):
            copy.unlink()
    damaged.report("damaged copies")
    if not damaged.counts["DISAGREE"]:
        kept.rmdir()
    return int(whole.counts["DISAGREE"] + damaged.counts["DISAGREE"] > 0)


if __name__ == "__main__":
    sys.exit(main())

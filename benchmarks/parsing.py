#!/usr/bin/env python3
"""Times `holt parse` beside Bison parsers that build and print the same trees, as whole processes.

It needs bison, flex, a C compiler and GNU time, which `make benchmarks` installs.
"""
import argparse
import filecmp
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from costs import measure
from tables import ROOT, publish

SOURCES = ROOT / "benchmarks" / "parsing"

Tokens = list[str]


def summand(chance: random.Random) -> Tokens:
    return ["+", str(chance.randrange(1000))]


def name(chance: random.Random) -> str:
    return f"{chance.choice(['x', 'size', 'next_item'])}{chance.randrange(300)}"


def operand(chance: random.Random, depth: int) -> Tokens:
    kind = chance.randrange(10 if depth > 0 else 8)
    if kind < 8:
        return [name(chance) if kind < 5 else str(chance.randrange(1000))]
    inner = expression(chance, depth - 1)
    if kind == 8:
        return ["(", *inner, ")"]
    while chance.randrange(3) == 0:
        inner += [",", *expression(chance, depth - 1)]
    return [name(chance), "(", *inner, ")"]


def expression(chance: random.Random, depth: int) -> Tokens:
    tokens = operand(chance, depth)
    for _ in range(chance.randrange(4)):
        tokens += [chance.choice("+-*/"), *operand(chance, depth)]
    return tokens


def statement(chance: random.Random) -> Tokens:
    kind = chance.randrange(10)
    if kind > 0:
        return [*(["print"] if kind == 1 else [name(chance), "="]), *expression(chance, 3), ";"]
    body = [token for _ in range(chance.randrange(5)) for token in statement(chance)]
    return ["while", *expression(chance, 1), "{", *body, "}"]


class Language(NamedTuple):
    """A text is `start` and then any number of phrases."""
    start: str
    phrase: Callable[[random.Random], Tokens]

    def write(self, path: Path, size: int) -> None:
        """The same text each time: of `size` tokens, and the rest of the last phrase."""
        chance = random.Random(1)
        with path.open("w", encoding="ascii") as text:
            text.write(self.start)
            while size > 0:
                tokens = self.phrase(chance)
                text.write(" ".join(tokens) + "\n")
                size -= len(tokens)


SUMS = Language("0\n", summand)
STATEMENTS = Language("", statement)
# The title, holt's grammar, Bison's, and what they read.
ROWS = [("sums", ROOT / "examples" / "sums.grammar", "sums.y", SUMS),
        ("statements", SOURCES / "statements.grammar", "statements.y", STATEMENTS),
        ("precedence", SOURCES / "precedence.grammar", "precedence.y", STATEMENTS),
        ("cut", SOURCES / "cut.grammar", "sums.y", SUMS)]


def build_peer(grammar: str, folder: Path) -> Path:
    for command in (["bison", "--defines=parser.h", "-o", "parser.c", f"{SOURCES}/{grammar}"],
                    ["flex", "-o", "tokens.c", f"{SOURCES}/tokens.l"],
                    ["gcc", "-O2", f"-I{SOURCES}", "-o", "peer", "parser.c", "tokens.c",
                     f"{SOURCES}/tree.c"]):
        subprocess.run(command, cwd=folder, check=True)
    return folder / "peer"


def compare(holt: list[str | Path], peer: Path, text: Path) -> list[str]:
    our_tree, their_tree = text.with_name("holt.out"), text.with_name("peer.out")
    ours, theirs = measure([*holt, text], our_tree), measure([peer, text], their_tree)
    assert theirs
    if ours is None:
        return ["limit", "", *theirs.cells(), "", ""]
    if not filecmp.cmp(our_tree, their_tree, shallow=False):
        sys.exit(f"{' '.join(map(str, holt))} and Bison print different trees")
    return [*ours.cells(), *theirs.cells(), *(f"{a / b:.2f}" for a, b in zip(ours, theirs))]


def main() -> None:
    titles = [row[0] for row in ROWS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(titles)} (default: all)")
    parser.add_argument("--holt", default=str(ROOT / "build" / "holt"), help="the executable")
    parser.add_argument("--tokens", type=int, nargs="+", default=[10**5, 10**6, 10**7],
                        help="the sizes of the inputs")
    parser.add_argument("--update", action="store_true", help="also write docs/performance.md")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(titles):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    if missing := [tool for tool in ("bison", "flex", "gcc", "time") if not shutil.which(tool)]:
        sys.exit(f"not installed: {', '.join(missing)}; run `make benchmarks`")

    table = [["", "tokens", "holt", "its memory", "Bison", "its memory", "time, holt / Bison",
              "memory, holt / Bison"]]
    with tempfile.TemporaryDirectory() as folder:
        for title, grammar, peer_grammar, language in ROWS:
            if options.rows and title not in options.rows:
                continue
            peer = build_peer(peer_grammar, Path(folder))
            for size in options.tokens:
                text = Path(folder, f"{language.phrase.__name__}{size}.txt")
                if not text.exists():
                    language.write(text, size)
                cells = compare([options.holt, "parse", grammar], peer, text)
                table.append([title, f"{size:,}", *cells])
    publish("parsing", table, options.update)


if __name__ == "__main__":
    main()

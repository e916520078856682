"""Parses text with a grammar."""
from __future__ import annotations

import math
from dataclasses import dataclass, field

from . import _native
from ._drawing import Drawing
from ._errors import ParseError, Place, fields_of
from ._limits import Limits, check_count
from ._paths import Path, encode
from ._terms import Value, from_digits


@dataclass(frozen=True)
class Ambiguity:
    """The shortest stretch of a text that a nonterminal reads in two ways."""
    nonterminal: str
    place: Place
    readings: tuple[str, str]


@dataclass(frozen=True)
class Parses:
    trees: list[Value]
    """One at least."""
    more: bool
    """There are more trees than were asked for."""
    ambiguity: Ambiguity | None = field(repr=False)
    forest: Drawing | None = field(repr=False)

    @property
    def tree(self) -> Value:
        return self.trees[0]

    def _repr_svg_(self) -> str | None:
        return self.forest._repr_svg_() if self.forest else None


class Grammar:
    """A grammar, from its text. It takes one call at a time."""
    limits: Limits

    def __init__(self, text: str, *, name: str = "<grammar>", limits: Limits = Limits()) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a grammar must be a str, not {type(text).__name__!r}; Grammar.load reads a file")
        self._load(encode(name), text, limits)

    @classmethod
    def load(cls, path: Path, *, limits: Limits = Limits()) -> Grammar:
        """From a file."""
        grammar = cls.__new__(cls)
        grammar._load(encode(path), None, limits)
        return grammar

    def _load(self, name: bytes, text: str | None, limits: Limits) -> None:
        self.limits = limits
        self._parser = _native.Parser()
        self._parser.load(limits, name, text)

    def parse(self, text: str, *, start: str = "", solutions: int | None = 1, forest: bool = False,
              name: str = "<text>") -> Parses:
        """The first `solutions` trees, or all for None. Raises ParseError if there is none.

        `start` is a nonterminal, and by default that of the first rule. `forest` also draws all the parses.
        """
        check_count("solutions", solutions)
        failure, trees, more, _, found, dot = self._parser.parse(self.limits, text, name, start, solutions, True, forest)
        if failure is not None:
            raise ParseError(*fields_of(failure))
        ambiguity = None if found is None else Ambiguity(found[0], Place(*found[1]), found[2])
        return Parses(trees, more, ambiguity, Drawing(dot, dot) if dot else None)

    def count(self, text: str, *, start: str = "") -> int | float:
        """The exact number of trees, which are not built, or `math.inf`."""
        failure, _, _, total, _, _ = self._parser.parse(self.limits, text, "<text>", start, None, False, False)
        return 0 if failure is not None else math.inf if total == "infinite" else from_digits(total)

    def cancel(self) -> None:
        """As Engine.cancel."""
        self._parser.cancel()


def parse(grammar: Path, text: str, *, start: str = "", solutions: int | None = 1, forest: bool = False,
          limits: Limits = Limits()) -> Parses:
    """Parses one text with the grammar in a file. For several, load a Grammar once."""
    return Grammar.load(grammar, limits=limits).parse(text, start=start, solutions=solutions, forest=forest)

"""The answers of a query, and what a certificate shows of them."""
from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from time import monotonic
from typing import Literal, NamedTuple, NoReturn

from . import _native
from ._drawing import Drawing
from ._errors import Error, LimitError
from ._limits import Limits, Statistics
from ._terms import Value


class Answer(Mapping[str, Value]):
    """The value of each variable of a goal. An answer is true unless it is undefined, even with no variables."""
    __slots__ = ("_values", "text", "constraints", "undefined", "proof", "definitions", "derivation")
    text: dict[str, str]
    """The same values, in the syntax of the program."""
    constraints: tuple[str, ...]
    """The answer holds only where these equations and suspended goals do."""
    undefined: bool
    """It is neither true nor false in the well-founded model."""
    proof: str | None
    """In LF, the proof term, if it was asked for."""
    definitions: tuple[str, ...]
    """The shared subproofs that a large proof cites."""
    derivation: Drawing | None
    """If it was asked for, and the answer is not undefined."""

    def __init__(self, fields: _native._Answer) -> None:
        self._values, self.text, self.constraints, self.undefined, self.proof, self.definitions, drawn = fields
        self.derivation = Drawing(*drawn) if drawn else None

    def __getitem__(self, variable: str) -> Value:
        return self._values[variable]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __bool__(self) -> bool:
        return not self.undefined

    def __str__(self) -> str:
        return (", ".join(f"{name} = {text}" for name, text in self.text.items()) or "yes") + self._caveats()

    def __repr__(self) -> str:
        return f"<Answer {self._values!r}{self._caveats()}>"

    def _caveats(self) -> str:
        provided = f" provided {', '.join(self.constraints)}" if self.constraints else ""
        return provided + (" undefined" if self.undefined else "")

    def _repr_svg_(self) -> str | None:
        return self.derivation._repr_svg_() if self.derivation else None


class Answers(Iterator[Answer]):
    """Searches for each answer when it is wanted. It ends only when there are no others: all else raises."""
    complete: bool
    """There are no answers beyond those that it has given."""

    def __init__(self, engine: _native.Engine, query: int, limits: Limits) -> None:
        self.complete = False
        self._engine = engine
        self._query = query
        self._limits = limits
        self._spent = 0.0
        self._counts = (0, 0, 0, 0)
        self._failure: Error | None = None

    @property
    def statistics(self) -> Statistics:
        """As of the last answer, or of the end."""
        return Statistics(*self._counts)

    def __next__(self) -> Answer:
        if self._failure is not None:
            raise self._failure
        answer = None if self.complete else self._search()
        if answer is None:
            raise StopIteration
        return answer

    def _search(self) -> Answer | None:
        limits = self._limits
        if limits.seconds is not None:
            limits = replace(limits, seconds=max(limits.seconds - self._spent, 0))
        start = monotonic()
        try:
            fields, complete, counts = self._engine.next(limits, self._query)
            if fields is None and not complete:
                raise Error("usage", "this query was closed before its end; an engine has one open query, so take "
                                     "list(answers) before you ask it another or add to it")
            answer = None if fields is None else Answer(fields)
        except BaseException as error:
            self._fail(error)
            raise
        self._spent += monotonic() - start
        self.complete, self._counts = complete, counts
        return answer

    def _fail(self, error: BaseException) -> None:
        """An answer may have been lost with the exception, so the query cannot go on."""
        if isinstance(error, LimitError) and error.cause == "time":
            error.message = f"the time limit of {self._limits.seconds:g} s was reached"
        if isinstance(error, Error):
            self._failure = error
        else:
            self._failure = LimitError("limit", f"the search was interrupted by {type(error).__name__}")
            self._failure.cause = "cancelled"

    def __bool__(self) -> NoReturn:
        raise TypeError("answers are found only as they are read: use any(answers) to see whether there is one")

    def close(self) -> None:
        """Frees the search now, and not at the engine's next query."""
        self._engine.close(self._limits, self._query)

    def __enter__(self) -> Answers:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


@dataclass(frozen=True)
class VerifiedAnswer:
    statement: str
    """The goal, with the answer in it."""
    status: Literal["proved", "replayed", "conditional"]
    """A conditional one rests on its constraints, or on unchecked steps."""
    independent: bool
    """A checker that shares no code with the search has accepted the proof."""
    text: dict[str, str]
    constraints: tuple[str, ...]
    unchecked: int


class Exhaustive(NamedTuple):
    """A goal has no answers but those that were verified. With none, it is a checked "no"."""
    statement: str
    answers: int


@dataclass(frozen=True)
class Verification:
    answers: list[VerifiedAnswer]
    exhaustive: list[Exhaustive]

"""A logic program, and the ways to add to it and ask it questions."""
from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from . import _native
from ._answers import Answers, Exhaustive, Verification, VerifiedAnswer
from ._errors import Error, warn
from ._limits import Limits, check_count
from ._paths import Path, encode
from ._terms import Data, Term

Search: TypeAlias = Literal["tabled", "depth-first", "staged", "deepening"]


@dataclass
class Goal:
    text: str
    values: Mapping[str, Data]
    search: Search
    subsumption: bool
    call_depth: int | None

    @staticmethod
    def of(goal: str | Term, values: Mapping[str, Data], search: Search, subsumption: bool,
           call_depth: int | None) -> Goal:
        check_count("call_depth", call_depth)
        for name in values:
            if isinstance(goal, Term) or not name[:1].isupper():
                raise TypeError(f"unexpected keyword argument {name!r}: it is no option, and no variable of a text")
        text, values = ("Goal", {"Goal": goal}) if isinstance(goal, Term) else (goal, values)
        return Goal(text, values, search, subsumption, call_depth)


class Engine:
    """A program in LF or λProlog. It stays usable after any error, and takes one call at a time.

    With no `language`, that of the first file that is loaded is taken, or else λProlog. `metatheory`
    says what a theorem of LF does if it fails. Without `files`, a program can reach no file and run
    no command. `search_path` has the folders to look in for modules.
    """
    limits: Limits
    """For the calls and queries that start from now on."""

    def __init__(self, language: Literal["lf", "lprolog", "elpi", "teyjus"] | None = None, *,
                 limits: Limits = Limits(), metatheory: Literal["warn", "refuse", "skip"] = "warn",
                 files: bool = True, search_path: Iterable[Path] = ()) -> None:
        if isinstance(search_path, str):
            raise TypeError("search_path must be a list of folders")
        self.limits = limits
        self._language = language
        self._options = (metatheory, files, [encode(folder) for folder in search_path])
        self._engine = _native.Engine(language or "lprolog", *self._options)
        self._unverified = ""

    def _settled(self, paths: Iterable[bytes] = ()) -> _native.Engine:
        """The first use settles the language."""
        if self._language is None:
            self._language = "lf" if any(map(_native.is_lf, paths)) else "lprolog"
            if self._language == "lf":
                self._engine = _native.Engine("lf", *self._options)
        return self._engine

    def _warn_of_unverified(self) -> None:
        problem = self._engine.unverified(self.limits)
        if problem is not None and problem[1] != self._unverified:
            self._unverified = problem[1]
            warn(problem)

    def load(self, *paths: Path) -> None:
        """Loads files, as one program. Their queries are skipped, other than `%solve`."""
        names = [encode(path) for path in paths]
        self._settled(names).load_files(self.limits, names)
        self._warn_of_unverified()

    def load_text(self, text: str, name: str = "<text>") -> None:
        """As `load`. `name` stands for the file in errors."""
        self._settled().load_text(self.limits, text, name)
        self._warn_of_unverified()

    def add(self, *facts: Term) -> None:
        """Adds each term as a clause."""
        self._settled().add_facts(self.limits, (("", fact) for fact in facts))

    def add_facts(self, predicate: str, rows: Iterable[Data]) -> None:
        """Adds a fact for each row: a tuple or a list of its arguments, or else its one argument."""
        if isinstance(rows, str):
            raise TypeError("rows must be a collection of rows, not a str")
        arguments = (row if isinstance(row, (tuple, list)) else (row,) for row in rows)
        self._settled().add_rows(self.limits, predicate, arguments)

    def declare(self, names: str | Iterable[str], type: str | Term) -> None:
        """In LF, declares constants of a type. A str for the type is the name of a family."""
        if self._language != "lf":
            raise Error("usage", "only LF declares constants from data")
        names = [names] if isinstance(names, str) else list(names)
        if "" in names:
            raise ValueError("a constant must have a name")
        family = Term(type) if isinstance(type, str) else type
        self._engine.add_facts(self.limits, ((name, family) for name in names))

    def describe(self, name: str) -> str:
        """The declaration of a name, as it was reconstructed."""
        return self._settled().describe(self.limits, name)

    def ask(self, goal: str | Term, /, *, search: Search = "tabled", subsumption: bool = False,
            call_depth: int | None = None, proofs: bool = False, derivations: bool = False,
            **values: Data) -> Answers:
        """Checks a goal, and closes any open query. Each of `values` takes the place of a variable of the text."""
        asked = Goal.of(goal, values, search, subsumption, call_depth)
        engine = self._settled()
        return Answers(engine, engine.ask(self.limits, asked, proofs, derivations), self.limits)

    def certify(self, goal: str | Term, /, *, solutions: int | None = None, exhaustive: bool = False,
                search: Search = "tabled", subsumption: bool = False, call_depth: int | None = None,
                **values: Data) -> bytes:
        """A certificate of all the answers of a goal, or of the first `solutions`. Undefined ones are left out.

        With `exhaustive` it also shows that there are no others. If that is beyond the checker, an Error
        with the code "unverified" says why.
        """
        check_count("solutions", solutions)
        if exhaustive and solutions is not None:
            raise ValueError("an exhaustive certificate has all the solutions")
        asked = Goal.of(goal, values, search, subsumption, call_depth)
        return self._settled().certify(self.limits, asked, solutions, exhaustive)

    def verify(self, certificate: bytes, *paths: Path) -> Verification:
        """Checks a certificate, with no search, against the program so far and then the files `paths`.

        Give there, and do not load, the files whose own queries it answers. A bad certificate raises an
        Error with the code "certificate".
        """
        names = [encode(path) for path in paths]
        answers, claims = self._settled(names).verify(self.limits, bytes(memoryview(certificate)), names)
        self._warn_of_unverified()
        return Verification([VerifiedAnswer(*each) for each in answers], [Exhaustive(*each) for each in claims])

    def cancel(self) -> None:
        """From any thread: ends the call in progress, or else the next one, with a LimitError."""
        self._engine.cancel()

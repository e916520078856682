"""Errors and warnings, with their places."""
from __future__ import annotations

import inspect
import warnings
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from . import _native


@dataclass(frozen=True)
class Place:
    """A stretch of a line. Lines and columns count from 1, and columns count code points."""
    file: str
    line: int
    column: int
    length: int
    line_text: str = field(repr=False)  # Of a long line, only the part around the column.
    text_column: int = field(repr=False)  # Where `line_text` starts.

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}" if self.line else self.file


@dataclass(frozen=True)
class Note:
    message: str
    place: Place | None


class _Report(Exception):
    def __init__(self, code: str, message: str, place: Place | None = None, notes: tuple[Note, ...] = ()) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self.place = place
        self.notes = notes

    def __str__(self) -> str:
        notes = [_show(f"note: {note.message}", note.place) for note in self.notes]
        return "\n".join([_show(self.message, self.place), *notes])


class Error(_Report):
    """Bad input, or a limit. `code` is the command line's word, such as "syntax", "type" or "file"."""


class LimitError(Error):
    """The work was ended before its result was known."""
    cause: Literal["time", "memory", "cancelled"]


class ParseError(Error):
    """A text is not in the language of a grammar."""


class ProgramWarning(_Report, UserWarning):
    """A warning about a logic program. It has the attributes of an Error."""


def _show(message: str, place: Place | None) -> str:
    if place is None:
        return message
    if not place.line_text:
        return f"{place}: {message}"
    mark = " " * (place.column - place.text_column) + "^" + "~" * (place.length - 1)
    return f"{place}: {message}\n    {place.line_text.expandtabs(1)}\n    {mark}"


def place_of(place: _native._Place) -> Place | None:
    return Place(*place) if place[0] else None


def fields_of(problem: _native._Problem) -> tuple[str, str, Place | None, tuple[Note, ...]]:
    code, message, place, notes, _ = problem
    return code, message, place_of(place), tuple(Note(text, place_of(where)) for text, where in notes)


def error_for(problem: _native._Problem) -> Error:
    if problem[0] != "limit":
        return Error(*fields_of(problem))
    error = LimitError(*fields_of(problem))
    error.cause = problem[4]
    return error


def warn(problem: _native._Problem) -> None:
    """Charges the warning to the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(ProgramWarning(*fields_of(problem)), stacklevel=level)

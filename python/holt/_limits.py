"""Bounds on work, and counts of it."""
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Limits:
    """Passing one of these raises LimitError."""
    seconds: float | None = None
    """For one call, or for all the answers of one query. The time between two answers does not count."""
    memory_mib: int | None = None
    """The resident memory of the process. The default is half of the machine's, and 8 GiB at most."""
    engine_memory_mib: int | None = None
    """The terms, stacks and tables of one engine."""

    def __post_init__(self) -> None:
        if self.seconds is not None and not self.seconds >= 0:
            raise ValueError(f"seconds must be 0 or more, not {self.seconds!r}")
        check_count("memory_mib", self.memory_mib)
        check_count("engine_memory_mib", self.engine_memory_mib)


class Statistics(NamedTuple):
    steps: int = 0  # Calls of predicates.
    entries: int = 0  # Tabled calls.
    answers: int = 0  # In tables.
    bytes: int = 0


def check_count(name: str, count: int | None, least: int = 1) -> None:
    if count is not None and not (isinstance(count, int) and least <= count < 2**64):
        raise ValueError(f"{name} must be None or an integer from {least} up, not {count!r}")

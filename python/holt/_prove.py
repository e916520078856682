"""Decides propositional formulas."""
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _native
from ._drawing import Drawable
from ._limits import Limits, Statistics
from ._paths import Path, encode


class World(NamedTuple):
    atoms: tuple[str, ...]  # Those that it forces.
    successors: tuple[int, ...]  # The positions of the worlds just above it.


@dataclass(frozen=True)
class Countermodel(Drawable):
    """A Kripke model whose first world does not force the formula."""
    worlds: tuple[World, ...]

    @property
    def dot(self) -> str:
        lines = ["digraph countermodel {", "rankdir=BT", "node [shape=box, style=rounded]", "w0 [peripheries=2]"]
        for number, world in enumerate(self.worlds):
            atoms = ", ".join(world.atoms).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
            lines.append(f'w{number} [label="w{number}\\n{{{atoms}}}"]')
            lines += (f"w{number} -> w{above}" for above in world.successors)
        return "\n  ".join(lines) + "\n}\n"

    def __str__(self) -> str:
        lines = []
        for number, world in enumerate(self.worlds):
            above = ", ".join(f"w{each}" for each in world.successors)
            lines.append(f"w{number} forces {{{', '.join(world.atoms)}}}" + (above and f" and is below {above}"))
        return "\n".join(lines)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


@dataclass(frozen=True)
class Verdict:
    """It is true for a theorem. Either way, its evidence has been checked."""
    is_theorem: bool
    countermodel: Countermodel | None
    proof: str | None = field(repr=False)
    """If it was asked for: an LF file that declares natural deduction, and ends by defining `theorem`."""
    has_conjecture: bool = field(repr=False)
    """If not, a theorem is that the axioms are unsatisfiable, and a countermodel is a model of them."""
    statistics: Statistics = field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.is_theorem

    def _repr_svg_(self) -> str | None:
        return self.countermodel._repr_svg_() if self.countermodel else None


def _decide(problem: bytes | str, classical: bool, proof: bool, limits: Limits) -> Verdict:
    is_theorem, has_conjecture, worlds, text, counts = _native.prove(limits, problem, classical, proof)
    model = None if is_theorem else Countermodel(tuple(World(*world) for world in worlds))
    return Verdict(is_theorem, model, text or None, has_conjecture, Statistics(*counts))


def prove(formula: str, *, classical: bool = False, proof: bool = False, limits: Limits = Limits()) -> Verdict:
    """Decides a formula, intuitionistically by default."""
    if not isinstance(formula, str):
        raise TypeError(f"a formula must be a str, not {type(formula).__name__!r}")
    return _decide(formula, classical, proof, limits)


def prove_file(path: Path, *, classical: bool = False, proof: bool = False, limits: Limits = Limits()) -> Verdict:
    """Decides a problem in TPTP."""
    return _decide(encode(path), classical, proof, limits)

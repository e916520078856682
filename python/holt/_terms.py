"""Terms as values. Numbers, strings and lists are Python's own."""
from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import SupportsIndex, TypeAlias, TypeVar, Union, cast

Value: TypeAlias = Union[int, float, str, list["Value"], "Term", "Var", "Lambda", "Bound"]
"""What comes out of an engine."""
Data: TypeAlias = Union[SupportsIndex, float, str, Sequence["Data"], "Term", "Var", "Lambda", "Bound"]
"""What may go in. The sequences are lists and tuples, and both stand for λProlog's lists."""
_Head = TypeVar("_Head", bound="_Application")


class _Tree:
    """Compares, hashes and shows a term of any depth, without recursion."""
    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Tree):
            return NotImplemented
        return self is other or all(left == right for left, right in zip(_heads(self), _heads(other)))

    def __hash__(self) -> int:
        return hash(tuple(_heads(self)))

    def __repr__(self) -> str:
        pieces = []
        rest: list[str | tuple[object]] = [(self,)]  # Text, or a value that is still to be shown.
        while rest:
            item = rest.pop()
            if isinstance(item, str):
                pieces.append(item)
                continue
            opening, parts, closing = _layout(item[0])
            pieces.append(opening)
            rest.append(closing)
            for position in reversed(range(len(parts))):
                rest += [(parts[position],), ", " if position > 0 else ""]
        return "".join(pieces)


class _Application(_Tree):
    __slots__ = ()
    __match_args__: tuple[str, str]  # The head, and "args".
    args: tuple[Value, ...]

    def _fill(self, head: object, args: Sequence[Data]) -> None:
        if not isinstance(args, (tuple, list)):
            raise TypeError(f"args must be a tuple or a list, not {type(args).__name__!r}")
        object.__setattr__(self, self.__match_args__[0], head)
        object.__setattr__(self, "args", tuple(args))

    def _head(self) -> object:
        return getattr(self, self.__match_args__[0])

    def __call__(self: _Head, *args: Data) -> _Head:
        """This term, applied to more arguments."""
        applied = object.__new__(type(self))
        applied._fill(self._head(), cast(tuple[Data, ...], self.args) + args)
        return applied


@dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)
class Term(_Application):
    """A constant and its arguments: `Term("s", [z])`, or `Term("s")(z)`."""
    name: str
    args: tuple[Value, ...]

    def __init__(self, name: str, args: Sequence[Data] = ()) -> None:
        self._fill(name, args)


@dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)
class Var(_Application):
    """A logic variable, and any arguments. Its name starts with a capital or `_`."""
    name: str
    args: tuple[Value, ...]

    def __init__(self, name: str, args: Sequence[Data] = ()) -> None:
        self._fill(name, args)


@dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)
class Bound(_Application):
    """The variable of an enclosing Lambda, and any arguments. The innermost has the index 0."""
    index: int
    args: tuple[Value, ...]

    def __init__(self, index: int, args: Sequence[Data] = ()) -> None:
        if not 0 <= index < 2**32:
            raise ValueError(f"{index} is not a de Bruijn index")
        self._fill(index, args)


@dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)
class Lambda(_Tree):
    """A function of one argument, which is `Bound(0)` in its body."""
    body: Value

    def __init__(self, body: Data) -> None:
        object.__setattr__(self, "body", body)

    @property
    def args(self) -> tuple[Value]:
        """The body alone, so that one walk serves all four classes."""
        return (self.body,)


def _heads(term: _Tree) -> Iterator[object]:
    """A key for each part, in preorder. Each has the arity, so no term's keys begin another's."""
    rest: list[object] = [term]
    while rest:
        part = rest.pop()
        if isinstance(part, _Application):
            yield type(part), part._head(), len(part.args)
            rest += reversed(part.args)
        elif isinstance(part, Lambda):
            yield Lambda
            rest.append(part.body)
        elif isinstance(part, (list, tuple)):
            yield list, len(part)
            rest += reversed(part)
        else:
            yield isinstance(part, float), part


def _layout(value: object) -> tuple[str, Sequence[object], str]:
    """The text before the parts of a value, the parts, and the text after them."""
    if isinstance(value, _Application):
        start = f"{type(value).__name__}({value._head()!r}"
        return (f"{start}, [", value.args, "])") if value.args else (start, (), ")")
    if isinstance(value, Lambda):
        return "Lambda(", value.args, ")"
    if isinstance(value, (list, tuple)):
        return "[", value, "]"
    return repr(value), (), ""


# Python refuses to convert an integer of many digits to or from a str, but a Decimal may have any number.
def to_digits(number: int) -> str:
    return str(Decimal(number))


def from_digits(digits: str) -> int:
    return int(Decimal(digits))

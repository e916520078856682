"""The tests run against the installed module. Its warnings are errors unless a test expects them."""
from pathlib import Path

import pytest

import holt

PROGRAM = """
pred edge o:string, o:string.
:tabled pred reach o:string, o:string.
reach X Z :- reach X Y, edge Y Z.
reach X Y :- edge X Y.
pred spin.  spin :- spin.
pred from i:int, o:int.  from N N.  from N M :- K is N + 1, from K M.
:tabled pred climb i:int.  climb N :- M is N + 1, climb M.
kind tm type.  type app tm -> tm -> tm.  type lam (tm -> tm) -> tm.  type c tm.
"""


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("filterwarnings", "error::holt.ProgramWarning")


@pytest.fixture
def root() -> Path:
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def engine() -> holt.Engine:
    made = holt.Engine()
    made.load_text(PROGRAM)
    made.add_facts("edge", [("a", "b"), ("b", "c"), ("c", "a")])
    return made


@pytest.fixture
def lf() -> holt.Engine:
    made = holt.Engine("lf")
    made.load_text("""
        nat : type.  z : nat.  s : nat -> nat.
        plus : nat -> nat -> nat -> type.
        plus/z : plus z N N.  plus/s : plus (s M) N (s P) <- plus M N P.
        vec : nat -> type.  nil : vec z.  cons : nat -> vec N -> vec (s N).
        same : vec N -> vec N -> type.  refl : same V V.
        fun : (nat -> nat) -> type.  any : fun F.""")
    return made

"""The workloads that peers.py gives to holt and to one peer each."""
import random
from dataclasses import dataclass
from itertools import combinations

from tables import ROOT


@dataclass(frozen=True)
class Workload:
    name: str
    peer: str  # twelf, swipl or elpi
    program: str  # LF with one query; or, for elpi, λProlog whose `main` checks its own result
    answers: int
    prolog: str = ""  # For swipl: the same job, with an answer for each solution of `goal`.


def example(name: str, file: str, goal: str, answers: int) -> Workload:
    """The rules of an example, with `goal` in place of its queries."""
    text = (ROOT / "examples" / file).read_text(encoding="utf-8")
    rules = text[:text.index("%querytabled")]
    return Workload(name, "twelf", f"{rules}\n%querytabled * * {goal}.\n", answers)


def pigeonhole(pigeons: int, holes: int) -> str:
    atoms = [[f"in{pigeon}-{hole}" for hole in range(holes)] for pigeon in range(pigeons)]
    housed = " & ".join(f"({' | '.join(f'` {atom}' for atom in row)})" for row in atoms)
    shared = " | ".join(f"` {a} & ` {b}" for one, other in combinations(atoms, 2)
                        for a, b in zip(one, other))
    binders = " ".join(f"{{{atom}:atom}}" for row in atoms for atom in row)
    return f"{binders} proves ({housed} => {shared})"


def closure(nodes: int) -> Workload:
    chance = random.Random(1)
    edges = sorted({(a, b) for a in range(nodes) for b in ((a + 1) % nodes, chance.randrange(nodes))})
    lf = ("node : type. edge : node -> node -> type.\n"
          + "".join(f"n{a} : node.\n" for a in range(nodes))
          + "".join(f"e{a}-{b} : edge n{a} n{b}.\n" for a, b in edges)
          + "path : node -> node -> type. %tabled path.\n"
          "longer : path X Z <- path X Y <- edge Y Z. direct : path X Y <- edge X Y.\n"
          "%querytabled * * path X Y.\n")
    prolog = (":- table path/2.\npath(X, Z) :- path(X, Y), edge(Y, Z).\npath(X, Y) :- edge(X, Y).\n"
              + "".join(f"edge(n{a}, n{b}).\n" for a, b in edges) + "goal :- path(_, _).\n")
    return Workload(f"closure of {nodes:,} nodes", "swipl", lf, nodes * nodes, prolog)


def spans(length: int) -> Workload:
    """A doubly recursive recogniser, over numbered positions."""
    lf = ("place : type. next : place -> place -> type.\n"
          + "".join(f"p{i} : place.\n" for i in range(length + 1))
          + "".join(f"n{i} : next p{i} p{i + 1}.\n" for i in range(length))
          + "span : place -> place -> type. %tabled span.\n"
          "join : span I K <- span I J <- span J K. unit : span I J <- next I J.\n"
          "%querytabled * * span p0 J.\n")
    prolog = (":- table span/2.\nspan(I, K) :- span(I, J), span(J, K).\nspan(I, J) :- next(I, J).\n"
              + "".join(f"next(p{i}, p{i + 1}).\n" for i in range(length))
              + "goal :- span(p0, _).\n")
    return Workload(f"spans of {length} tokens", "swipl", lf, length, prolog)


def lambda_prolog(name: str) -> Workload:
    path = ROOT / "benchmarks" / "workloads" / f"{name}.elpi"
    return Workload(name, "elpi", path.read_text(encoding="utf-8"), 1)


def workloads() -> list[Workload]:
    tokens = "fn ; id f ; dot ; one ; " + "+ ; id f ; one ; " * 200 + "end"
    nested = "(the parity-of-sum plus @ s (s z) @ " * 60 + "z" + ")" * 60
    return [
        example("sequent disproof", "sequent.elf",
                "proves ((p & q => r) & (q | r => p) & (r => p | q) => (p => r) | (r => q))", 0),
        example("focusing, 5 pigeons", "focusing.elf", pigeonhole(5, 4), 1),
        example("refinement, 60 calls", "refinement.elf", f"has {nested} even", 1),
        example("parsing 604 tokens", "parsing.elf", f"parse ({tokens}) E", 1),
        example("small-step 2 times 2", "small-step.elf", "eval (times @ s (s z) @ s (s z)) V", 1),
        closure(1000),
        spans(400),
        *map(lambda_prolog, ("queens", "reverse", "normalise")),
    ]

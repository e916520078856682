"""The prover, the parser, drawings and the manual."""
import doctest
import math
from pathlib import Path
from xml.etree import ElementTree

import pytest

import holt
from holt import Term

SUMS = 'e (add A B) --> e A, "+", e B.  e (num N) --> integer N.'


def labels(svg: str | None) -> list[str | None]:
    assert svg is not None
    return [text.text for text in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_verdicts(root: Path) -> None:
    peirce = "((p => q) => p) => p"
    verdict = holt.prove(peirce)
    assert not verdict and verdict.countermodel == holt.Countermodel((holt.World((), (1,)), holt.World(("p",), ())))
    assert not holt.prove_file(root / "examples" / "peirce.p")
    verdict = holt.prove(peirce, classical=True, proof=True)
    assert verdict and verdict.countermodel is None and verdict.proof is not None
    checker = holt.Engine("lf")
    checker.load_text(verdict.proof)
    assert "theorem :" in checker.describe("theorem")
    with pytest.raises(holt.Error) as caught:
        holt.prove("p & & q")
    assert (caught.value.code, str(caught.value.place)) == ("syntax", "<formula>:1:5")


def test_parses() -> None:
    grammar = holt.Grammar(SUMS)
    add, (one, two, three) = Term("add"), map(Term("num"), (1, 2, 3))
    parses = grammar.parse("1 + 2 + 3", solutions=None)
    assert set(parses.trees) == {add(add(one, two), three), add(one, add(two, three))} and not parses.more
    assert parses.ambiguity is not None and parses.ambiguity.nonterminal == "e"
    assert grammar.parse("1 + 2 + 3").more and grammar.parse("1").tree == one
    assert [grammar.count(text) for text in ("1 +", "1", "1 + 2 + 3 + 4")] == [0, 1, 5]
    assert holt.Grammar('e (s A) --> e A.  e z --> "z".').count("z") == math.inf
    with pytest.raises(holt.ParseError) as caught:
        grammar.parse("1 +\n+", name="sum.txt")
    assert str(caught.value.place) == "sum.txt:2:1"


def test_drawings_show_themselves(lf: holt.Engine, tmp_path: Path) -> None:
    (tmp_path / "odd.p").write_text(r"""fof(goal, conjecture, 'a"\\&lt;' | ~ 'a"\\&lt;').""")
    verdict = holt.prove_file(tmp_path / "odd.p")
    assert verdict.countermodel is not None
    (atom,) = verdict.countermodel.worlds[1].atoms
    assert labels(verdict._repr_svg_()) == ["w0", "{}", "w1", "{" + atom + "}"]
    answer = next(lf.ask("plus (s z) z N", derivations=True))
    assert labels(answer._repr_svg_()) == ["plus (s z) z (s z)", "[plus/s]", "plus z z z", "[plus/z]"]
    assert labels(holt.Grammar(SUMS).parse("1 + 2 + 3", forest=True)._repr_svg_())
    assert holt.prove("p => p")._repr_svg_() is None and next(lf.ask("plus z z N"))._repr_svg_() is None


def test_without_graphviz_there_is_only_text(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("PATH", str(tmp_path))
    assert holt.prove("p")._repr_svg_() is None


def test_the_manual(root: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(root)
    failed, tried = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert failed == 0 and tried > 0

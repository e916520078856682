"""Values, in both directions."""
import math
import pickle
import random
from typing import Any

import pytest

import holt
from holt import Bound, Lambda, Term, Var

app, lam, c, z, s = map(Term, ("app", "lam", "c", "z", "s"))


def echo(engine: holt.Engine, value: Any) -> Any:
    (answer,) = engine.ask("Out = In", In=value)
    return answer["Out"]


@pytest.mark.parametrize("language", ["elpi", "teyjus"])
@pytest.mark.parametrize("value", [
    0, -1, 2**61, -2**63, 2**63, -10**30, 1.5, -math.inf, 1e-300, "", "X", "nil", 'a", halt, Y = "b', "\\n\n\r\0%",
    "λ😀", "\udcff", [], [[], [1]], ["a", "b"]], ids=ascii)
def test_data_comes_back_as_it_went_in(language: Any, value: Any) -> None:
    back = echo(holt.Engine(language), value)
    assert back == value and type(back) is type(value)


def test_an_integer_may_have_more_digits_than_python_prints(engine: holt.Engine) -> None:
    assert next(engine.ask("Y is X + 1", X=10**5000))["Y"] == 10**5000 + 1


def test_random_strings_are_found_as_facts(engine: holt.Engine) -> None:
    seeded = random.Random(1)
    words = {"".join(seeded.choices("\"\\'. %\n\r\0X_()é", k=seeded.randrange(8))) for _ in range(300)}
    engine.add_facts("edge", (("word", word) for word in words))
    assert {answer["W"] for answer in engine.ask('edge "word" W')} == words
    assert all(any(engine.ask('edge "word" W', W=word)) for word in words)


def test_a_row_may_be_a_tuple_a_list_or_one_argument(engine: holt.Engine) -> None:
    engine.load_text("pred word o:string.")
    engine.add_facts("word", [("ab",), ["cd"], "ef"])
    assert [answer["W"] for answer in engine.ask("word W")] == ["ab", "cd", "ef"]
    with pytest.raises(TypeError):
        engine.add_facts("word", "gh")


def test_binders_variables_and_open_lists(engine: holt.Engine) -> None:
    term = lam(Lambda(lam(Lambda(app(Bound(0), Bound(1))))))
    assert echo(engine, term) == term
    assert any(engine.ask("T = lam x\\ lam y\\ app y x", T=term))
    (answer,) = engine.ask("L = [1, 2 | T], G = lam x\\ app (F x) x")
    assert answer["L"] == Term("::")(1, Term("::")(2, answer["T"]))
    assert isinstance(answer["F"], Var) and answer["F"] != answer["T"]
    assert answer["G"] == lam(Lambda(app(answer["F"](Bound(0)), Bound(0))))
    assert any(engine.ask("L = [1, 2, 3]", L=answer["L"]))
    assert echo(engine, (1, 2)) == [1, 2]


def test_terms_and_answers_can_be_matched(engine: holt.Engine) -> None:
    match next(engine.ask('X = [app c (lam x\\ x)], N = "n"')):
        case {"X": [Term("app", [Term("c", []), Term("lam", [Lambda(Bound(0))])])], "N": str(name)}:
            assert name == "n"
        case other:
            pytest.fail(repr(other))


def test_terms_are_values() -> None:
    term = Term("f")([1, "a"], Var("X")(2.0), Lambda(Bound(0)))
    assert eval(repr(term)) == term == pickle.loads(pickle.dumps(term))
    assert len({term, Term("f", term.args), Term("f"), Var("f"), Term("f")(1), Term("f")(1.0), Term("f")([1])}) == 6
    with pytest.raises(AttributeError):
        setattr(term, "name", "g")
    with pytest.raises(TypeError):
        Term("f", "abc")


def test_deep_and_long_terms_need_no_stack(engine: holt.Engine) -> None:
    deep = c
    for _ in range(30_000):
        deep = app(deep, c)
    back = echo(engine, deep)
    assert back == deep and hash(back) == hash(deep) and repr(back).count("app") == 30_000
    assert echo(engine, list(range(30_000))) == list(range(30_000))


def test_what_is_no_term_is_refused(engine: holt.Engine) -> None:
    value: Any = {}
    for value in (True, None, b"a", {1}, [object()], app(c, value), range(2)):
        with pytest.raises(TypeError, match="is not a term"):
            echo(engine, value)
    cycle: list[Any] = []
    cycle.append([cycle])
    with pytest.raises(ValueError, match="contains itself"):
        echo(engine, cycle)
    for value in (Bound(0), Var("x"), Term("")):
        with pytest.raises(holt.Error) as caught:
            echo(engine, value)
        assert caught.value.code == "usage"


def test_a_misspelt_keyword_is_refused(engine: holt.Engine) -> None:
    with pytest.raises(holt.Error, match="Form, which is not a variable"):
        engine.ask("reach From To", Form="a")
    with pytest.raises(TypeError, match="timeout"):
        engine.ask("reach From To", timeout=1)


def test_a_term_may_be_a_goal_or_a_rule(engine: holt.Engine) -> None:
    edge = Term("edge")
    engine.add(Term(":-")(edge("hub", Var("X")), Term("=")(Var("X"), "anywhere")), edge("d", "e"))
    assert [dict(answer) for answer in engine.ask(edge("d", Var("To")))] == [{"To": "e"}]
    assert any(engine.ask(edge("hub", "anywhere")))


def test_lf_leaves_implicit_arguments_out(lf: holt.Engine) -> None:
    vector = Term("cons")(s(z), Term("cons")(z, Term("nil")))
    assert [dict(answer) for answer in lf.ask("same V W", V=vector)] == [{"W": vector}]
    assert any(lf.ask("fun F", F=Lambda(s(s(Bound(0))))))
    with pytest.raises(holt.Error, match="LF has no numbers"):
        lf.ask("plus A B C", A=1)


def test_lf_declares_data_as_constants(lf: holt.Engine, engine: holt.Engine) -> None:
    name = "x : type. %solve"
    lf.load_text("tag : type.  tagged : tag -> nat -> type.")
    lf.declare(name, "tag")
    lf.add_facts("tagged", [(Term(name), s(Var("N")))])
    (answer,) = lf.ask("tagged T (s z)", proofs=True)
    assert (answer["T"], answer.proof) == (Term(name), "tagged/1")
    with pytest.raises(holt.Error, match="only LF"):
        engine.declare("d", "tm")

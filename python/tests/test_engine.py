"""Loading, asking, errors and evidence."""
import gc
import itertools
import pickle
import random
from pathlib import Path
from typing import Any

import pytest

import holt


@pytest.mark.parametrize("search", ["tabled", "staged"])
def test_reachability_agrees_with_a_naive_closure_as_facts_are_added(engine: holt.Engine, search: Any) -> None:
    seeded = random.Random(2)
    closure = {(x, y) for x in "abc" for y in "abc"}
    for _ in range(8):
        edges = [(seeded.choice("abcdefghij"), seeded.choice("abcdefghij")) for _ in range(2)]
        engine.add_facts("edge", edges)
        closure.update(edges)
        while more := {(x, z) for x, y in closure for w, z in closure if w == y} - closure:
            closure |= more
        found = [(answer["X"], answer["Y"]) for answer in engine.ask("reach X Y", search=search)]
        assert len(found) == len(closure) and set(found) == closure


def test_answers_are_lazy_and_outlive_their_engine() -> None:
    engine = holt.Engine()
    engine.load_text("pred from i:int, o:int.  from N N.  from N M :- K is N + 1, from K M.")
    answers = engine.ask("from 5 N")
    del engine
    gc.collect()
    assert [answer["N"] for answer in itertools.islice(answers, 3)] == [5, 6, 7]
    assert not answers.complete and 0 < answers.statistics.steps < 20


def test_yes_is_true_and_the_iterator_is_no_condition(engine: holt.Engine) -> None:
    answers = engine.ask('reach "a" "a"')
    with pytest.raises(TypeError, match="any"):
        bool(answers)
    (yes,) = answers
    assert yes and str(yes) == "yes" and answers.complete and list(answers) == []


@pytest.mark.parametrize("close", [
    lambda engine, answers: engine.ask("from 9 N"), lambda engine, answers: engine.load_text(""),
    lambda engine, answers: engine.add_facts("edge", []), lambda engine, answers: engine.certify("true"),
    lambda engine, answers: answers.close()])
def test_a_closed_query_does_not_pass_for_a_finished_one(engine: holt.Engine, close: Any) -> None:
    answers = engine.ask("from 1 N")
    next(answers)
    close(engine, answers)
    for _ in range(2):
        with pytest.raises(holt.Error, match="closed before its end"):
            next(answers)


def test_closing_an_old_query_leaves_the_new_one(engine: holt.Engine) -> None:
    with engine.ask("from 1 N"):
        newer = engine.ask("from 7 N")
    assert next(newer)["N"] == 7


def test_undefined_and_conditional_answers_say_so(engine: holt.Engine) -> None:
    engine.load_text(":tabled pred liar.  liar :- tnot liar.")
    (answer,) = engine.ask("liar", derivations=True)
    assert answer.undefined and not answer and answer.derivation is None
    (answer,) = engine.ask("F c = app c c")
    assert len(answer.constraints) == 1 and "provided" in repr(answer)


def test_an_error_has_its_place_and_leaves_the_engine_usable(engine: holt.Engine) -> None:
    with pytest.raises(holt.Error) as caught:
        engine.load_text('edge "é" "y".\nedge "é" 42.', name="more.elpi")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, str(error.place), error.place.length) == ("type", "more.elpi:2:10", 2)
    assert '\n    edge "é" 42.\n             ^~' in str(error)
    with pytest.raises(holt.Error) as caught:
        engine.ask("reach From To", From=1)
    assert (caught.value.code, str(caught.value.place)) == ("type", "<query>:1:7")
    answers = engine.ask("from 0 N, X is 1 div (1 - N)")
    assert next(answers)["X"] == 1
    with pytest.raises(holt.Error) as caught:
        next(answers)
    assert (caught.value.code, str(caught.value.place)) == ("runtime", "<query>:1:11")
    assert len(list(engine.ask("edge X Y"))) == 3


def test_files_choose_the_language(root: Path, tmp_path: Path) -> None:
    engine = holt.Engine()
    engine.load(root / "examples" / "sequent.elf")
    assert any(engine.ask("proves (p & q => q & p)")) and not any(engine.ask("proves (p => q)"))
    with pytest.raises(holt.Error) as caught:
        engine.load(tmp_path / "missing.elf")
    assert caught.value.code == "file"
    with pytest.raises(ValueError, match="'lf', 'lprolog'"):
        holt.Engine("prolog")  # type: ignore[arg-type]


def test_access_to_files(tmp_path: Path) -> None:
    (tmp_path / "library.elpi").write_text("pred seven o:int.  seven 7.")
    engine = holt.Engine(search_path=[tmp_path])
    engine.load_text("accumulate library.")
    assert [dict(answer) for answer in engine.ask("seven X")] == [{"X": 7}]
    with pytest.raises(holt.Error, match="forbidden"):
        holt.Engine(files=False, search_path=[tmp_path]).load_text("accumulate library.")


def test_a_theorem_that_fails_is_never_silent() -> None:
    text = "nat : type.  z : nat.  p : nat -> type.  %mode p +N.  %worlds () (p _).  %total N (p N)."
    with pytest.warns(holt.ProgramWarning) as warned:
        holt.Engine("lf").load_text(text)
    assert [getattr(each.message, "code") for each in warned] == ["coverage", "unverified"]
    assert {each.filename for each in warned} == {__file__}
    with pytest.warns(holt.ProgramWarning, match="not verified"):
        holt.Engine("lf", metatheory="skip").load_text(text)
    with pytest.raises(holt.Error) as caught:
        holt.Engine("lf", metatheory="refuse").load_text(text)
    assert caught.value.code == "coverage"


def test_printing_goes_to_sys_stdout(engine: holt.Engine, capsys: pytest.CaptureFixture[str]) -> None:
    assert any(engine.ask("print S", S="é"))
    assert capsys.readouterr().out == "é\n"


def test_a_certificate_verifies_only_against_the_same_facts(engine: holt.Engine) -> None:
    certificate = engine.certify("reach From To", From="a", exhaustive=True)
    verified = engine.verify(certificate)
    assert sorted(each.text["To"] for each in verified.answers) == ['"a"', '"b"', '"c"']
    assert all(each.status == "replayed" and each.independent for each in verified.answers)
    assert verified.exhaustive == [holt.Exhaustive('reach From To where From is "a"', 3)]
    engine.add_facts("edge", [("c", "d")])
    for bad in (certificate, certificate[:-1], b""):
        with pytest.raises(holt.Error) as caught:
            engine.verify(bad)
        assert caught.value.code == "certificate"


def test_certificates_of_some_answers_and_beyond_the_checker(engine: holt.Engine) -> None:
    verified = engine.verify(engine.certify("from 1 N", solutions=2))
    assert [each.statement for each in verified.answers] == ["from 1 1", "from 1 2"] and not verified.exhaustive
    with pytest.raises(holt.Error) as caught:
        engine.certify('edge X _, not (edge X "b")', exhaustive=True)
    assert caught.value.code == "unverified"


def test_a_fresh_engine_verifies_lf(root: Path) -> None:
    path = root / "examples" / "sequent.elf"
    engine = holt.Engine()
    engine.load(path)
    p = holt.Term("p")
    (answer,) = holt.Engine().verify(engine.certify("proves F", F=holt.Term("=>")(p, p)), path).answers
    assert (answer.status, answer.statement) == ("proved", "proves (p => p)")

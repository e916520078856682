"""Limits, threads and signals."""
import io
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout

import pytest

import holt

SPIN = 'engine = holt.Engine(); engine.load_text("pred spin. spin :- spin.")'
# Thirteen pigeons, in twelve holes.
PIGEONS = "({}) => ({})".format(
    " & ".join("(" + " | ".join(f"p{i}_{j}" for j in range(12)) + ")" for i in range(13)),
    " | ".join(f"(p{i}_{j} & p{k}_{j})" for j in range(12) for i in range(13) for k in range(i)))
ENDLESS_GRAMMAR = 'pred spin. spin :- spin.  e x --> "x", {spin}.'


@pytest.mark.parametrize("goal, limits, cause", [
    ("spin", holt.Limits(seconds=0.05), "time"),
    ("from 1 N", holt.Limits(seconds=0.05), "time"),
    ("climb 0", holt.Limits(engine_memory_mib=16), "memory"),
    ("climb 0", holt.Limits(memory_mib=1), "memory")])
def test_a_limit_is_never_an_empty_result(engine: holt.Engine, goal: str, limits: holt.Limits, cause: str) -> None:
    engine.limits = limits
    with pytest.raises(holt.LimitError) as caught:
        list(engine.ask(goal))
    assert caught.value.cause == cause
    with pytest.raises(holt.LimitError):
        engine.certify(goal)
    engine.limits = holt.Limits()
    assert len(list(engine.ask('reach "a" X'))) == 3


def test_a_query_that_met_a_limit_keeps_raising(engine: holt.Engine) -> None:
    engine.limits = holt.Limits(seconds=0.5)
    answers = engine.ask("spin")
    for _ in range(2):
        with pytest.raises(holt.LimitError, match="0.5 s"):
            next(answers, None)


def test_proving_and_parsing_have_limits() -> None:
    with pytest.raises(holt.LimitError):
        holt.prove(PIGEONS, limits=holt.Limits(seconds=0.05))
    grammar = holt.Grammar(ENDLESS_GRAMMAR)
    grammar.limits = holt.Limits(seconds=0.05)
    with pytest.raises(holt.LimitError):
        grammar.count("x")


def test_bad_limits_are_refused() -> None:
    for seconds in (-1, float("nan")):
        with pytest.raises(ValueError):
            holt.Limits(seconds=seconds)
    with pytest.raises(ValueError):
        holt.Limits(memory_mib=-1)


class Announcing(io.StringIO):
    def __init__(self) -> None:
        super().__init__()
        self.started = threading.Event()

    def write(self, text: str) -> int:
        self.started.set()
        return len(text)


def test_other_threads_run_during_a_search_and_can_cancel_it(engine: holt.Engine) -> None:
    answers = engine.ask('print "started", spin')
    with redirect_stdout(Announcing()) as output, ThreadPoolExecutor() as pool:
        search = pool.submit(lambda: next(answers))
        output.started.wait()
        try:
            with pytest.raises(holt.Error, match="in progress"):
                engine.ask("true")
            assert any(holt.Engine().ask("true"))
        finally:
            engine.cancel()
        error = search.exception()
    assert isinstance(error, holt.LimitError) and error.cause == "cancelled"
    assert any(engine.ask("true"))


def test_an_early_cancel_ends_one_call(engine: holt.Engine) -> None:
    engine.cancel()
    with pytest.raises(holt.LimitError):
        engine.ask("true")
    assert any(engine.ask("true"))


def test_an_exception_in_output_ends_the_search(engine: holt.Engine) -> None:
    closed = io.StringIO()
    closed.close()
    for goal in ('print "x", spin', 'print "x"'):
        answers = engine.ask(goal)
        with redirect_stdout(closed), pytest.raises(ValueError, match="closed file"):
            next(answers)
        with pytest.raises(holt.LimitError, match="interrupted"):
            next(answers)
        assert any(engine.ask("true"))


@pytest.mark.parametrize("work", [
    'list(engine.ask("spin"))', 'engine.certify("spin")',
    'holt.Engine("lf").load_text("spin : type. again : spin <- spin. %solve _ : spin.")',
    f"holt.prove({PIGEONS!r})", f'holt.Grammar({ENDLESS_GRAMMAR!r}).parse("x")',
], ids=["ask", "certify", "load", "prove", "parse"])
def test_ctrl_c_stops_the_work(work: str) -> None:
    # The line is printed by a thread that waits until the work has used some time, so it is under way.
    script = f"""
import holt, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
{SPIN}
def announce(start=time.process_time()):
    while time.process_time() < start + 0.3: time.sleep(0.01)
    print("working", flush=True)
threading.Thread(target=announce).start()
try: {work}
except KeyboardInterrupt: print("interrupted", any(engine.ask("true")))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout is not None and child.stdout.readline() == "working\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == "interrupted True\n"
        finally:
            child.kill()


def test_python_exits_while_a_daemon_thread_searches() -> None:
    script = f"""
import holt, threading, time
{SPIN}
threading.Thread(target=list, args=[engine.ask("spin")], daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.5)
time.slow = Slow()
time.sleep(0.1)
"""
    run = subprocess.run([sys.executable, "-c", script], stderr=subprocess.PIPE, timeout=120)
    assert (run.returncode, run.stderr) == (0, b"")

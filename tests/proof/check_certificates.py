#!/usr/bin/env python3
"""Runs conformance cases with --certificate --exhaustive, and has `holt verify` account for every answer.

It must also find each complete query exhaustive, unless the run has said what is beyond it.

With --twelf, that program must also accept the proof terms that --proofs prints.
"""
import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

Event = dict[str, Any]
SECONDS = 20


def events_of(command: list[str]) -> tuple[int, list[Event]]:
    run = subprocess.run([*command, "--json", "--timeout", str(SECONDS)], capture_output=True,
                         check=False, stdin=subprocess.DEVNULL)
    return run.returncode, [json.loads(line) for line in run.stdout.splitlines()]


def named(name: str, events: list[Event]) -> list[Event]:
    return [event for event in events if event["event"] == name]


def with_proofs(path: Path, proofs: dict[tuple[Path, int], str]) -> str:
    """A program with the proofs of each query before it, and a bound that makes Twelf skip it."""
    lines = path.read_text(encoding="latin-1").split("\n%.")[0].split("\n")
    if path.suffix == ".cfg":
        names = [line.split("%")[0].strip() for line in lines]
        return "\n".join(with_proofs((path.parent / name).resolve(), proofs) for name in names if name)
    text = "\n".join(proofs.pop((path, number), "") + line for number, line in enumerate(lines, 1))
    return re.sub(r"(%query(tabled)?)\s+[\d*]+\s+[\d*]+", r"\1 0 0", text)


def type_of(term: str, statement: str) -> str:
    """A printed proof leaves its free variables implicit, so its type must too."""
    while (name := re.match(r"\{(_?[A-Z][^:]*:)", statement)) and not term.startswith("[" + name[1]):
        ends = (at + 1 for at, letter in enumerate(statement) if letter == "}")
        end = next(at for at in ends if statement.count("{", 0, at) == statement.count("}", 0, at))
        statement = statement[end:].lstrip()
    return statement


def twelf_fault(twelf: str, path: Path, answers: list[Event], verified: list[Event],
                folder: Path) -> str | None:
    """Defines each proof at the type that `verify` gave it."""
    proofs: dict[tuple[Path, int], str] = defaultdict(str)
    for answer, claim in zip(answers, verified):
        term = answer["proof"]["term"]
        definition = f"%abbrev _ : {type_of(term, claim['statement'])} = {term}.\n"
        # Twelf has no syntax for a shadowed constant.
        if claim["status"] == "proved" and not re.search(r"%[^\s%]+%", definition):
            lines = [*answer["proof"].get("definitions", []), definition]
            proofs[Path(claim["file"]).resolve(), claim["line"]] += "\n".join(lines)
    (folder / "program.elf").write_text(with_proofs(path, proofs), encoding="latin-1")
    if proofs:
        return f"no place for the proofs of {list(proofs)}"
    script = "set chatter 0\nset unsafe true\nloadFile program.elf\n"
    try:
        output = subprocess.run([twelf], input=script, capture_output=True, text=True, check=False,
                                timeout=SECONDS, cwd=folder).stdout
    except subprocess.TimeoutExpired:
        return "Twelf did not finish"
    return None if output.count("%% OK %%") == 4 else "Twelf: " + output.replace("%% OK %%\n", "")


def exhaustive_fault(run: list[Event], exhaustive: list[Event], tally: Counter[str]) -> str | None:
    expected: list[tuple[int, int]] = []
    for event in run:
        if event["event"] == "result" and event["status"] == "complete":
            if event["kind"] != "solve" or event["answers"] > 0:
                expected.append((event["query"], event["answers"]))
        elif event["event"] == "warning" and "no other answers" in event["message"]:
            if "the search reaches" not in event["message"]:
                return f"query {expected[-1][0]}: {event['message']}"
            expected.pop()
            tally["beyond the checker"] += 1
    tally["exhaustive"] += len(exhaustive)
    found = [(claim["query"], claim["answers"]) for claim in exhaustive]
    return None if found == expected else f"complete are {expected}, but exhaustive {found}"


def fault(case: Event, options: argparse.Namespace, tally: Counter[str]) -> str | None:
    path = options.root / case["file"]
    with tempfile.TemporaryDirectory() as folder:
        certificate = f"{folder}/answers.cert"
        flags = [*case.get("flags", []), *options.flag, *(["--proofs"] if options.twelf else [])]
        status, run = events_of([options.holt, "run", str(path), "--certificate", certificate, "--exhaustive",
                                 *flags])
        if status != case.get("exit", 0):
            return f"run: exit {status} {named('error', run)}"
        answers = named("answer", run)
        if status != 0 and not answers:
            return None
        status, events = events_of([options.holt, "verify", certificate, str(path)])
        if status != 0:
            return f"verify: exit {status} {named('error', events)}"
        verified = named("verified", events)
        if [answer["query"] for answer in answers] != [claim["query"] for claim in verified]:
            return f"{len(answers)} answers, but {len(verified)} verified"
        if problem := exhaustive_fault(run, named("exhaustive", events), tally):
            return problem
        for answer, claim in zip(answers, verified):
            tally[claim["status"]] += 1
            tally["checked independently"] += claim["independent"]
            if claim["constraints"] and not answer["constraints"]:
                return f"query {answer['query']}: only conditional, on {claim['constraints']}"
        if options.twelf and path.suffix != ".elpi":
            return twelf_fault(options.twelf, path, answers, verified, Path(folder))
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="+", help="names under conformance/cases")
    parser.add_argument("--holt", required=True)
    parser.add_argument("--root", required=True, type=lambda path: Path(path).resolve(),
                        help="the folder that holds conformance/")
    parser.add_argument("--only", default="", help="only cases whose file name contains this")
    parser.add_argument("--flag", action="append", default=[], help="one more flag for holt run")
    parser.add_argument("--twelf", help="the path of twelf-server")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    failed = 0
    for group in options.groups:
        for line in (options.root / "conformance/cases" / f"{group}.jsonl").read_text().splitlines():
            case = json.loads(line)
            if case["expect"] == "rejected" or options.only not in case["file"]:
                continue
            if problem := fault(case, options, tally):
                failed += 1
                print(f"{case['file']}: {problem[:800]}", flush=True)
    print(f"{dict(tally)}; {failed} cases failed")
    return 1 if failed or not tally else 0


if __name__ == "__main__":
    sys.exit(main())

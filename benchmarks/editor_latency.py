#!/usr/bin/env python3
"""Time `holt lsp` from an edit in the last file of a .cfg to its diagnostics, beside a full check."""
import argparse
import json
import random
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

Json = dict[str, Any]
PAUSE = 0.15  # Seconds between keystrokes.


class Editor:
    """A client with one open file."""

    def __init__(self, holt: str, path: Path) -> None:
        self.server = subprocess.Popen([holt, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri = path.as_uri()
        self.version = 0
        self.send("initialize", {"capabilities": {}}, id=1)
        self.send("textDocument/didOpen", {"textDocument": {"uri": self.uri, "version": 0, "text": path.read_text()}})
        self.diagnostics()

    def send(self, method: str, params: Json, **more: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def diagnostics(self) -> list[Json]:
        assert self.server.stdout
        while True:
            size = int(self.server.stdout.readline().split(b":")[1])
            params = json.loads(self.server.stdout.read(size + 2)).get("params", {})
            if params.get("uri") == self.uri and params.get("version") == self.version:
                return list(params["diagnostics"])

    def edit(self, line: int, removed: int, text: str) -> tuple[float, list[Json]]:
        """Changes the start of a line, after a typist's pause. Gives the seconds until the diagnostics, and those."""
        time.sleep(PAUSE)
        self.version += 1
        span = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": removed}}
        start = time.perf_counter()
        self.send("textDocument/didChange", {"textDocument": {"uri": self.uri, "version": self.version},
                                             "contentChanges": [{"range": span, "text": text}]})
        found = self.diagnostics()
        return time.perf_counter() - start, found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cfg", type=Path)
    parser.add_argument("--holt", default="build/holt")
    parser.add_argument("--rounds", type=int, default=20)
    options = parser.parse_args()
    names = [line.split()[0] for line in options.cfg.read_text().splitlines() if line.strip()]
    last = (options.cfg.parent / [name for name in names if not name.startswith("%")][-1]).resolve()
    lines = last.read_text().splitlines()
    premises = [number for number, line in enumerate(lines) if line.lstrip().startswith("<-")]

    editor = Editor(options.holt, last)
    times: dict[str, list[float]] = {"full check": [], "first line": [], "any premise": []}
    for line in random.Random(1).choices(premises, k=options.rounds):
        time.sleep(PAUSE)
        start = time.perf_counter()
        subprocess.run([options.holt, "check", options.cfg], check=True, stderr=subprocess.DEVNULL)
        times["full check"].append(time.perf_counter() - start)
        for name, where in ("first line", 0), ("any premise", line):
            broken, errors = editor.edit(where, 0, "oops ")
            mended, none = editor.edit(where, len("oops "), "")
            assert errors and not none
            times[name] += [broken, mended]
    full = statistics.median(times["full check"])
    for name, seconds in times.items():
        median = statistics.median(seconds)
        print(f"{name:12} median {median * 1000:6.1f} ms ({median / full:.3f}), least {min(seconds) * 1000:6.1f} ms")
    editor.server.terminate()


if __name__ == "__main__":
    main()

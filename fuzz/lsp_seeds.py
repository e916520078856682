#!/usr/bin/env python3
"""lsp_seeds.py FOLDER FILE...: writes a short editing session for each file, one message a line."""
import json
import sys
from pathlib import Path
from typing import Any


def session(file: Path) -> list[tuple[str, dict[str, Any]]]:
    lines = [line for line in file.read_text().splitlines() if line and not line.startswith("% ")][:40]
    uri = "file:///nonexistent/holt/fuzz/documents/" + file.name
    document: dict[str, Any] = {"textDocument": {"uri": uri, "version": 2}}
    position = {"line": len(lines) // 2, "character": 2}
    span = {"start": position, "end": {**position, "character": 9}}
    return [
        ("textDocument/didOpen", {"textDocument": {"uri": uri, "version": 1, "text": "\n".join(lines)}}),
        ("textDocument/didChange", {**document, "contentChanges": [{"range": span, "text": "é😀 ("}]}),
        *((f"textDocument/{name}", {**document, "position": position})
          for name in ("hover", "definition", "references", "completion", "documentSymbol")),
        ("textDocument/codeAction", {**document, "range": span}),
        ("workspace/symbol", {"query": "e"}),
        ("workspace/executeCommand", {"command": "holt.run", "arguments": [uri, "main"]}),
        ("workspace/executeCommand", {"command": "holt.run", "arguments": [uri, position]}),
        ("$/cancelRequest", {"id": 3}),
        ("textDocument/didSave", document),
    ]


def main() -> None:
    for name in sys.argv[2:]:
        with Path(sys.argv[1], Path(name).name).open("w") as seed:
            for number, (method, params) in enumerate(session(Path(name))):
                message: dict[str, Any] = {"method": method, "params": params}
                if "/did" not in method and "$" not in method:
                    message["id"] = number
                print(json.dumps(message), file=seed)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Check that no include runs upward, and that the command line uses only the public API."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC = ROOT / "api" / "include"
# Text and file helpers that know nothing of the engine.
CLI_HELPERS = {f"support/{name}.h" for name in ("escape", "file", "memory_cap", "suggest", "utf8")}


def layers() -> list[str]:
    """The folders, bottom first."""
    found = re.search(r"set\(HOLT_LAYERS ([^)]*)\)", (ROOT / "CMakeLists.txt").read_text())
    return found[1].split() if found else []


def fault(path: Path, header: str, order: list[str]) -> str | None:
    layer = path.relative_to(ROOT).parts[0]
    folder = header.split("/")[0]
    if PUBLIC in path.parents:
        return None if folder == "holt" else "a public header includes only public headers"
    if layer == "cli":
        allowed = folder in ("cli", "holt") or header in CLI_HELPERS or folder == "absl"
        return None if allowed else "the command line uses only the public API"
    if {layer, folder} == {"lf", "lprolog"}:
        return "the front ends do not know each other"
    target = "api" if folder == "holt" else folder
    if target == "absl" or (target in order and order.index(target) <= order.index(layer)):
        return None
    return f"{target}/ is not below {layer}/"


def main() -> int:
    order = layers()
    sources = [path for layer in order for path in sorted((ROOT / layer).rglob("*")) if path.suffix in (".h", ".cc")]
    faults = [
        f"{path.relative_to(ROOT)}: {header}: {problem}"
        for path in sources
        for header in re.findall(r'^#include "([^"]+)"', path.read_text(), re.MULTILINE)
        if (problem := fault(path, header, order))
    ]
    print("\n".join(faults) or f"the includes of {len(sources)} files run downward")
    return 1 if faults or not sources else 0


if __name__ == "__main__":
    sys.exit(main())

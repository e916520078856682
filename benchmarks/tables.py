"""Markdown tables, and their places in docs/performance.md."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"

Table = list[list[str]]  # The first row is the heading.


def figure(value: float) -> str:
    """Three significant digits at most, with no exponent."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.3g}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds * 1e9)} ns"


def publish(name: str, table: Table, update: bool) -> None:
    """Prints the table. With `update`, also puts it after the page's `<!-- name -->` line."""
    rule = ["---"] + ["--:"] * (len(table[0]) - 1)
    text = "".join(f"| {' | '.join(row)} |\n" for row in [table[0], rule, *table[1:]])
    print(text, flush=True)
    if not update:
        return
    mark = f"<!-- {name} -->\n\n"
    page, count = re.subn(mark + r"(\|.*\n)*", mark + text, PAGE.read_text(encoding="utf-8"))
    if count != 1:
        sys.exit(f"{PAGE} has no place for the table '{name}'")
    PAGE.write_text(page, encoding="utf-8")

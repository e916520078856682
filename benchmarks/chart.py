"""Draws holt's time beside a peer's, as SVG on a logarithmic axis."""
import math
from dataclasses import dataclass
from html import escape

from tables import duration, figure

HOLT_COLOUR = "#1b7837"
PEER_COLOURS = {"twelf": "#762a83", "swipl": "#b35806", "elpi": "#2166ac",
                "xsb": "#b2182b", "gringo": "#01665e", "gplc": "#4d4d4d"}
LEFT, RIGHT, TOP, ROW = 170, 700, 58, 28


@dataclass(frozen=True)
class Comparison:
    name: str
    peer: str
    holt_seconds: float
    peer_seconds: float
    peer_finished: bool  # If not, its time is a lower bound.

    def ratio(self) -> str:
        return ("" if self.peer_finished else "over ") + figure(self.peer_seconds / self.holt_seconds)


def text(x: float, y: float, words: str, anchor: str = "start", colour: str = "#222") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="6" fill="{colour}"/>'


def draw(rows: list[Comparison]) -> str:
    times = [seconds for row in rows for seconds in (row.holt_seconds, row.peer_seconds)]
    low, high = math.floor(math.log10(min(times))), math.floor(math.log10(max(times))) + 1
    bottom = TOP + ROW * len(rows)

    def place(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(seconds) - low) / (high - low)

    parts = [text(12, 24, "Time to the last output; further left is faster"),
             text(RIGHT + 110, TOP - 8, "peer / holt", "end")]
    legend = {"holt": HOLT_COLOUR} | {row.peer: PEER_COLOURS[row.peer] for row in rows}
    for i, (name, colour) in enumerate(legend.items()):
        parts += [dot(370 + 75 * i, 20, colour), text(381 + 75 * i, 24, name)]
    for power in range(low, high + 1):
        x = place(10.0**power)
        parts += [f'<path d="M{x:.0f} {TOP - 6}V{bottom}" stroke="#ddd"/>',
                  text(x, bottom + 18, duration(10.0**power), "middle", "#555")]
    for i, row in enumerate(rows):
        y = TOP + ROW * (i + 0.5)
        ours, theirs = place(row.holt_seconds), place(row.peer_seconds)
        parts += [text(LEFT - 14, y + 4, row.name, "end"),
                  f'<path d="M{ours:.0f} {y:.0f}H{theirs:.0f}" stroke="#999" stroke-width="2"/>',
                  dot(ours, y, HOLT_COLOUR), dot(theirs, y, PEER_COLOURS[row.peer]),
                  text(RIGHT + 110, y + 4, row.ratio(), "end")]
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{RIGHT + 125}" height="{bottom + 32}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])

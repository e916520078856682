"""Graphs that show themselves in a notebook."""
import shutil
import subprocess
from dataclasses import dataclass


class Drawable:
    """A notebook shows the graph if Graphviz is installed, and otherwise the text."""

    @property
    def dot(self) -> str:
        """The graph, in Graphviz's language."""
        raise NotImplementedError

    def svg(self) -> str:
        """Runs Graphviz's `dot`."""
        source = self.dot.encode(errors="replace")
        drawn = subprocess.run(["dot", "-Tsvg"], input=source, stdout=subprocess.PIPE, check=True).stdout.decode()
        return drawn[drawn.index("<svg"):]

    def _repr_svg_(self) -> str | None:
        return self.svg() if shutil.which("dot") else None


@dataclass(frozen=True, repr=False)
class Drawing(Drawable):
    """A derivation, or a forest of parses."""
    _text: str
    _dot: str

    @property
    def dot(self) -> str:
        return self._dot

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

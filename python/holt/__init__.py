"""Tabled higher-order logic programming in LF and λProlog, a prover for propositions, and a parser."""
from . import _native
from ._answers import Answer, Answers, Exhaustive, Verification, VerifiedAnswer
from ._drawing import Drawing
from ._engine import Engine
from ._errors import Error, LimitError, Note, ParseError, Place, ProgramWarning
from ._limits import Limits, Statistics
from ._parse import Ambiguity, Grammar, Parses, parse
from ._prove import Countermodel, Verdict, World, prove, prove_file
from ._terms import Bound, Data, Lambda, Term, Value, Var

__version__ = _native.VERSION
__all__ = [
    "Ambiguity", "Answer", "Answers", "Bound", "Countermodel", "Data", "Drawing", "Engine", "Error", "Exhaustive",
    "Grammar", "Lambda", "LimitError", "Limits", "Note", "ParseError", "Parses", "Place", "ProgramWarning",
    "Statistics", "Term", "Value", "Var", "Verdict", "Verification", "VerifiedAnswer", "World", "parse", "prove",
    "prove_file",
]

# So that tracebacks show the public names.
for _class in (Error, LimitError, ParseError, ProgramWarning):
    _class.__module__ = __name__

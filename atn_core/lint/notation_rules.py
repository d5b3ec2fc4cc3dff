"""Registers the rules that front ends bring."""

from collections.abc import Iterator

from atn_core.frontends.front_end import FrontEnd
from atn_core.frontends.registry import FRONT_ENDS, front_end_of
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.pieces import survey
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


def _register(front_end: FrontEnd, name: str) -> None:
    def check(grammar: Grammar) -> Iterator[Finding]:
        if front_end_of(grammar.dialect) is front_end and survey(grammar).is_sound:
            for span, message, title, edits in front_end.rules[name](grammar):
                yield Finding(span, message, (Fix(title, edits, is_safe=True),) if edits else ())

    check.__doc__ = front_end.rules[name].__doc__
    rule(name, Severity.WARNING)(check)


for _front_end in FRONT_ENDS:
    for _name in _front_end.rules:
        _register(_front_end, _name)

from collections.abc import Iterator

from atn_core.analysis.destinations import looks_like_arc
from atn_core.base.spelling import closest, did_you_mean
from atn_core.lexicon.formats import feature_name
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import respell
from atn_core.lint.per_piece import each_piece
from atn_core.lint.pieces import Piece, survey
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import MOVES
from atn_core.lisp.operator import Role, count_message
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Code, Grammar
from atn_core.model.uses import Kind, Use

_CALL = Kind.CALL


@rule("wrong-argument-count", Severity.ERROR)
def wrong_argument_count(grammar: Grammar) -> Iterator[Finding]:
    """A call has more or fewer arguments than its function takes, so it stops on an error.

    This covers the built-in operators and the functions that the grammar defines. A misplaced
    parenthesis is the usual cause.

    Bad:

    ```lisp
    (s (cat n t (setr head) (to s/end)))
    (s/end (pop (getr head) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (getr head) t))
    ```
    """
    yield from problems(grammar, "wrong-argument-count")
    yield from _wrong_calls(grammar)


@each_piece
def _wrong_calls(piece: Piece, grammar: Grammar) -> Iterator[Finding]:
    functions = grammar.functions
    for use in piece.uses:
        if use.kind is not _CALL:
            continue
        given, operator = len(use.node.items) - 1, use.operator
        if use.name in functions:
            (least, most), usage = _counts(functions[use.name], grammar), ""
        elif operator is None or given == operator.minimum or operator.accepts(given):
            continue
        else:
            least, most, usage = operator.minimum, operator.maximum, f": {operator.signature}"
        if least <= given <= (given if most is None else most) or use.node.tail:
            continue
        is_in_notation = use.under is not None and use.under not in functions
        if is_in_notation or use in piece.enclosing or _is_unseen(use, grammar):
            continue
        message = count_message(str(use.name), least, most, given) + usage
        if looks_like_arc(use.node, grammar):
            message = f"this {use.name} arc stands inside another arc; is a ) missing before it?"
        elif use.name not in functions and (meant := _meant(use, grammar)):
            fixes = respell([use.span], meant)
            yield Finding(use.node.span, message + did_you_mean(meant), fixes, None, use.node.span)
            continue
        yield Finding(use.node.span, message)


def _meant(use: Use, grammar: Grammar) -> list[Value]:
    """An operator spelt nearly as this Lisp function is, that takes just the name it is given."""
    operators, arguments = grammar.dialect.operators, use.node.items[1:]
    name = arguments[0].unquoted.symbol if arguments else None
    if name is None or str(use.name) in operators:
        return []
    is_feature = feature_name(name) in grammar.lexicon.features()
    is_register = name in survey(grammar).names(Kind.SET, Kind.UPDATE, Kind.SEND, Kind.LIFT)
    role = Role.FEATURE if is_feature else Role.READ if is_register else None
    fitting = [n for n, o in operators.items() if o.role(0) is role and o.accepts(len(arguments))]
    return [sym(each) for each in closest(str(use.name), fitting)]


def _is_unseen(use: Use, grammar: Grammar) -> bool:
    """A system with helpers of its own has its own versions of ours, and its Lisp is lax."""
    operator = grammar.dialect.operator(use.name)
    is_always_fixed = operator and (operator.takes(Role.SET) or operator.control in MOVES)
    return grammar.has_outside_helpers and not is_always_fixed


def _counts(code: Code, grammar: Grammar) -> tuple[int, int | None]:
    """The fewest and the most arguments that a definition takes."""
    parameters = code.node.items[2]
    definer = grammar.dialect.operator(code.node.head)
    has_parameters = definer and definer.takes(Role.PARAMETERS)
    if code.node.items[1].is_list or parameters.symbol or not has_parameters:
        return 0, None
    names = [str(item.symbol or "") for item in parameters.items]
    marks = [index for index, name in enumerate(names) if name.startswith("&")]
    if any(names[index] in ("&WHOLE", "&ENVIRONMENT") for index in marks):
        return 0, None
    least = marks[0] if marks else len(names)
    if parameters.tail or any(names[index] not in ("&OPTIONAL", "&AUX") for index in marks):
        return least, None
    end = names.index("&AUX") if "&AUX" in names else len(names)
    return least, end - ("&OPTIONAL" in names)

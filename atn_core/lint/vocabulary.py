"""Whether a category or feature that the lexicon lacks is really missing."""

from atn_core.analysis.destinations import symbols_in
from atn_core.lint.pieces import survey
from atn_core.lint.quoted_names import quoted_functions
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.values import QUOTE, Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind, Use


def unknown_to_lexicon(kind: Kind, names: set[Value], grammar: Grammar) -> dict[Value, list[Use]]:
    """The uses of each of `names`, less any that a faulty entry or some code may define."""
    surveyed = survey(grammar)
    is_whole = grammar.has_all_lexicons and surveyed.is_complete and not grammar.lexicon.is_empty
    if not names or not is_whole or not grammar.lexicon.is_listed:
        return {}
    faulty = {fault.node.block for d in grammar.lexicon_documents for fault in d.faults}
    if not all(block.node for block in faulty):
        return {}
    unread = [block.node for block in faulty if block.node]
    unread += [fault.node for dictionary in grammar.dictionaries for fault in dictionary.faults]
    for call in surveyed.uses(Kind.CALL, surveyed.having(Logic.DEFINES_WORDS, surveyed.called)):
        is_evaluated = not (call.operator and call.operator.special)
        if is_evaluated and call.node.items[-1].head is not QUOTE:
            return {}
        unread.append(call.node)
    if not grammar.lexicon.keeps_case:  # a property is an entry too
        putting = surveyed.having(Logic.PUTS_PROPERTY, surveyed.called)
        unread += [call.node for call in surveyed.uses(Kind.CALL, putting)]
    passed = surveyed.names(Kind.FUNCTION).union(use.name for use in quoted_functions(grammar))
    if surveyed.having(Logic.DEFINES_WORDS, passed):
        return {}
    names = names - surveyed.defined_out_of_sight(
        surveyed.having(Logic.DEFINES_WORDS, surveyed.hidden)
    )
    places: dict[Value, list[Use]] = {}
    for use in surveyed.uses(kind, names.difference(*map(symbols_in, unread))):
        if not any(call.name in grammar.functions for call in surveyed.calls_around(use)):
            places.setdefault(use.name, []).append(use)
    return places

"""Whether a category or feature that the lexicon lacks is really missing."""

from atn_core.lint.survey import survey, symbols_in
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind, Use

_DEFINERS = set(map(sym, ["DEFINWORD", "DEFINEWORD", "LOADDICT", "DEFW", "DW"]))


def unknown_to_lexicon(kind: Kind, names: set[Value], grammar: Grammar) -> dict[Value, list[Use]]:
    """The uses of each of `names`, less any that a faulty entry or some code may define."""
    surveyed = survey(grammar)
    is_whole = grammar.has_all_lexicons and surveyed.is_complete and not grammar.lexicon.is_empty
    if not names or not is_whole:
        return {}
    faulty = {fault.node.block for d in grammar.lexicon_documents for fault in d.faults}
    if not all(block.node for block in faulty):
        return {}
    unread = [block.node for block in faulty if block.node]
    unread += [fault.node for dictionary in grammar.dictionaries for fault in dictionary.faults]
    for call in surveyed.uses(Kind.CALL, _DEFINERS & surveyed.called):
        if call.node.items[-1].unquoted is call.node.items[-1] and call.name.name not in (
            "DEFW",
            "DW",
        ):
            return {}
        unread.append(call.node)
    places: dict[Value, list[Use]] = {}
    for use in surveyed.uses(kind, names.difference(*map(symbols_in, unread))):
        if not any(call.name in grammar.functions for call in surveyed.calls_around(use)):
            places.setdefault(use.name, []).append(use)
    return places

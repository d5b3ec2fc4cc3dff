"""Finds a state by the name that a person types."""

from atn_core.base.errors import AtnError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar, State
from atn_core.syntax.atoms import fold, read_number


def state_named(name: str) -> Value:
    """The state name that Lisp would read `name` as."""
    number = read_number(name) if name.isdecimal() and len(name) < 20 else None
    return sym(fold(name)) if number is None else number


def state_meant(grammar: Grammar, name: str) -> State | None:
    """The state of this name, or the entry of the network. `np` may be `#NP`, `NP:` or `NP/`."""
    known = _by_name(grammar)
    # States that were exported from a lowered network keep its customary mark.
    marked = [(grammar.dialect.network_mark or "#") + name, f"{name}:", f"{name}/"]
    spellings = (name, str(state_named(name)), *map(fold, marked))
    return next((known[each] for each in spellings if each in known), None)


def state_hint(grammar: Grammar, name: str) -> str:
    """The end of a message about a name that means no state."""
    written = (each for each, state in _by_name(grammar).items() if not state.is_synthetic)
    return did_you_mean(closest(name, written))


def find_state(grammar: Grammar, name: str) -> Value:
    """The name of the state meant. Raises AtnError unless somebody wrote it."""
    state = state_meant(grammar, name)
    if state is None or state.is_synthetic:
        hint = state_hint(grammar, name)
        raise AtnError(f"{grammar.path} has no network or state named {state_named(name)}{hint}")
    return state.name


def _by_name(grammar: Grammar) -> dict[str, State]:
    known: dict[str, State] = grammar.memo.setdefault(_by_name, {})
    if not known:
        states = grammar.states
        known |= {str(n.name.value): states[n.states[0].name] for n in grammar.networks if n.states}
        known |= {str(name): state for name, state in states.items()}
    return known

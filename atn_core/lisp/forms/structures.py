"""DEFSTRUCT. What it defines are ordinary Lisp functions, over three primitives."""

from collections.abc import Iterator, Sequence

from atn_core.base.errors import LispError
from atn_core.lisp.arguments import as_name, checked, needs, reserve_text
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import ConditionError, Structure
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.places import setter_name, stores
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import (
    Cons,
    Symbol,
    Value,
    cons,
    elements,
    lisp_call,
    make_list,
    one_or_many,
    quoted,
    sym,
)

_OBJECT, _VALUE, _TYPE = Symbol("OBJECT"), Symbol("VALUE"), sym(":TYPE")
_KEY, _OPTIONAL = sym("&KEY"), sym("&OPTIONAL")


class _Definition:
    """The arguments of a DEFSTRUCT, taken apart."""

    def __init__(self, forms: Sequence[Value]) -> None:
        name, *options = one_or_many(forms[0]) or [None]
        self.name = as_name(name)
        self.options = [one_or_many(option) for option in options if option is not None]
        self.slots = _slots(forms[1:])

    def given(self, option: str) -> list[list[Value]]:
        """The arguments of each use of an option."""
        return [each[1:] for each in self.options if each[0] is sym(option)]

    def named(self, option: str, default: str) -> list[list[Value]]:
        """The same, for an option that names a function, or is NIL for none."""
        uses = [each or [sym(default)] for each in self.given(option) or [[]]]
        return [[as_name(each[0]), *each[1:]] for each in uses if each[0] is not None]

    def functions(self, slots: dict[Symbol, Value]) -> Iterator[tuple[Symbol, Value, Value]]:
        """The name, parameters and body of each function."""
        name, one = self.name, make_list([_OBJECT])
        is_list = bool(self.given(":TYPE"))
        prefix = f"{name}-"
        for option in self.given(":CONC-NAME"):
            prefix = "".join(str(each) for each in option[:1] if isinstance(each, str | Symbol))
        header = [quoted(name)] if not is_list or self.given(":NAMED") else []
        for index, slot in enumerate(slots, len(header)):
            place = lisp_call("STRUCTURE-SLOT", _OBJECT, quoted(name), quoted(slot))
            place = lisp_call("ELT", _OBJECT, index) if is_list else place
            accessor = sym(prefix + slot.name)
            yield accessor, one, place
            yield setter_name(accessor), cons(_VALUE, one), lisp_call("SETF", place, _VALUE)
        maker = "MAKE-STRUCTURE"
        if is_list:
            maker = "LIST" if self.given(":TYPE")[0] == [sym("LIST")] else "VECTOR"
        for constructor, *written in self.named(":CONSTRUCTOR", f"MAKE-{name}"):
            parameters, values = _constructor(slots, written)
            yield constructor, parameters, lisp_call(maker, *header, *values)
        for copier, *_ in self.named(":COPIER", f"COPY-{name}"):
            yield copier, one, lisp_call("COPY-SEQ" if is_list else "COPY-STRUCTURE", _OBJECT)
        test = lisp_call("TYPEP", _OBJECT, quoted(name))
        if is_list:
            test = lisp_call(
                "IGNORE-ERRORS", lisp_call("EQ", lisp_call("ELT", _OBJECT, 0), quoted(name))
            )
        for predicate, *_ in self.named(":PREDICATE", f"{name}-P") if header else ():
            yield predicate, one, test


def _slots(forms: Sequence[Value]) -> dict[Symbol, Value]:
    written = [[*one_or_many(form), None, None] for form in forms if not isinstance(form, str)]
    return {as_name(each[0]): each[1] for each in written}


def _constructor(slots: dict[Symbol, Value], written: list[Value]) -> tuple[Value, list[Value]]:
    """A constructor's lambda list, and a form for the value of each slot."""
    if not written:
        # Fresh names, so that a slot named like a special variable does not bind it.
        names = {slot: Symbol(slot.name) for slot in slots}
        keys = [make_list([names[slot], default]) for slot, default in slots.items()]
        return make_list([_KEY, *keys]), [*names.values()]
    parameters, has_defaults = [], False
    for item in elements(written[0]):
        if type(item) is Symbol and item.name.startswith("&"):
            has_defaults = item in (_KEY, _OPTIONAL)
        parameters.append(
            make_list([item, slots[item]]) if has_defaults and item in slots else item
        )
    bound = {item.car if type(item) is Cons else item for item in parameters}
    return make_list(parameters), [slot if slot in bound else slots[slot] for slot in slots]


def structure_functions(forms: Sequence[Value], inherited: Sequence[Symbol] = ()) -> list[Symbol]:
    """The functions that DEFSTRUCT would define, given its arguments. Nothing is run."""
    try:
        definition = _Definition(forms or [None])
        return [
            name for name, _, _ in definition.functions(dict.fromkeys(inherited) | definition.slots)
        ]
    except LispError:
        return []


@LISP.special("defstruct", "name:new_structure slots:datum...", Effect.PERSISTS | Effect.DEFINES)
def defstruct(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a record type, with MAKE-name, name-P, COPY-name and name-slot for each slot."""
    definition = _Definition(forms)
    types, slots = [definition.name], definition.slots
    for included in definition.given(":INCLUDE"):
        above, inherited = _structure(lisp, included[0] if included else None)
        types, slots = [definition.name, *above], inherited | _slots(included[1:]) | slots
    lisp.budget.spend((10 + len(definition.options)) * (len(slots) + len(types)))
    lisp.structures[definition.name] = (types, slots)
    for name, parameters, body in definition.functions(slots):
        reserve_text(lisp, len(name.name))
        lisp.functions[name] = Closure(name, parameters, [body], scope)
    return definition.name


def _structure(lisp: Lisp, name: Value) -> tuple[list[Symbol], dict[Symbol, Value]]:
    if name not in lisp.structures:
        raise needs("the name of a structure", name)
    return lisp.structures[name]


@LISP.function("make-structure")
def make_structure(lisp: Lisp, name: Value, *values: Value) -> Value:
    """A structure of the named type, with the values in its slots. Constructors call this."""
    types, slots = _structure(lisp, name)
    lisp.budget.spend(1 + len(slots))
    return Structure(types, dict.fromkeys(slots) | dict(zip(slots, values, strict=False)))


def _slots_of(structure: Value, name: Value, slot: Value) -> dict[Symbol, Value]:
    if (
        type(structure) is not Structure
        or name not in structure.types
        or slot not in structure.slots
    ):
        problem = f"the slot {brief(slot)} needs a {brief(name)}, not {brief(structure)}"
        raise ConditionError("TYPE-ERROR", problem)
    return structure.slots


@LISP.function("structure-slot")
def structure_slot(lisp: Lisp, structure: Value, name: Value, slot: Value) -> Value:
    """What a slot holds, in a structure of the named type. Accessors call this."""
    return _slots_of(structure, name, slot)[slot]


@stores("structure-slot")
def _store_slot(lisp: Lisp, value: Value, structure: Value, name: Value, slot: Value) -> Value:
    _slots_of(structure, name, slot)[slot] = value


@LISP.function("copy-structure")
def copy_structure(lisp: Lisp, structure: Value) -> Value:
    """A new structure with the same values in its slots."""
    slots = checked(structure, Structure, "a structure").slots
    lisp.budget.spend(1 + len(slots))
    return Structure(structure.types, dict(slots))

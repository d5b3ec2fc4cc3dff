"""What holds of every operator: it is documented, declared truly, and fails only in Lisp's way."""

import contextlib
import random
from fractions import Fraction

import pytest

from atn_core.base.errors import LimitError, LispError
from atn_core.lisp.library import LISP
from atn_core.lisp.maclisp import MACLISP
from atn_core.lisp.operator import Effect, Role
from atn_core.lisp.places import STORES
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Char, Cons, Opaque, Symbol, Text, cons, sym
from tests.lisp.lisp_support import forms_of, new_lisp, value_of

OPERATORS = [*LISP.values(), *MACLISP.values()]
DATA = forms_of(r"""
    nil t a x 0 1 2 -1 1/2 -2.5 0.0 1e308 100000000000000000000000 "" "ab" "~A~{~A~}" "12" #\a #\ß
    :test :key :count :end list string vector car (a) (a b c) (2 1) (a . b) ((a . 1) (b . 2))
    ((x 1)) (x) ((x)) 'a (&key) (&optional (x)) (nil) ((nil)) (or) (integer a) (setf a) (:a 1)
    (a (:include)) (a (:constructor b c)) (a (:type)) for in collect = into with from fexpr macro
    (unquote) (function car) (declare (special x)) (satisfies) (lambda (x) x) (lambda (x y) x)
""")
OBJECTS = forms_of("""
    (vector 2 1) (make-hash-table) #'car #'list (make-array '(2 2)) (make-string-output-stream)
    (nth-value 1 (ignore-errors (car 1))) (expt 10 3000) (progn (defstruct p a) (make-p))
    (copy-seq "ba") (make-array 3 :fill-pointer 1)
    (make-array 2 :element-type 'character :fill-pointer 1)
""")
VALUE_TYPES = (type(None), int, float, Fraction, str, Text, Cons, Symbol, Char)


def fresh(value):
    return cons(fresh(value.car), fresh(value.cdr)) if type(value) is Cons else value


def random_calls(operator, times):
    """(lisp, arguments, keywords), in numbers that the operator accepts."""
    source = random.Random(operator.name)
    extra = 4 if operator.maximum is None and not operator.keywords else 0
    for _ in range(times):
        lisp = new_lisp(steps=1000)
        lisp.globals[sym("X")] = forms_of("(1 2)")[0] if operator.special else None

        def pick(lisp=lisp):
            is_object = source.random() < 0.12
            return (
                lisp.evaluate(source.choice(OBJECTS)) if is_object else fresh(source.choice(DATA))
            )

        count = source.randint(operator.minimum, len(operator.parameters) + extra)
        arguments = [pick() for _ in range(count)]
        keys = {key: pick() for key in operator.keywords if source.random() < 0.2}
        if not operator.claims or operator.claims(arguments, lambda name: False, {}):
            yield lisp, arguments, keys


def attempt(operator, lisp, arguments, keys):
    with contextlib.suppress(LispError, LimitError):
        if operator.special:
            return operator.run(lisp, arguments, None)
        return operator.run(lisp, *arguments, **keys)


def test_random_arguments_give_a_lisp_value_or_a_lisp_error():
    for operator in OPERATORS:
        for call in random_calls(operator, 200 if operator.special else 60):
            value = attempt(operator, *call)
            assert type(value) in VALUE_TYPES or isinstance(value, Opaque), operator.name


def test_functions_have_no_effects_that_they_do_not_declare():
    for operator in (each for each in OPERATORS if not each.special):
        for lisp, arguments, keys in random_calls(operator, 40):

            def state(lisp=lisp, arguments=arguments):
                tables = (lisp.globals, lisp.property_lists, lisp.functions)
                return [*map(brief, arguments), *map(dict, tables), lisp.symbols_made, lisp.random]

            before, calls = state(), []
            call = lisp.call
            lisp.call = lambda *given, calls=calls, call=call: calls.append(given) or call(*given)
            attempt(operator, lisp, arguments, keys)
            if any(function in [*arguments, *keys.values()] for function, _ in calls):
                assert Effect.CALLS in operator.effects, operator.name
            elif Effect.CALLS not in operator.effects or operator.keywords:
                assert Effect.PRINTS in operator.effects or not lisp.output, operator.name
                may_change = operator.effects & (Effect.PERSISTS | Effect.PRINTS)
                assert may_change or state() == before, operator.name


def test_what_takes_a_place_persists():
    for operator in OPERATORS:
        if {Role.PLACE, Role.ASSIGNMENTS} & {each.role for each in operator.parameters}:
            assert Effect.PERSISTS in operator.effects, operator.name


def test_what_takes_a_function_calls():
    for operator in OPERATORS:
        names = {each.name for each in operator.parameters if each.role is Role.VALUE}
        assert not names & {"function", "predicate"}, f"{operator.name} should say Called"
        takes = operator.takes(Role.CALLED) or {"key", "test_not"} & {*operator.keywords}
        assert not takes or Effect.CALLS in operator.effects, operator.name


def test_every_operator_has_a_short_description():
    for operator in OPERATORS:
        assert operator.doc.endswith((".", "`")), operator.name
        assert len(operator.doc) < 200, operator.name


def test_every_place_has_an_accessor():
    assert STORES.keys() <= LISP.keys()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(car 'dog)", "CAR needs a list, not DOG"),
        ("(first 'dog)", "FIRST needs a list, not DOG"),
        ("(plus 1 nil)", "PLUS needs a number, not NIL"),
        ("(nth 1 '(a . b))", "NTH needs a list, not B"),
        ("(mapcar #'1+ '(1 x))", "1+ needs a number, not X"),
        ("(let ((n 'x)) (incf n))", "INCF needs a number, not X"),
        ("(cons 1)", "CONS takes 2 arguments, not 1"),
        ("(defun f (a &optional b)) (f)", "F takes 1 to 2 arguments, not 0"),
        ('(subseq "abc" 2 9)', "SUBSEQ: 2 to 9 is not a range within a length of 3"),
        ("(mod 1 0)", "MOD: 1 cannot be divided by zero"),
        ("(member 1 nil :tst 1)", "MEMBER has no keyword :TST; it takes :TEST, :TEST-NOT, :KEY"),
        ("(revrse nil)", "no function named REVRSE; did you mean REVERSE?"),
        ("(funcall 'if 1 2)", "IF is a special form, not a function"),
        ("(aref #(1 2) 0)", "the variable # has no value; for a vector, write (vector …)"),
        ('(error "no ~A here~%" \'verb)', "no VERB here"),
        ("(error '|bad word:| 'dog)", "bad word: DOG"),
    ],
)
def test_an_error_names_the_operator_and_the_value(text, message):
    with pytest.raises(LispError) as raised:
        value_of(text)
    assert raised.value.message.startswith(message)


@pytest.mark.parametrize(
    "form", ["(sqrt -4)", '(format nil "~E" 1.0)', '(with-output-to-string (s (copy-seq "")))']
)
@pytest.mark.parametrize("guard", ["(ignore-errors {})", "(errset {})", "(handler-case {} (t ()))"])
def test_no_handler_hides_that_a_value_cannot_be_given(guard, form):
    with pytest.raises(LispError, match="is not available here"):
        value_of(guard.format(form))


def test_an_operator_that_is_run_directly_names_itself():
    with pytest.raises(LispError, match="SECOND needs a list, not 5"):
        LISP["SECOND"].run(new_lisp(), 5)

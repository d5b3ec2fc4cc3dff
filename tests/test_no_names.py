"""Outside a few places, the source does not know an operator or an arc type by its name."""

import ast

import pytest

from atn_core.frontends.registry import DIALECTS
from atn_core.lisp.operator import LISP
from tests.support import ROOT

NAMES = set(LISP).union(*({*each.operators, *each.arc_types} for each in DIALECTS.values()))
# Reader syntax, and signs such as `*` and `+`, which are marks and words as well.
NAMES -= {"QUOTE", "FUNCTION", "LAMBDA", "BACKQUOTE"}
NAMES = {name for name in NAMES if any(map(str.isalpha, name))}

#: The operators' own files, the front ends and readers, and the compiler's optional fast rules.
FREE_FOLDERS = {"operators", "builtins", "forms", "format", "frontends", "semnet", "syntax"}
FREE_FILES = {
    *("lisp/maclisp.py", "lisp/places.py", "lisp/type_specifiers.py", "lisp/equality.py"),
    *("lexicon/formats.py", "lexicon/files.py", "lexicon/editing.py", "lexicon/lunar.py"),
    *("compiler/action_rules.py", "compiler/lisp_rules.py", "lisp/function_types.py"),
}
#: Elsewhere, what is spelt like a name but is not asked of a call or an arc.
HOMONYMS = {
    # Where FAIL goes, and what a failed descent gives.
    "compiler/bridge.py": "PUSH",
    "compiler/cuts.py": "PUSH",
    "engine/search.py": "PUSH FAIL",
    "engine/signals.py": "PUSH",
    "model/walker.py": "PUSH",
    "english/forms.py": "PUSH",
    # Variables.
    "engine/lunar.py": "STRING",
    "analysis/effects.py": "HOLD",
    "engine/runtime.py": "HOLD PARSE STRING",
    "generation/sentences.py": "STRING",
    # The words of a lexicon, and the forms that define its entries.
    "engine/conjuncts.py": "AND OR",
    "model/grammar.py": "AND OR",
    "engine/matching.py": "ROOT",
    "lexicon/signs.py": "TIME",
    "lexicon/properties.py": "SUBSTITUTE",
    "english/descriptions.py": "ROOT",
    "symbols/lexicon_names.py": "DEFINEWORD DEFSUB DW SUBSTITUTE",
    "completion/cursor_context.py": "DEFP DEFSUB DEFW DW ROOT",
    # Lisp's notation: a declaration, a type of condition, and the words of LOOP.
    "lisp/binding.py": "DECLARE",
    "lisp/arguments.py": "ERROR",
    "model/lisp_walker.py": "AND APPEND COUNT DO FLOAT IF NCONC RETURN THE TO UNLESS WHEN",
    # Text that is printed, or that a fix writes, and the top-level forms that it is put beside.
    "cli/test.py": "ERROR FAIL",
    "rules/empty_loop.py": "TO",
    "rules/undefined_function.py": "DEFINENETWORK DEFMACRO DEFUN",
    "rules/undefined_state.py": "DEFMACRO DEFUN",
}


def names_in(source):
    """Any text that is just names, whether it is compared with, indexed by, or put in a set."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            words = [word for word in node.value.split() if any(map(str.isalpha, word))]
            if NAMES.issuperset(words):
                yield from words


def test_names_stand_only_where_they_are_declared_or_read():
    found = {}
    for path in (path for name in ("atn_core", "atn_ls") for path in (ROOT / name).rglob("*.py")):
        short = "/".join(path.parts[-2:])
        is_free = short in FREE_FILES or FREE_FOLDERS & {*path.relative_to(ROOT).parts}
        if not is_free and (names := set(names_in(path.read_text("utf-8")))):
            found[short] = names
    assert found == {path: set(names.split()) for path, names in HOMONYMS.items()}


@pytest.mark.parametrize(
    "source",
    [
        "arc.type.name == 'PUSH'",
        "head in ('SETR', 'other')",
        "MOVING = set('TO TO* JUMP'.split())",
        "node.head is sym('GETR')",
        "LISP['MAPCAR']",
    ],
)
def test_each_way_of_naming_is_found(source):
    assert list(names_in(source))

import pytest

from atn_core.base.errors import AtnError
from atn_core.ide.features.rename import rename
from atn_core.ide.symbols.grammar_names import mention_at
from tests.ide.marked import Marked


def renamed(new, *sources):
    marked = Marked(*sources)
    texts = list(marked.after(rename(marked.index, mention_at(marked.cursor), new)).values())
    return texts if texts[1:] else texts[0]


def test_each_place_keeps_its_case():
    assert renamed("thing", "(s (push ¦np t (to s)))\n(NP (POP T))") == (
        "(s (push thing t (to s)))\n(THING (POP T))"
    )
    assert renamed("Np", "(s (push ¦np t (to s)))\n(np (pop t))") == (
        "(s (push Np t (to s)))\n(Np (pop t))"
    )


@pytest.mark.parametrize("new", ["noun", "$noun"])
def test_a_register_in_all_its_forms_and_only_where_it_flows(new):
    source = "(s (cat n t (setr {0} *) (to s)) (pop (list ${1} (buildq (n +) {0}))))\n(b (pop $n))"
    assert renamed(new, source.format("n", "¦n")) == source.format("noun", "noun")


def test_a_register_may_take_a_name_that_only_another_level_uses():
    assert renamed("b", "(s (pop $¦a))\n(np (pop $b))") == "(s (pop $b))\n(np (pop $b))"


def test_the_start_state_stays_the_start():
    assert renamed("top", "(np (pop t))\n(¦s (pop t))") == (
        ";; atn: start=top\n(np (pop t))\n(top (pop t))"
    )
    assert renamed("s", "(a (pop t))\n(¦b (pop t))") == ";; atn: start=a\n(a (pop t))\n(s (pop t))"
    assert renamed("top", "(¦s (pop t))") == "(top (pop t))"
    assert renamed("c", ";; atn: start=b\n(a (pop t))\n(¦b (pop t))") == (
        ";; atn: start=c\n(a (pop t))\n(c (pop t))"
    )


def test_networks_named_arcs_and_functions():
    assert renamed("b", "(defatn ¦a ((a (pop t))))") == "(defatn b ((a (pop t))))"
    assert (
        renamed("b", "(defarc a (wrd a))\n(defstate s ¦a)") == "(defarc b (wrd a))\n(defstate s b)"
    )
    source = "(defun {0} (f) f)\n(s (pop (list ({1} 'f) (mapcar #'{0} nil) (funcall '{0} 1))))"
    assert renamed("g", source.format("f", "¦f")) == source.format("g", "g")


def test_words_and_categories_in_the_lexicon_too():
    assert renamed("jet", ";>> Plane\n(s (wrd ¦plane t (to s)))", "(PLANE N -S)") == [
        ";>> Jet\n(s (wrd jet t (to s)))",
        "(JET N -S)",
    ]
    assert renamed("Rex", '(s (wrd "¦Lucy" t (to s)))', '("Lucy" ((ctgy . npr)))') == [
        '(s (wrd "Rex" t (to s)))',
        '("Rex" ((ctgy . npr)))',
    ]
    assert renamed("art", "(s (phrase ({.¦det}) t (to s)))", "(a det *)") == [
        "(s (phrase ({.art}) t (to s)))",
        "(a art *)",
    ]


@pytest.mark.parametrize(
    "source",
    [
        "(defvar ¦X 5) (defun g () X) (defun f () (let ((X 6)) (g))) (s (pop (f) t))",
        "(setq ¦X 5) (defun g () X) (defun f (X) (declare (special X)) (g)) (s (pop (f 1) t))",
        "(setq ¦X 5) (s (pop (let ((old 1) (y X)) (list old y)) t))",
        "(defvar ¦X 5) (s (pop (list (boundp 'X) (symbol-value 'X) 'old) t))",
        "(defvar ¦X 'e) (s (wrd a t (to X))) (e (pop t t))",
        "(defun ¦X (a) (return-from X a)) (s (pop (member * '(old) :key 'X) t))",
        "(defun ¦X (a) a) (s (pop (flet ((old (a) (X a))) (old (sort nil 'X))) t))",
        "(defun ¦X () 1) (defmacro twice (a) `(list ,a ,a)) (s (pop (twice (X)) t))",
        "(defmacro go-on (a) `(to ,a)) (s (wrd a t (go-on X))) (¦X (pop 'old t))",
        ";; atn: start=X\n(s (pop 1 t))\n(defatn ¦X ((a (pop 2 t))))",
        "(s (wrd a t (setr ¦X 1) (liftr tag (resumetag n)) (to s))) (n (pop (getr X) t))",
        "(s (pop (parse1 '(a) 'X) t)) (¦X (pop t t))",
        "(s (wrd a t (setr ¦X 1) (to (car '(e))))) (e (pop (getr X) t))",
    ],
)
def test_a_name_is_followed_wherever_it_is_surely_meant(source):
    assert renamed("new", source.replace("X", "old")) == source.replace("X", "new").replace("¦", "")


@pytest.mark.parametrize("new", ["THING", "#THING"])
def test_hgsl_keeps_its_mark(new):
    source = "NET-DEF #START {{ #{0} < consp {1} > }}\nNET-DEF #{2} N"
    assert renamed(new, source.format("¦NP", "np", "NP")) == source.format(
        "THING", "thing", "THING"
    )


@pytest.mark.parametrize(
    ("new", "sources", "reason"),
    [
        ("b", ["(¦a (pop t))\n(b (pop t))"], "already a state named B"),
        ("b", ["(¦a (jump b t))"], "already a state named B"),
        ("b", ["(s (cat n t (setr ¦a *) (to s)) (pop $b))"], "already a register named B"),
        ("b", ["(s (push np t (sendr b 1) (to s)))\n(np (pop $¦a))"], "already a register"),
        ("lex", ["(s (pop $¦a))"], "has a meaning already"),
        ("list", ["(defun ¦f () t)"], "has a meaning already"),
        ("x", ["(s (pop (¦list 1)))"], "not defined by this grammar"),
        ("top", ["(s (fail ¦a t))\n(a (pop t))"], "would not be read as a state"),
        ("x", ["(s (to (s) t (setr ¦a 1)) (pop (let ((x 2)) (list a x)) t))"], "would not be read"),
        ("thing", ["(s (cat ¦n t (to s)))", "(plane n -s)"], "would not be inflected"),
        ("jets", ["(s (wrd ¦planes t (to s)))", "(plane n -s)"], "a form of PLANE"),
        ("b", ["(defmacro go () `(to a))\n(¦a (pop t))"], "g.atn:1:22: A may be meant here"),
        ("b", ["(defun go (s) (to s))\n(¦a (cat n t (go 'a)))"], "may be meant here"),
        ("g", ["(defun ¦f () 1) (setq m '(f)) (s (pop (funcall (car m))))"], "names from data"),
        ("g", ["(defun ¦f () 1) (s (pop (funcall (intern (h)))))"], "may be put together"),
        ("g", ["(defun ¦f () 1) (defmacro q (a) `',a) (s (pop (q (f))))"], "a macro decides"),
        ("b", ["(s (pop (list $¦a (eval '(getr a)))))"], "names from data"),
        ("b", ["(s (pop (list $¦a alist)))"], "as data"),
        ("y", ["(defvar ¦x) (defun f (y) y)"], "already a variable named Y"),
        ("y", ["(defvar ¦x) (defun f (&key x) x) (f :x 1)"], ":X may stand for a parameter"),
        ("b", ["(setq w '(a)) (s (wrd ¦a t (to s)))", "(a n *)"], "may also be other data"),
        ("overlap", ["(defun ¦f (a) a) (s (pop (f 1) t))"], "another dialect"),
        ("x", ["(s (pop (getf ¦pastp) t))", '("a" ((ctgy . v) (pastp . "b")))'], "not defined by"),
        *(
            ("g", [f"(defun ¦f (x) x) {code}"], "F may be meant here")
            for code in [
                "(defun (setf f) (v x) v)",
                "(let () (defun f (x) 2))",
                "(setf (symbol-function 'h) 'f)",
                "(apply #'member (list 1 nil :key 'f))",
                "(let ((k :key)) (find 1 nil k 'f))",
            ]
        ),
        ("b", ["(¦a (pop t)"], "syntax error"),
        ("#TOP", ["NET-DEF #A N\nNET-DEF #¦START #A"], "parsing starts at #START"),
        *(
            (bad, ["(¦a (pop t))"], "cannot be the name")
            for bad in ["", "a b", "(", "nil", "'x", "x;"]
        ),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(new, sources, reason):
    with pytest.raises(AtnError, match=reason):
        renamed(new, *sources)

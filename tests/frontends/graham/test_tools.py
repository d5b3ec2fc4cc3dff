import pytest

from atn_core.base.errors import AtnError
from atn_core.ide.completion.complete import complete
from atn_core.ide.features.definition import definition
from atn_core.ide.features.hover import hover
from atn_core.ide.features.rename import rename
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.lexicon.editing import Insertions
from atn_core.netedi.guesser import all_new_words
from tests.frontends.graham.test_parsing import NODES, TYPES
from tests.ide.marked import Marked
from tests.lint.marks import check
from tests.support import run

BEES = TYPES + NODES


def test_only_a_grammar_is_found_among_lisp_files_and_its_fix_changes_nothing(tmp_path):
    files = {
        "bees.lisp": BEES,
        "questions.lisp": "(defnode 'people \"Is it a man?\" 'male   'female))",
        "notes.lisp": "#| (defnode s (up 1)) |#\n(oops",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = run("atn-check", "--fix", "--unsafe-fixes", cwd=tmp_path)
    assert (done.returncode, "no problems in 1 file" in done.stdout + done.stderr) == (0, True)
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_the_starter_passes_its_examples_and_compiles(tmp_path):
    assert run("atn", "init", "mine.lisp", cwd=tmp_path).returncode == 0
    for command in (["test"], ["fmt", "--check"], ["compile", "mine.lisp", "-o", "mine.py"]):
        assert run("atn", *command, cwd=tmp_path).returncode == 0
    done = run("python", "mine.py", "old red planes landed", cwd=tmp_path)
    assert done.stdout == "(S (NP NIL (RED OLD) PLANES) LANDED)\n"


def test_atn_lexicon_runs_a_types_that_cannot_be_read(tmp_path):
    (tmp_path / "g.lisp").write_text("(defun types (w) (list 'thing))" + NODES)
    assert run("atn", "lexicon", "g.lisp", "ant", cwd=tmp_path).stdout == "ANT\n  THING  ANT\n"


def test_findings_point_at_the_text():
    check("""
        (defun types (w) (case w (bees '(thing))))
        (defnode s
          (cat thng end (setr head *))
          ;    ^^^^ unknown-category: did you mean THING?
          (down end edn)
          ;         ^^^ undefined-state: no node named EDN
          (cat thing (setr head *)))
          ;          ^^^^^^^^^^^^^ malformed-arc: CAT needs the name of the next node
        (defnode end (up (getr haed)))
        ;                      ^^^^ unset-register
    """)


@pytest.mark.parametrize(
    ("place", "marks"),
    [
        ("(cat act a¦ct", {"(defnode act": "(defnode «act»"}),
        ("(getr a¦ct)", {"(setr act": "(setr «act»"}),
    ],
)
def test_a_node_and_a_register_of_one_name_are_told_apart(place, marks):
    ((old, new),) = marks.items()
    marked = Marked(BEES.replace(place.replace("¦", ""), place).replace(old, new))
    marked.assert_marks(definition(marked.cursor))


@pytest.mark.parametrize(
    ("place", "changed"),
    [
        ("(cat act a¦ct", ["(cat act new", "(defnode new"]),
        ("(cat a¦ct", ["(cat new act", "'(new)"]),
        ("'(a¦ct)", ["(cat new act", "'(new)"]),
        ("(getr a¦ct)", ["(setr new", "(getr new"]),
        ("(defnode st¦art", ["(defnode new", "(with-parses new"]),
    ],
)
def test_rename(place, changed):
    text = BEES + "(with-parses start '(bees hum) (print parse))"
    marked = Marked(text.replace(place.replace("¦", ""), place))
    after = marked.after(rename(marked.index, mention_at(marked.cursor), "new"))["g.atn"]
    assert after.count("new") == len(changed)
    assert all(each in after for each in changed)


def test_types_keeps_its_name():
    marked = Marked(BEES.replace("types", "ty¦pes"))
    with pytest.raises(AtnError, match="TYPES is the lexicon"):
        rename(marked.index, mention_at(marked.cursor), "kinds")


@pytest.mark.parametrize(
    "types",
    [
        TYPES,
        "(defun types (w) (cdr (assoc w '((bees thing) (hum act)))))",
        "(defun types (w) (cond ((eq w 'bees) '(thing)) ((member w '(hum)) '(act)) (t nil)))",
    ],
)
def test_a_new_word_is_added_to_types(types, parses):
    marked = Marked(types + NODES + ";>> wasps hum")
    grammar = marked.index.grammar
    edits = Insertions(grammar.dictionaries, []).edits(all_new_words(grammar))
    assert parses(marked.after(edits)["g.atn"], "wasps hum") == ["(CLAUSE WASPS HUM)"]


def test_hover_reads_an_arc():
    text = hover(Marked(BEES.replace("(cat thing", "(c¦at thing")).cursor).text
    assert "If the word is a THING, set WHO to it and go to WHO." in text


@pytest.mark.parametrize(
    ("typed", "offers"),
    [
        ("(defnode x (¦))", {"cat", "down", "jump", "up"}),
        ("(defnode x (cat thi¦))", {"thing", "act", "number", "integer"}),
        ("(defnode x (cat thing st¦))", {"start", "who", "act", "x"}),
        ("(defnode x (down who st¦))", {"start", "who", "act", "x"}),
        ("(with-parses st¦)", {"start", "who", "act"}),
    ],
)
def test_completion(typed, offers):
    assert {offer.label for offer in complete(Marked(BEES + typed).cursor).offers} == offers


def test_formatting_diagram_and_trace(tmp_path):
    file = tmp_path / "bees.lisp"
    file.write_text(BEES + "(with-parses   start '(bees hum)\n(print parse))\n")
    run("atn", "fmt", file)
    assert file.read_text().endswith("(with-parses start '(bees hum)\n  (print parse))\n")
    assert 'label="CAT thing"' in run("atn", "graph", file, "--format", "dot").stdout
    done = run("atn", "parse", file, "bees hum", "--trace")
    assert "in state WHO" in done.stdout + done.stderr

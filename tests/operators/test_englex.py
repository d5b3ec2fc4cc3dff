import pytest

from tests.support import parser_from

LEXICON = """
    ("man" ((ctgy . n) (plur . "men")))
    ("men" ((ctgy . n) (root . "man") (num . plur)))
    ("saw1" ((ctgy . n) (root . "saw")))
    ("saw" ((ctgy . n) (root . "saw1")) ((ctgy . v) (root . "see") (tense . past)))
    ("see" ((ctgy . v) (past . "saw") (pastp . "seen")))
    ("catch" ((ctgy . v) (past . "caught")))
    ("know" ((ctgy . v) (stative . t)))
    ("panic" ((ctgy . v) (presp . "panicking")))
    ("dare" ((ctgy . v) (modal . t)))
    ("NASA" ((ctgy . npr)))
"""


@pytest.fixture
def words(parses):
    def popped(form):
        [parse] = parses(f"(s (pop {form} t))", "", LEXICON, "gatn")
        return parse.strip("()").replace('"', "")

    return popped


def test_regular_plurals(words):
    nouns = "dog wolf cliff city day basis box bus quiz church dish hero radio"
    plurals = (
        "dogs wolves cliffs cities days bases boxes buses quizes churches dishes heroes radios"
    )
    assert words(f"(mapcar (lambda (w) (wordize 'plur w)) '({nouns}))") == plurals


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ('(wordize \'sing "men")', "man"),
        ('(wordize nil "saw1")', "saw"),
        ('(wordize \'plur "saw1")', "saws"),
        ('(wordize \'singular "man")', "men"),
        ('(wordize \'pl (geta lex (build lex "man")))', "men"),
        ("(wordize nil 'nasa)", "NASA"),
        ('(verbize-y \'(past neg) \'("see" "can"))', "could not see"),
        ("(verbthread past pass see)", "was seen"),
        ('(lookup-lexical-feature \'past "see")', "saw"),
    ],
)
def test_words_from_the_lexicon(words, form, expected):
    assert words(form) == expected


@pytest.mark.parametrize(
    ("specs", "expected"),
    [
        ("walk", "walks"),
        ("plur walk", "walk"),
        ("p1 be", "am"),
        ("past p2 be", "were"),
        ("have", "has"),
        ("past do", "did"),
        ("past saw", "saw"),
        ("futr see", "will see"),
        ("sing past act see", "saw"),
        ("passive past plural see", "were seen"),
        ("pass catch", "is caught"),
        ("perf prog pass see", "has been being seen"),
        ("prog know", "knows"),
        ("prog panic", "is panicking"),
        ("neg see", "does not see"),
        ("neg past be", "was not"),
        ("neg have", "does not have"),
        ("neg perf see", "has not seen"),
        ("past can see", "could see"),
        ("dare see", "dare see"),
        ("future can see", "will be able to see"),
        ("imp see", "please see"),
        ("neg inf must see", "not to have to see"),
        ("gnd pass see", "being seen"),
        ("int past see", "did *SUBJ* see ?"),
    ],
)
def test_verb_groups(words, specs, expected):
    assert words(f"(apply #'verbize '({specs}))") == expected


def test_regular_verbs(words):
    def forms(spec, verbs):
        return words(f"(mapcar (lambda (w) (verbize '{spec} w)) '({verbs}))")

    assert forms("pres", "try play wash go sniff") == "tries plays washes goes sniffs"
    assert forms("past", "use try play stop visit prefer offer fix agree") == (
        "used tried played stopped visited preferred offered fixed agreed"
    )
    assert forms("gnd", "use lie see quit rain") == "using lying seeing quitting raining"


def test_no_word_is_an_error(engine):
    outcome = parser_from("(s (pop (verbize 'past nil) t))", LEXICON, "gatn", engine).run("")
    assert "VERBIZE needs a word, not NIL" in outcome.error.message

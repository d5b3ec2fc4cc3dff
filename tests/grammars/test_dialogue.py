"""grammars/dialogue.atn, and SNePS's own question-answering grammar."""

import pytest

from atn_core.lisp.values import elements, sym
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from tests.support import CORPUS, GRAMMARS, corpus_cases, needs_corpus

PAPER = [
    ("{Adj} {name} {past} {thing}", "I understand that {adj} {name} {past} {thing}"),
    ("Who {past} {thing}", "{adj} {name} {past} {thing}"),
    ("{name} is {other}", "I understand that {adj} {name} is {other}"),
    ("What was {participle} by {name}", "{thing} was {participle} by {other} {adj} {name}"),
]


def dialogue(engine, *lexicons):
    grammar = load_grammar(str(GRAMMARS / "dialogue.atn"), settings_from(list(map(str, lexicons))))
    parser = Parser(grammar, engine)

    def reply(sentence):
        outcome = parser.run(sentence)
        assert outcome.error is None, str(outcome.error)
        return " ".join(elements(outcome.values[0])) if outcome.values else None

    reply.parser = parser
    return reply


def hold_the_papers_dialogue(reply, words):
    names = ["adj", "name", "past", "participle", "thing", "other"]
    fields = dict(zip(names, words.split(","), strict=True))
    for sentence, answer in PAPER:
        said = sentence.format(Adj=fields["adj"].capitalize(), **fields)
        assert reply(said) == answer.format(**fields)


@pytest.mark.parametrize(
    "words",
    [
        "young,Lucy,saw,seen,a saw,sweet",
        "old,John,ate,eaten,an apple,tall",
        "wise,Mary,carried,carried,a box,rich",
        "big,Rex,hit,hit,an orange,happy",
        "kind,Ann,patted,patted,a fish,shy",
    ],
)
def test_the_papers_dialogue(engine, words):
    hold_the_papers_dialogue(dialogue(engine), words)


def test_another_lexicon_in_the_papers_style(engine, tmp_path):
    lexicon = tmp_path / "other.lex"
    lexicon.write_text(
        """
        ("Zed" ((ctgy . npr))) ("glum" ((ctgy . adj))) ("spry" ((ctgy . adj)))
        ("bore" ((ctgy . n) (root . "bore1")) ((ctgy . v) (root . "bear") (tense . past)))
        ("bore1" ((ctgy . n) (root . "bore")))
        ("bear" ((ctgy . v) (past . "bore") (pastp . "borne")))
        ("borne" ((ctgy . v) (root . "bear") (tense . pastp)))
        """,
        "utf-8",
    )
    hold_the_papers_dialogue(dialogue(engine, lexicon), "glum,Zed,bore,borne,a bore,spry")


def test_questions_and_rejected_sentences_assert_nothing(engine):
    reply = dialogue(engine)
    assert reply("Old Lucy saw a dog dog") is None
    assert reply("Did sad Lucy see a cat") == "I do not know"
    assert reply("Lucy saw a dog") == "I understand that Lucy saw a dog"
    assert reply("Who saw a big dog") == "I do not know"


def test_individuals_are_kept_apart(engine):
    reply = dialogue(engine)
    for sentence in ["A black dog bit Tom", "A white dog bit Sue", "The black dog is old"]:
        reply(sentence)
    assert reply("What bit Tom") == "an old black dog bit Tom"
    assert reply("Who was bitten by the white dog") == "Sue was bitten by a white dog"
    assert reply("Who bit") == "an old black dog bit Tom and a white dog bit Sue"
    assert reply("Mice are small") == "I understand that mice are small"


def test_every_form_in_the_lexicon_comes_back_as_it_was_said():
    reply = dialogue("compiled")
    lexicon = reply.parser.runtime.lexicon
    checked = 0
    for word in lexicon.words():
        for sense in lexicon.lookup(word).senses:
            if (
                sense.category is sym("V")
                and sense.root == word
                and sense.features.get(sym("PAST"))
            ):
                past, participle = (sense.features[sym(name)] for name in ("PAST", "PASTP"))
                for sentence in (f"Tom {past} Sue", f"Sue was {participle} by Tom"):
                    assert reply(sentence) == f"I understand that {sentence}"
                    checked += 1
    assert checked > 100


@needs_corpus
def test_sneps_question_answering(engine):
    settings = settings_from([str(CORPUS / "gatn/qa-lexicon.lisp")])
    parser = Parser(load_grammar(str(CORPUS / "gatn/qa-grammar.atn"), settings), engine)
    assert not parser.warnings
    for case in corpus_cases("gatn/qa.jsonl"):
        outcome = parser.run(case["sentence"])
        assert outcome.error is None, str(outcome.error)
        assert (next(iter(outcome.parses), None), outcome.printed) == (
            case["first"],
            case["printed"],
        )

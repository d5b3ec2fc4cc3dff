import pytest

from atn_core.frontends.registry import DIALECTS
from atn_core.ide.features.new_words import word_offers
from atn_core.lexicon.editing import Insertions, entry_text
from atn_core.netedi.guesser import all_new_words
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.new_project import create_starter
from atn_core.project.store import Store
from atn_core.syntax.source import Span, apply_edits
from tests.ide.marked import Marked
from tests.support import GRAMMARS, TUTORIAL_GRAMMAR, TUTORIAL_LEXICON, all_parses


def titles(example, lexicon=TUTORIAL_LEXICON):
    cursor = Marked(f"{TUTORIAL_GRAMMAR};>> {example}", lexicon).cursor
    here = Span(cursor.source, cursor.offset, cursor.offset)
    return [offer.title for offer in word_offers(cursor.grammar, cursor.document, here)]


@pytest.mark.parametrize(
    ("example", "first"),
    [
        ("the ¦mechanics landed", "mechanic to the lexicon as N"),
        ("the pilot ¦checks the plane", "check to the lexicon as V"),
        ("the ¦checks landed", "check to the lexicon as N"),
        ("the ¦new pilot landed", "new to the lexicon as ADJ"),
        ("¦every pilot landed", "every to the lexicon as DET"),
        ("the pilot ¦flew", "flew to the lexicon as V, a form of fly"),
        ("the pilot landed ¦on the plane", "on to the lexicon as PREP"),
        ("¦the pilot checks the plane", "check to the lexicon as V"),
    ],
)
def test_the_first_offer_is_what_the_parse_could_take(example, first):
    assert titles(example)[0] == f"Add {first}"


def test_any_other_category_or_root_can_be_chosen():
    found = {title.replace(" to the lexicon as", "") for title in titles("the ¦jets landed")}
    assert {"Add jet V", "Add jets ADJ", "Add jets PREP", "Add jets N"} <= found


def test_nothing_is_offered_where_all_is_known():
    assert titles("the ¦pilots landed.") == []


def test_a_lexicon_is_made_from_the_examples_alone():
    examples = ";>> the old pilot repaired a plane\n;>> pilots land\n;>> *the zorks landed"
    words = all_new_words(Marked(TUTORIAL_GRAMMAR + examples).cursor.grammar)
    assert list(map(entry_text, words)) == [
        "(the det *)",
        "(old adj er-est)",
        "(pilot n -s)",
        "(repair v s-ed features (transitive))",
        "(a det *)",
        "(plane n -s)",
        "(land v s-ed)",
    ]


def parser_with_words(path, sentence):
    """After the sentence has become an example, and all its words have been added."""
    store = Store()
    store.set_text(path, f";>> {sentence}\n\n" + store.source(path).text)
    grammar = load_grammar(path, store=store)
    insertions = Insertions(grammar.dictionaries, grammar.lexicon_documents)
    edits = insertions.edits(all_new_words(grammar))
    source = edits[0].span.source
    store.set_text(source.path, apply_edits(source.text, edits))
    return Parser(load_grammar(path, store=store))


@pytest.mark.parametrize("dialect", ["planes", "ant", "woods", "gatn", "hgsl"])
@pytest.mark.parametrize("end", ["waited", "fixed jets", "took the men"])
def test_added_words_parse_in_each_starter_and_are_not_inflected_twice(tmp_path, dialect, end):
    path = create_starter(str(tmp_path / "g"), DIALECTS[dialect])[0]
    sentence = f"the young mechanics {end}"
    parser = parser_with_words(path, sentence)
    assert all_parses(parser, sentence)
    assert not all_parses(parser, f"the mechanicses {end}")
    assert not all_parses(parser, "the mechanics waiteded")


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("english.atn", "the zealous gardeners have snored"),
        ("technical.hgsl", "The frobnicators shall quuxify all gloopy zorks."),
    ],
)
def test_added_words_parse_in_the_large_grammars(name, sentence):
    parser = parser_with_words(str(GRAMMARS / name), sentence)
    assert parser.run(sentence).parses


@pytest.mark.parametrize(
    ("others", "entry"), [("pilots", "(zork npr *)"), ("Pilots", "(zork n -s)")]
)
def test_a_first_capital_marks_a_name_unless_sentences_begin_with_one(others, entry):
    text = f"(s (cat (n npr) t (to s)) (pop t t))\n;>> {others}\n;>> {others}\n;>> Zork"
    (new,) = all_new_words(Marked(text, TUTORIAL_LEXICON).cursor.grammar)
    assert entry_text(new) == entry

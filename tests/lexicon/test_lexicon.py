"""Entries in each format, and morphology."""

import pytest

from atn_core.lexicon.describing import describe_word
from tests.support import grammar_from

GRAMMAR = "(defstate s (pop t))"


def senses(entries, word):
    lines = describe_word(grammar_from(GRAMMAR, entries).lexicon, word)
    return [" ".join(line.split()) for line in lines[1:]]


@pytest.mark.parametrize(
    ("entry", "forms", "others"),
    [
        ("(plane n -s)", "planes", "planees planed"),
        ("(plane n s)", "planes", ""),
        ("(day n -s)", "days", "daies"),
        ("(box n -es)", "boxes", "boxs"),
        ("(city n es)", "cities", "citys cityes"),
        ("(hero n -es)", "heroes", "heros"),
        ("(bus n -es)", "buses busses", "buss"),
        ("(quiz n -es)", "quizzes", "quizes"),
        ("(man n *)", "", "mans"),
        ("(man n irr)", "", "mans"),
        ("(water n mass)", "", "waters"),
        ("(land v s-ed)", "lands landed landing", "landes landded lander"),
        ("(land v -s-ed)", "lands landed landing", ""),
        ("(crash v es-ed)", "crashes crashed crashing", "crashs"),
        ("(stop v s-ed)", "stops stopped stopping", "stoped stoping"),
        ("(visit v s-ed)", "visited visiting", ""),
        ("(refer v s-ed)", "referred referring", ""),
        ("(equip v s-ed)", "equipped equipping", ""),
        ("(fix v es-ed)", "fixes fixed", "fixxed"),
        ("(play v s-ed)", "plays played playing", "plaied playyed"),
        ("(try v es-ed)", "tries tried trying", "trys tryed triing"),
        ("(hope v s-d)", "hopes hoped hoping", "hopeed hopeing hopped"),
        ("(hope v s-ed)", "hopes hoped hoping", "hopeed"),
        ("(agree v s-d)", "agrees agreed agreeing", "agreing"),
        ("(tie v s-d)", "ties tied tying", "tieing"),
        ("(dye v s-d)", "dyed dyeing", "dying"),
        ("(panic v s-ed)", "panics panicked panicking", "paniced"),
        ("(see v irr)", "", "seed sees"),
        ("(long adj er-est)", "longer longest", "longs"),
        ("(big adj er-est)", "bigger biggest", "biger"),
        ("(happy adj er-est)", "happier happiest", "happyer"),
        ("(shy adj er-est)", "shier shyer shyest", ""),
        ("(wide adj r-st)", "wider widest", "wideer"),
        ("(soon adv er-est)", "sooner soonest", ""),
        ("(good adj *)", "", "gooder"),
        ("(café n -s)", "cafés CAFÉS", "cafes"),
    ],
)
def test_regular_forms(entry, forms, others):
    lexicon, root = grammar_from(GRAMMAR, entry).lexicon, entry[1:].split()[0].upper()
    for word in forms.split():
        assert [str(sense.root) for sense in lexicon.lookup(word).senses] == [root], word
    assert [word for word in others.split() if lexicon.lookup(word).is_known] == []


COOK = "(cook n -s v s-ed adj er-est features (hot))"


@pytest.mark.parametrize(
    ("entries", "word", "expected"),
    [
        (
            COOK,
            "cook",
            ["N COOK (NUMBER SG) HOT", "V COOK (TNS PRESENT) UNTENSED HOT", "ADJ COOK HOT"],
        ),
        (COOK, "cooks", ["N COOK HOT (NUMBER PL)", "V COOK HOT (TNS PRESENT) (NUMBER 3SG)"]),
        (COOK, "cooked", ["V COOK HOT (TNS PAST) PASTPART"]),
        (COOK, "cooking", ["V COOK HOT PRESPART"]),
        (COOK, "cooker", ["ADJ COOK HOT COMPARATIVE"]),
        (COOK, "cookest", ["ADJ COOK HOT SUPERLATIVE"]),
        (COOK + "(cooking n mass)", "cooking", ["N COOKING (NUMBER SG) MASS"]),
        (
            COOK + "(cooks substitute ((chefs)))",
            "cooks",
            ["N COOK HOT (NUMBER PL)", "V COOK HOT (TNS PRESENT) (NUMBER 3SG)", "substitute CHEFS"],
        ),
        ("(hop v s-ed) (hope v s-d)", "hoping", ["V HOPE PRESPART"]),
        (
            "(fly v irr features (moves)) (flew v (fly (tense past)))",
            "flew",
            ["V FLY MOVES (TNS PAST)"],
        ),
        ("(x v ((a (tns past)) ((b (untensed)))))", "x", ["V A (TNS PAST)", "V B UNTENSED"]),
        (
            "(x v (a (tns past)) (x (tns present) (untensed)))",
            "x",
            ["V A (TNS PAST)", "V X (TNS PRESENT) UNTENSED"],
        ),
        (
            "(x v (a) (tense past) (intransitive) n *)",
            "x",
            ["V A (TNS PAST) INTRANSITIVE", "N X (NUMBER SG)"],
        ),
        ("(crash v -es-ed (intransitive))", "crashing", ["V CRASH INTRANSITIVE PRESPART"]),
        ("(x det *) (x prep *) (x det *)", "x", ["DET X", "PREP X"]),
        ("(x det (x (cases nom acc) (n . 3)))", "x", ["DET X (CASES (NOM ACC)) (N 3)"]),
        ("(declare v s-d) (declare (special x))", "declaring", ["V DECLARE PRESPART"]),
        ("(comment n -s) (comment a note of five words)", "comments", ["N COMMENT (NUMBER PL)"]),
        ("(defw x det *) (definword 'x '(prep *)) (dw x adv)", "x", ["DET X", "PREP X", "ADV X"]),
        ("((how (much many)) howmuch)", "how", ["compound HOW MUCH/MANY → HOWMUCH"]),
        ("(um substitute (nil))", "um", ["substitute (nothing)"]),
        ("[GEESE N (GOOSE (NUMBER PL]", "geese", ["N GOOSE (NUMBER PL)"]),
        ('("dog" ((ctgy . n)))', "DOGS", ["N DOG (NUM PLUR)"]),
        ("(a det *)", "1,250", ["NUMBER 1250", "INTEGER 1250"]),
        ("(a det *)", "2.5", ["NUMBER 2.5"]),
        ("(747 n -s)", "747", ["N 747 (NUMBER SG)", "NUMBER 747", "INTEGER 747"]),
    ],
)
def test_senses(entries, word, expected):
    assert senses(entries, word) == expected


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("(plane)", "an entry needs a word, then a category and its value"),
        ("(plane n)", "N has no value in the entry for PLANE; write N * for none"),
        ("(plane n -s 5 x)", "5 stands where a category of PLANE should"),
        ("(plane n (plane 5))", "5 is not a feature"),
        ("((air plane))", "a compound needs a phrase and one word"),
        ("(defsub plane)", "a substitute needs a word and what replaces it"),
        ("(dw plane)", "an entry needs a word and its categories"),
        ("plane", "PLANE is not an entry"),
    ],
)
def test_a_bad_entry_is_reported_and_the_rest_are_kept(entry, message):
    [dictionary] = grammar_from(GRAMMAR, f"(a det *)\n{entry}\n(the det *)").dictionaries
    [fault] = dictionary.faults
    assert fault.node.text == entry
    assert message in fault.message
    assert [entry.word for entry in dictionary.entries] == ["A", "THE"]


def test_fifty_thousand_words(parses):
    entries = "\n".join(
        f"(w{number}x n -es v es-ed features (f{number % 9}))" for number in range(50_000)
    )
    grammar = "(defstate s (cat v (getf f4) (addr x *) (to s)) (pop $x))"
    assert parses(grammar, "w4xed w49999xing", entries) == ["(W4X W49999X)"]

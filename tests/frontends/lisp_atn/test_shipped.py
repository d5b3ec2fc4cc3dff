"""The shipped PLANES and ANT grammars, beyond the examples that they carry."""

from itertools import product

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import GRAMMARS, all_parses, run

NAMES = ["english.atn", "teaching.atn", "anbncn.atn", "queries.atn"]


def parser(name, engine):
    return Parser(load_grammar(str(GRAMMARS / name)), engine)


@pytest.mark.parametrize("command", [["atn", "test"], ["atn-check", "--strict"]])
def test_their_examples_pass_and_they_are_clean(command):
    result = run(*command, *NAMES, cwd=GRAMMARS)
    assert result.returncode == 0, result.stdout + result.stderr


def test_anbncn_accepts_its_language_and_nothing_else(engine):
    abc = parser("anbncn.atn", engine)
    strings = ("".join(letters) for length in range(7) for letters in product("abc", repeat=length))
    assert [s for s in strings if abc.run(" ".join(s)).parses] == ["abc", "aabbcc"]
    assert all_parses(abc, "a " * 40 + "b " * 40 + "c " * 40) == ["(ABC 40)"]
    assert all_parses(abc, "a " * 40 + "b " * 40 + "c " * 39) == []


@pytest.mark.parametrize(
    ("subject", "verbs"),
    [
        ("I", "am was have do fly flew can"),
        ("you", "are were have do fly flew can"),
        ("she", "is was has does flies flew can"),
        ("the pilot", "is was has does flies flew can"),
        ("the pilots", "are were have do fly flew can"),
    ],
)
def test_english_agreement(engine, subject, verbs):
    english = parser("english.atn", engine)
    rests = dict.fromkeys(["am", "is", "are", "was", "were"], "flying")
    rests |= {"have": "flown", "has": "flown", "do": "fly", "does": "fly", "can": "fly"}
    rests |= dict.fromkeys(["fly", "flies", "flew"], "")
    stated = {
        verb for verb, rest in rests.items() if english.run(f"{subject} {verb} {rest}").parses
    }
    asked = {
        verb for verb, rest in rests.items() if english.run(f"{verb} {subject} {rest}?").parses
    }
    assert stated == set(verbs.split())
    assert asked & set(filter(rests.get, rests)) == set(filter(rests.get, verbs.split()))


@pytest.mark.parametrize(
    ("question", "query"),
    [
        (
            "How many F4s needed hydraulic work during July 1972?",
            "(COUNT (PLANES (TYPE PHANTOM) "
            "(MAINTENANCE (SYSTEM HYDRAULIC) (MONTH 7) (YEAR 1972))))",
        ),
        (
            "Did any Skyhawks fly less than 10 hours in 1973?",
            "(ANY (PLANES (TYPE SKYHAWK) (FLIGHT-HOURS (< 10) (YEAR 1973))))",
        ),
        (
            "Give me the squadrons of the planes that were ready in April",
            "(LIST (SQUADRON) (PLANES (STATUS READY (MONTH 4))))",
        ),
        (
            "What types of planes required overhauls?",
            "(DISTINCT (TYPE) (PLANES (MAINTENANCE (ACTION OVERHAUL))))",
        ),
    ],
)
def test_questions_become_queries(engine, question, query):
    assert all_parses(parser("queries.atn", engine), question) == [query]

"""Random expressions against Python's regular expressions, and against their definition."""

import re
from itertools import islice, product

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from atn_core.frontends.hgsl.export import to_atn
from tests.support import all_parses, parser_from

LEXICON = "(a x *) (b x * y *) (c y *)"
LEAVES = {"!a": "a", "!b": "b", "X": "[ab]", "Y": "[bc]", "< eq lex 'a >": "(?=a)"}
SENTENCES = [*("".join(w) for n in range(4) for w in product("ab", repeat=n)), "c", "acb", "abab"]
MOST_PATHS = 60


def expressions(*calls):
    return st.recursive(
        st.sampled_from([*LEAVES, *calls]),
        lambda inner: (
            st.tuples(st.sampled_from("-+*"), inner)
            | st.tuples(st.sampled_from([" ", " / "]), inner, inner)
            | st.tuples(st.sampled_from([" ", " / "]), inner, inner, inner)
        ),
        max_leaves=5,
    )


grammars = st.fixed_dictionaries(
    {"#START": expressions("#P", "#Q"), "#P": expressions("#Q"), "#Q": expressions()}
)


def written(expression):
    if isinstance(expression, str):
        return expression
    mark, *parts = expression
    inside = mark.join(map(written, parts))
    return f"{mark} {{ {inside} }}" if len(parts) == 1 else f"{{ {inside} }}"


def pattern(expression, networks):
    if isinstance(expression, str):
        return LEAVES.get(expression) or pattern(networks[expression], networks)
    mark, *parts = expression
    inside = ("|" if "/" in mark else "").join(pattern(part, networks) for part in parts)
    return f"(?:{inside})" + {"-": "?", "+": "+", "*": "*"}.get(mark, "")


def paths(expression, networks, words):
    """(children, words left) for each path in order. Only a first round of `+` may be empty."""
    if expression in networks:
        for children, left in paths(networks[expression], networks, words):
            yield f" ({expression}{children})", left
    elif expression in LEAVES:
        if match := re.match(LEAVES[expression], words):
            word = match[0].upper()
            child = f" ({expression} {word})" if expression in "XY" else f" {word}".rstrip()
            yield child, words[match.end() :]
    elif expression[0] == " / ":
        for part in expression[1:]:
            yield from paths(part, networks, words)
    else:
        mark, first, *rest = expression
        onward = ("*", first) if mark in "+*" else (" ", *rest) if rest else None
        for children, left in paths(first, networks, words):
            if mark != "*" or left != words:
                for more, last in paths(onward, networks, left) if onward else [("", left)]:
                    yield children + more, last
        if mark in "-*":
            yield "", words


def source(networks):
    return "".join(f"NET-DEF {name} {written(body)}\n" for name, body in networks.items())


def tractable(networks):
    """The trees of each sentence on which a backtracking search stays small."""
    trees = {}
    for words in SENTENCES:
        found = list(islice(paths("#START", networks, words), MOST_PATHS))
        if len(found) < MOST_PATHS:
            trees[words] = [tree.strip() for tree, left in found if not left]
    assume(trees)
    return trees


@settings(max_examples=120)
@given(grammars)
def test_an_expression_means_what_the_regular_expression_does(engine, networks):
    parser = parser_from(source(networks), LEXICON, engine=engine)
    regular = re.compile(pattern("#START", networks))
    for words, trees in tractable(networks).items():
        sentence = " ".join(words)
        assert all_parses(parser, sentence) == trees
        assert bool(trees) == bool(regular.fullmatch(words))
        assert parser.run(sentence, count=True).count == len(trees)


@settings(max_examples=60)
@given(grammars)
def test_the_export_gives_the_same_trees_in_the_same_order(engine, networks):
    exported = to_atn(parser_from(source(networks), LEXICON).grammar)
    parser = parser_from(exported, LEXICON, engine=engine)
    for words, trees in tractable(networks).items():
        assert all_parses(parser, " ".join(words)) == trees

"""An HGSL grammar as the equivalent context-free grammar, for Lark's and NLTK's parsers."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from atn_core.frontends.hgsl.reader import (
    ALTERNATION,
    ANY,
    CONDITION,
    LITERAL,
    NET_DEF,
    OPTIONAL,
    SEQUENCE,
)
from atn_core.lexicon.lexicon import Lexeme
from atn_core.parsing.parser import Parser
from atn_core.syntax.tree import Node

Recogniser = Callable[[list[str]], bool]
#: A name in capitals is a word; any other is a rule.
Rules = dict[str, list[list[str]]]


class ContextFree:
    """A branch with a condition is left out, which suits sentences where no condition holds."""

    def __init__(self, parser: Parser, sentences: Iterable[str]) -> None:
        self._parser = parser
        self.rules: Rules = {}
        self._names: dict[object, str] = {}
        self._words = {each.value: each for s in sentences for each in self._lexemes(s)}
        for form in parser.grammar.documents[0].forms:
            if form.head is NET_DEF:
                self.rules[self._name(form.items[1].value)] = self._branches(form.items[2])
        self.start = self._name(parser.grammar.start)
        while dead := self._undefined():
            self.rules = {
                name: kept
                for name, branches in self.rules.items()
                if (kept := [branch for branch in branches if dead.isdisjoint(branch)])
            }

    def _undefined(self) -> set[str]:
        used = {name for branches in self.rules.values() for branch in branches for name in branch}
        return {name for name in used if name.islower() and not self.rules.get(name)}

    def _lexemes(self, sentence: str) -> list[Lexeme]:
        word, lexemes = self._parser.reader.read(sentence)[0], []
        while word.next:
            lexemes.append(word.lexeme)
            word = word.next[0]
        return lexemes

    def tokens(self, sentence: str) -> list[str]:
        return [self._name(("word", each.value)).upper() for each in self._lexemes(sentence)]

    def _name(self, key: object) -> str:
        return self._names.setdefault(key, f"r{len(self._names)}x")

    def _branches(self, node: Node) -> list[list[str]]:
        if node.head is ALTERNATION:
            return [branch for item in node.items[1:] for branch in self._branches(item)]
        if node.head is SEQUENCE and len(node.items) == 2:
            return self._branches(node.items[1])
        return [
            [self._symbol(item) for item in (node.items[1:] if node.head is SEQUENCE else [node])]
        ]

    def _symbol(self, node: Node) -> str:
        if node.head is LITERAL:
            return self._name(("word", node.items[1].value)).upper()
        if node.symbol and node.symbol.name.startswith("#"):
            return self._name(node.symbol)
        name = self._name(("category", node.symbol) if node.symbol else node)
        if node.symbol:
            members = [w for w, lexeme in self._words.items() if node.symbol in lexeme.by_category]
            self.rules[name] = [[self._name(("word", word)).upper()] for word in members]
        elif node.head in (SEQUENCE, ALTERNATION):
            self.rules[name] = self._branches(node)
        elif node.head is not CONDITION:
            once = self._branches(node.items[1])
            again = [] if node.head is OPTIONAL else [[name, *branch] for branch in once]
            self.rules[name] = [*again, *([] if node.head is ANY else once)]
            self.rules[name] += [[]] * (node.head in (OPTIONAL, ANY))
        return name


def lark_earley(grammar: ContextFree) -> Recogniser:
    from lark import Lark, LarkError

    def written(branch: list[str]) -> str:
        return " ".join(name if name.islower() else f'"{name}"' for name in branch)

    lines = [f"{name}: {' | '.join(map(written, b))}" for name, b in grammar.rules.items()]
    parser = Lark("\n".join([*lines, '%ignore " "']), start=grammar.start, lexer="basic")

    def parse(tokens: list[str]) -> bool:
        try:
            parser.parse(" ".join(tokens))
        except LarkError:
            return False
        return True

    return parse


def nltk_chart(grammar: ContextFree) -> Recogniser:
    """It only fills its chart. Asked for a tree, it would first build them all."""
    from nltk import CFG, ChartParser, Nonterminal, Production

    productions = [
        Production(Nonterminal(name), [Nonterminal(n) if n.islower() else n for n in branch])
        for name, branches in grammar.rules.items()
        for branch in branches
    ]
    start = Nonterminal(grammar.start)
    parser = ChartParser(CFG(start, productions))

    def parse(tokens: list[str]) -> bool:
        chart = parser.chart_parse(tokens)
        return any(chart.select(start=0, end=len(tokens), lhs=start, is_complete=True))

    return parse

from collections.abc import Iterator

from atn_core.frontends.front_end import Advice
from atn_core.model.grammar import Grammar
from atn_core.syntax.source import Edit, Span


def missing_end_grammar(grammar: Grammar) -> Iterator[Advice]:
    """An HGSL grammar does not end with END-GRAMMAR.

    It runs here as it is, but the original compiler needs the word, and its absence may mean that
    the file was cut short.

    Bad:

    ```hgsl
    NET-DEF #START { NOUN VERB }
    ```

    Good:

    ```hgsl
    NET-DEF #START { NOUN VERB }
    END-GRAMMAR
    ```
    """
    source, forms = grammar.documents[0].source, grammar.documents[0].forms
    has_end = any(str(f.symbol) == "END-GRAMMAR" for d in grammar.documents for f in d.forms)
    if forms and not has_end and any(network.is_lowered for network in grammar.networks):
        end = len(source.text.rstrip("\x1a"))
        gap = "" if source.text[end - 1] in "\r\n" else source.newline
        edit = Edit(Span(source, end, end), f"{gap}END-GRAMMAR{source.newline}")
        span = Span(source, forms[-1].end - 1, forms[-1].end)
        yield Advice(span, "END-GRAMMAR is missing", "Add END-GRAMMAR", (edit,))

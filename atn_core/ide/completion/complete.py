"""What can be typed at the cursor."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

from atn_core.frontends.front_end import Wanted
from atn_core.frontends.registry import DIALECTS, front_end_of
from atn_core.ide.completion.candidates import Offer, Offers
from atn_core.ide.completion.cursor_context import Site, Slot, site_at
from atn_core.ide.completion.templates import COMMENT_TEMPLATES, entry_templates
from atn_core.ide.symbols.cursor import Cursor
from atn_core.lint.registry import all_rules
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Span

MOST_OFFERS = 120
_SURE_START = 3
_REST_OF_NAME = re.compile(r"""[^\s()\[\]{}"';<>]*""")
_LAST_NAME = re.compile(r"""[^\s(){}<>/!=,;*+]*$""")
_LAST_WORD = re.compile(r"""[^\s=,;>*"]*$""")
_DIRECTIVE = re.compile(r"[; \t]*atn:", re.IGNORECASE)
_NOTHING_MORE = re.compile(r"[ \t]*(?:[)>]|$)", re.MULTILINE)


class Completion(NamedTuple):
    #: What has been typed of the name, and the whole name if the cursor is inside one.
    typed: Span
    whole: Span
    offers: list[Offer]
    #: Some that fit the place are left out.
    is_partial: bool


def complete(cursor: Cursor) -> Completion:
    text, offset = cursor.source.text, cursor.offset
    before = text[offset - min(cursor.source.position(offset)[1], 200) : offset]
    comment = cursor.comment if cursor.comment and cursor.comment.start < offset else None
    site = None if comment else site_at(cursor)
    if site:
        # `$` and `"` alone are not yet read as marks, and PHRASE has `{root}` and `{.category}`.
        mark = next(
            (m for m in ("$", '"', "{.", "{") if text.startswith(m, site.start, offset)), ""
        )
        start = site.start + len(mark)
        site = site._replace(start=start, prefix=mark or site.prefix)
    else:
        match = (_LAST_WORD if comment else _LAST_NAME).search(before)
        start = offset - len(match[0] if match else "")
    rest = _REST_OF_NAME.match(text, offset)
    end = rest.end() if rest else offset
    offers = Offers(cursor, text[start:offset])
    if site:
        found = _in_lisp(offers, site, bool(_NOTHING_MORE.match(text, end)))
    else:
        lead = before[: len(before) - (offset - start)]
        found = (
            _in_comment(offers, lead, comment.text) if comment else _in_own_notation(offers, lead)
        )
    chosen, is_partial = _chosen(found, fold(text[start:offset]))
    if end == offset and (same := _whole(chosen, fold(text[start:offset]))):
        # The name is whole, and Enter or Tab must go on from it. A snippet still has more to give.
        chosen, is_partial = [offer for offer in same if offer.snippet], True
    return Completion(
        Span(cursor.source, start, offset), Span(cursor.source, start, end), chosen, is_partial
    )


def _whole(offers: list[Offer], typed: str) -> list[Offer]:
    """Those that have been typed in full. Lisp's GET is only on the way to the dialect's GETF."""
    functions = (fold(offer.label) for offer in offers if offer.kind == "function")
    if any(name[:-1] == typed and name[-1].isalpha() for name in functions):
        return []
    return [offer for offer in offers if fold(offer.label) == typed]


def _chosen(found: Iterable[Offer], typed: str) -> tuple[list[Offer], bool]:
    """All of a short list, which the editor filters in its own way; else those that match."""
    offers = iter(found)
    first = list(islice(offers, MOST_OFFERS + 1))
    if len(first) <= MOST_OFFERS:
        return first, False
    matching = [o for some in (first, offers) for o in some if typed in fold(o.label)]
    matching.sort(key=lambda offer: fold(offer.label) != typed)
    return matching[:MOST_OFFERS], True


def _in_lisp(offers: Offers, site: Site, is_last: bool) -> Iterable[Offer]:
    slot, dialect = site.slot, offers.grammar.dialect
    if site.prefix == "$":
        return offers.registers() if dialect.notation.dollar else ()
    if site.prefix in ('"', "{", "{."):
        is_word = slot in (Slot.WORD, Slot.FORM)
        return (
            offers.categories()
            if site.prefix == "{."
            else offers.words(bare=True)
            if is_word
            else ()
        )
    if site.prefix == "#'" or slot is Slot.FUNCTION:
        return offers.functions()
    if slot is Slot.ARC:
        if site.is_head and site.lists[-1].slot is Slot.ARC:
            return offers.arc_types(with_snippets=is_last)
        return [*offers.named_arcs(), *offers.arc_types(with_snippets=True, enclosed=True)]
    if slot is Slot.DEFINITION:
        return _at_top_level(offers, site, is_last)
    if slot is Slot.STATES and site.is_head:
        return _beginning_so(offers.undefined_states(), offers.typed)
    if slot is Slot.ENTRY and not site.lists:
        return entry_templates(offers.grammar)
    if slot is Slot.FORM or (
        slot is Slot.HELD and not site.prefix and site.lists[-1].slot is not Slot.ARC
    ):
        is_call = site.is_head and site.lists[-1].slot is not Slot.CLAUSE
        if not is_call and _is_among_actions(offers, site):
            return ()
        return () if site.prefix == "'" else offers.functions() if is_call else offers.values()
    return offers.names(slot)


def _at_top_level(offers: Offers, site: Site, is_last: bool) -> Iterable[Offer]:
    forms = [*offers.definitions(is_last or not site.lists), *offers.defining_functions()]
    if not site.lists:
        enclosed = (o._replace(snippet=f"({o.snippet})") for o in forms if o.snippet)
        return [*offers.new_state(), *enclosed, *COMMENT_TEMPLATES]
    if not site.is_head:
        return ()
    # Any name may be a new state's, so a letter or two are no sign that a keyword is meant.
    forms = [o for o in forms if not 0 < len(offers.typed) < min(_SURE_START, len(o.label))]
    return _beginning_so([*offers.undefined_states(), *forms], offers.typed)


def _beginning_so(offers: Iterable[Offer], typed: str) -> list[Offer]:
    """Where a name is being made up, an editor's loose matching would only get in the way."""
    return [offer for offer in offers if fold(offer.label).startswith(fold(typed))]


def _is_among_actions(offers: Offers, site: Site) -> bool:
    arc = site.lists[-1]
    arc_type = offers.grammar.dialect.arc_types.get(arc.head) if arc.slot is Slot.ARC else None
    return bool(arc_type and not arc_type.hands_down and len(arc.items) > 2)


def _in_comment(offers: Offers, lead: str, comment: str) -> Iterable[Offer]:
    if comment.lstrip(";").startswith(">>"):
        return offers.words(bare=True)
    if not _DIRECTIVE.match(comment) or "atn:" not in lead.lower():
        return ()
    lead = lead.lower().rpartition("atn:")[2]
    if lead.lstrip().startswith("ignore"):
        return [Offer(name, "keyword", "rule", rule.summary) for name, rule in all_rules().items()]
    if lead.endswith("dialect="):
        return [Offer(name, "keyword", dialect.title) for name, dialect in DIALECTS.items()]
    if lead.endswith("edition="):
        editions = front_end_of(offers.grammar.dialect).editions
        return [Offer(each.edition, "keyword", each.title) for each in editions]
    if lead.endswith("start="):
        return offers.names(Slot.PUSHED)
    keys = ("dialect=", "lexicon=", "include=", "start=", "edition=", "ignore")
    return () if lead.endswith(("=", ",")) else [Offer(key, "keyword") for key in keys]


def _in_own_notation(offers: Offers, lead: str) -> Iterable[Offer]:
    hook = front_end_of(offers.grammar.dialect).complete
    sources: dict[Wanted, Callable[[], Iterable[Offer]]] = {
        Wanted.KEYWORDS: offers.keywords,
        Wanted.WORDS: lambda: offers.words(bare=True),
        Wanted.CATEGORIES: offers.categories,
        Wanted.NETWORKS: lambda: offers.names(Slot.PUSHED),
        Wanted.UNDEFINED_NETWORKS: offers.undefined_states,
    }
    wanted = hook(lead, offers.typed) if hook else [Wanted.CATEGORIES, Wanted.NETWORKS]
    templates = COMMENT_TEMPLATES if Wanted.KEYWORDS in wanted else ()
    return [*(offer for each in wanted for offer in sources[each]()), *templates]

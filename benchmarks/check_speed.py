"""How fast checking is, as ratios measured in one run."""

from __future__ import annotations

import itertools
import random

# A clause network and its noun phrase. `@` is the copy's number, and `%` that of the next.
_NETWORKS = """
;;; Clause pattern @: a subject, a verb that agrees with it, and what the verb takes.

(s@/
  (cat aux (getf tns) (setr aux *) (setr mood 'question) (to s@/aux))
  (push np@/ t (sendr role 'subject) (setr subj *) (setr mood 'statement) (to s@/subj))
  (wrd (WORD WORD) t (hold (buildq (np (wh *))) 'np) (setr mood 'wh) (to s@/aux)))

(s@/aux
  (push np@/ t (sendr role 'subject) (setr subj *) (to s@/subj))
  (vir np t (setr subj *) (to s@/subj)))

(s@/subj
  ;; An auxiliary carries the tense, so the verb need not agree.
  (cat v (or (getr aux) (agrees (getr number) (getf number)))
    (setr verb *)
    (cond ((getf pastpart) (setr voice 'passive))
          (t (setr voice 'active)))
    (to s@/verb))
  (cat adv t (addr mods@ (buildq (adv *))) (to s@/subj)))

(s@/verb
  (push np@/ (getf trans (getr verb)) (sendr role 'object) (setr obj *) (to s@/end))
  (vir np (getf trans (getr verb)) (setr obj *) (to s@/end))
  (wrd WORD t (to s@/that))
  (jump s@/end (not (getf trans (getr verb)))))

(s@/that
  (push s%/ t (setr obj *) (to s@/end)))

(s@/end
  (cat prep t (setr prep *) (to s@/prep))
  (pop (buildq (s + (subject +) (@ (vp (v + +) +) +)) mood subj verb voice obj mods@) t))

(s@/prep
  (push np@/ t (addr mods@ (buildq (pp + *) prep)) (to s@/end)))

(np@/
  (cat det t (setr det *) (to np@/det))
  (cat pro (not (eq (getr role) (getf never))) (setr head *) (liftr number 'sg) (to np@/end))
  (jump np@/det t))

(np@/det
  (cat adj t (addr adjectives *) (to np@/det))
  (cat n t (setr head *) (liftr number (getf number)) (to np@/end)))

(np@/end
  (pop (buildq (@ (np (det +) (head +)) +) det head adjectives) t))
""".replace("(@ ", "(& ")

_OPENING = """;;; A generated grammar, for measuring speed.

(defun agrees (subject verb)
  (or (null verb) (eq subject 'sg)))

(s/ (jump s0/ t))
"""

_CLOSED_CLASSES = """(the det *)
(a det *)
(does aux (do (tns present)))
(it pro * features ((never possessive)))
(on prep *)
(pilot n -s)
(see v irr features (trans))
(sees v (see (tns present) (number 3sg)))
"""
_OPEN_CLASSES = ("n -s", "n -s", "v s-ed features (trans)", "n -s v s-ed", "adj er-est", "adv *")


def _words(count: int) -> list[str]:
    syllables = [c + v for c in "bdfgklmnprstvz" for v in "aeiou"]
    combinations = itertools.product(syllables, repeat=3 if count < 300_000 else 4)
    return ["".join(each) + "k" for each in itertools.islice(combinations, count)]


def grammar_text(size: int = 1_000_000) -> str:
    """A clean grammar of about `size` characters, which parses "the pilot sees it"."""
    chance, words = random.Random(1), _words(2_000)
    copies = max(1, size // (len(_NETWORKS) + 2 * _NETWORKS.count("@")))
    pieces = [_OPENING]
    for number in range(copies):
        text = _NETWORKS.replace("@", str(number)).replace("%", str((number + 1) % copies))
        while "WORD" in text:
            text = text.replace("WORD", chance.choice(words), 1)
        pieces.append(text.replace("(& ", "(@ "))
    return "".join(pieces)


def lexicon_text(words: int = 50_000) -> str:
    """A lexicon for `grammar_text`."""
    kinds = itertools.cycle(_OPEN_CLASSES)
    entries = [f"({word} {next(kinds)})\n" for word in _words(words - _CLOSED_CLASSES.count("\n"))]
    return _CLOSED_CLASSES + "".join(entries)

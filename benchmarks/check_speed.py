"""How fast checking is, as ratios measured in one run."""

from __future__ import annotations

import gc
import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import sexpdata

from atn_core.lint.diagnostic import Diagnostic
from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_grammar
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store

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


#: One-character edits in the middle of the grammar: what is found, and what replaces it.
EDITS = {
    "a blank is added": ("(s300/aux\n", "(s300/aux \n"),
    "a destination is misspelt": ("(to s300/that)", "(to s300/thet)"),
    "a register is misspelt": ("(addr mods300 (buildq (adv", "(addr mads300 (buildq (adv"),
    "a ) is deleted": ("(to s300/that))", "(to s300/that)"),
    "a ) is added": ("(to s300/that))", "(to s300/that)))"),
    'a " is added': ("(to s300/that))", '(to "s300/that))'),
    "a shared function is edited": ("(eq subject 'sg)", "(eq subject 'sq)"),
}
_GRAMMAR, _LEXICON = "benchmark.atn", "benchmark.dic"


def _seconds(*runs: Callable[[], object], repeats: int = 1, collect: bool = True) -> list[float]:
    """The least processor time of each, taking turns so that all meet the same noise."""
    best = [float("inf")] * len(runs)
    for _, (index, run) in itertools.product(range(repeats), enumerate(runs)):
        if collect:
            gc.collect()
        start = time.process_time()
        result = run()
        best[index] = min(best[index], time.process_time() - start)
        del result
    return best


def _check(store: Store, text: str) -> list[Diagnostic]:
    store.set_text(_GRAMMAR, text)
    return check_grammar(load_grammar(_GRAMMAR, store=store), LintOptions())


def _check_both(grammar: str, lexicon: str) -> tuple[Store, list[Diagnostic]]:
    store = Store()
    store.set_text(_LEXICON, lexicon)
    return store, _check(store, grammar)


def _report(what: str, ratio: float, target: float | None = None) -> None:
    verdict = "" if target is None else f"  {'within' if ratio <= target else 'MISSES'} {target:g}"
    print(f"{what:<66}{ratio:6.2f}{verdict}", flush=True)


def _round(store: Store, grammar: str, lexicon: str) -> dict[tuple[str, float | None], float]:
    """Each ratio once, with its target. Its two sides are timed close together."""
    store.forget(_GRAMMAR)
    read, full = _seconds(partial(sexpdata.parse, grammar), partial(_check, store, grammar))
    ratios: dict[tuple[str, float | None], float] = {}
    ratios["full check / sexpdata reading the grammar", 2] = full / read
    for name, (old, new) in EDITS.items():
        edited = grammar.replace(old, new, 1)
        assert edited != grammar
        (again,) = _seconds(partial(_check, store, edited), collect=False)
        ratios[f"re-check after {name} / full check", 0.2] = again / full
        _check(store, grammar)
    store.forget(_GRAMMAR)
    words, both = _seconds(partial(sexpdata.parse, lexicon), partial(_check_both, grammar, lexicon))
    ratios["with the lexicon read too / sexpdata reading both", 2] = both / (read + words)
    ratios["with the lexicon read too / sexpdata reading the grammar alone", None] = both / read
    return ratios


def measure_checks() -> None:
    """The median of five rounds. But for the last two ratios, the lexicon is already read."""
    grammar, lexicon = grammar_text(), lexicon_text()
    store, found = _check_both(grammar, lexicon)
    assert not found, found[0]
    rounds = [_round(store, grammar, lexicon) for _ in range(5)]
    for what, target in rounds[0]:
        _report(what, median(each[what, target] for each in rounds), target)


def _blocks_held(grammar: str, lexicon: str) -> int:
    gc.collect()
    before = sys.getallocatedblocks()
    kept = _check_both(grammar, lexicon)
    held = sys.getallocatedblocks() - before
    del kept
    return held


def measure_growth() -> None:
    sizes = [(grammar_text(size), lexicon_text(size // 20)) for size in (100_000, 1_000_000)]
    small, large = _seconds(*(partial(_check_both, *size) for size in sizes), repeats=3)
    _report("time at ten times the size", large / small, 13)
    few, many = (_blocks_held(*size) for size in sizes)
    _report("blocks of memory held at ten times the size", many / few, 13)


def _children_time() -> float:
    """Processor time where the system counts it finely, and otherwise the clock."""
    if sys.platform == "win32":
        return time.perf_counter()
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure_start() -> None:
    """With compiled modules at hand, as after any install."""
    command = str(Path(sys.executable).with_name("atn-check"))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, _GRAMMAR).write_text(grammar_text(1), "utf-8")
        Path(folder, _LEXICON).write_text(lexicon_text(100), "utf-8")
        environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        runs = [[sys.executable, "-c", "pass"], [command, _GRAMMAR]]
        runs.append([command, "--format", "json", _GRAMMAR])
        best = [float("inf")] * len(runs)
        for _, (index, run) in itertools.product(range(8), enumerate(runs)):
            start = _children_time()
            subprocess.run(run, cwd=folder, env=environment, check=True, capture_output=True)
            best[index] = min(best[index], _children_time() - start)
    _report(f"start-up ({best[1] * 1000:.0f} ms) / python -c pass", best[1] / best[0], 12)
    _report("start-up with options / python -c pass", best[2] / best[0], 12)


if __name__ == "__main__":
    measure_start()
    measure_checks()
    measure_growth()

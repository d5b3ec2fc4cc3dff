"""Seeded random grammars in every dialect, which use every kind of arc and action.

Each grammar takes a few themes, so that many have no effects and are pruned, and so that what a
theme does is done often enough to meet itself.
"""

import random
from typing import NamedTuple

LEXICON = """
(a x ((a (f one)) (alpha (f two))) y *)
(b y -s features (g))
(c x * z (a (f one)))
(d substitute ((a b) nil) z *)
((b c) bc)
(bc x *)
"""
SNEPS_LEXICON = """
("a" ((ctgy . x) (f . one)) ((ctgy . x) (f . two) (root . "alpha")) ((ctgy . y)))
("b" ((ctgy . y) (g . t)) ((ctgy . multi-start) (multi-rest . ("c"))))
("b c" ((ctgy . x)))
("c" ((ctgy . x)) ((ctgy . z) (root . "a")))
("d" ((ctgy . z)))
"""
HELPERS = """
(defvar n 0)
(defun wrap (v) (list 'w v (getr q)))
(defun note () (setr q *) (getf f))
(defun size (v) (if (consp v) (+ 1 (size (cdr v))) 0))
(defun same (v w) (eq v w))
(defun label () 'plain)
(defun listed () '(k))
(defun swap (v w) (setr r (setq v w)) (setr p v))
(defun early (v) (setr r (and v (return-from early nil))) (setr p 'k))
(defmacro keep (register value) `(setr ,register (list ,value)))
(defmacro raise (register) `(liftr ,register))
"""
REDEFINITIONS = (
    "(when t (defun label () 'k))",
    "(let ((v 'k)) (defun label () v))",
    "(setf (symbol-function 'label) (lambda () (getr p)))",
    "(unless nil (defun label () (setr p 'k)))",
    "(when t (defun wrap (v) (setq n (+ n 1))))",
    "(when t (defun nextwrd () (getr p)))",
    "(eval '(defun label () 'k))",
    "(defun label () 'k)",
)
#: Themes that leave a grammar free of effects, and those that may rule pruning out.
PURE = ("nils", "identity", "heads", "holds", "lifts", "levels", "bundles", "helpers", "lisp")
IMPURE = ("cuts", "prints", "suspends", "nested", "interrupts", "redefines", "macros", "computed")


class Sample(NamedTuple):
    dialect: str
    text: str
    lexicon: str
    sentences: list


def sample(dialect, seed):
    writer = WRITERS[dialect](dialect, seed)
    text = writer.text()
    lengths = writer.random.choices([0, 1, 1, 2, 2, 2, 3, 3, 4, 5], k=10)
    sentences = [" ".join(writer.random.choices("aaabbcd", k=length)) for length in lengths]
    return Sample(dialect, text, writer.lexicon, list(dict.fromkeys(sentences)))


class Planes:
    """An arc that consumes nothing only leads to a later state, so every search ends.

    The states fall into networks, so that what one pops can matter and what another pops not.
    """

    lexicon = LEXICON
    impure = IMPURE

    def __init__(self, dialect, seed):
        self.dialect = dialect
        self.random = random.Random(f"{dialect} {seed}")
        self.themes = [self.pick(*PURE[:3]), *self.random.sample(PURE, self.random.randint(0, 2))]
        if self.random.random() < 0.4:
            self.themes += self.random.sample(self.impure, self.random.randint(1, 2))
        self.meets = self.random.random() < 0.5
        sizes = [self.random.randint(2, 4), *self.random.choices([1, 2, 2], k=self.pick(1, 2, 3))]
        #: The network of each state.
        self.homes = [number for number, size in enumerate(sizes) for _ in range(size)]

    def pick(self, *options):
        return self.random.choice(options)

    def uses(self, theme, chance):
        return theme in self.themes and self.random.random() < chance

    def text(self):
        return self.whole("\n".join(map(self.state, range(len(self.homes)))))

    def whole(self, states):
        default = self.pick("'start", "'(k)", "(list lex)")
        defaults = f'("default-register" (q {default}))' * self.uses("levels", 0.5)
        extras = ["(definterrupt d cdr)"] * self.uses("interrupts", 1)
        extras += [self.pick(*REDEFINITIONS)] * self.uses("redefines", 0.8)
        return f"(defatn net {defaults}\n({states}))\n{HELPERS}{' '.join(extras)}"

    def state(self, n):
        is_last = self.homes[n + 1 : n + 2] != [self.homes[n]]
        arcs = [self.arc(n) for _ in range(self.pick(0, 1, 2) if is_last else self.pick(2, 2, 3))]
        if not is_last and self.meets:
            arcs[self.pick(0, 0, 1) :] = self.meeting(n)
        if is_last and self.meets:
            arcs[:] = [f"(pop {self.value()} {self.telling() if self.homes[n] == 0 else 't'})"]
        elif is_last or self.random.random() < 0.25:
            arcs.insert(self.random.randint(0, len(arcs)), self.pop())
        return f"(s{n} {' '.join(arcs)})"

    def meeting(self, n):
        """Arcs that part and meet again, which is where work is shared between paths."""
        to, is_push = f"(to s{n + 1})", self.random.random() < 0.5
        if is_push and self.homes[n] < self.homes[-1]:
            keeps = self.random.choices(["", "(setr p *)", "(setr p *)", "(setr q *)"], k=3)
            return [f"(push {self.below(n)} t {keep} {to})" for keep in keeps]
        head, to = self.pick(("tst any", to), ("tst any", to), (f"jump s{n + 1}", ""))
        values = [self.value(), self.value()]
        return [f"({head} t {self.setting(values)} {to})" for _ in range(3)]

    def setting(self, values):
        """With so few values, registers often come out EQUAL, and sometimes EQ."""
        first = self.pick(*values)
        second = self.pick("", self.action(), *(f"(setr q {v})" for v in ("(getr p)", first)))
        return f"(setr p {first}) {second}"

    def telling(self):
        """A test that can tell paths apart."""
        if self.uses("identity", 0.6):
            return self.pick("(eq (getr p) (getr q))", "(not (eq (getr p) (getr q)))")
        return next(test for test in iter(self.test, None) if test != "t")

    def beside(self, n, among):
        own = [each for each in among if self.homes[each] == self.homes[n]]
        return f"s{self.pick(*own or among or [len(self.homes)])}"

    def anywhere(self, n):
        return self.beside(n, range(len(self.homes)))

    def later(self, n):
        return self.beside(n, range(n + 1, len(self.homes)))

    def below(self, n):
        entries = {self.homes.index(home) for home in self.homes if home > self.homes[n]}
        return f"s{self.pick(*sorted(entries))}" if entries else self.later(n)

    def register(self):
        return self.pick("p", "p", "q", "q", "r")

    def value(self):
        name = self.register()
        register = f"${name}"
        if self.uses("redefines", 0.4):
            return self.pick("(label)", "(label)", "(label)", "(wrap *)", "(nextwrd)")
        if self.uses("nils", 0.6):
            return self.pick("nil", "nil", "*", "*", "'k", register, "'(nil)", f"(not {register})")
        if self.uses("identity", 0.7):
            return self.pick(
                *("(list 'k)", "'(k)", "(buildq (k))", "(listed)", "*", register, register),
                *(f"(list {register})", "(vector 1)", "(car (mapcar 'identity (list (listed))))"),
            )
        if self.uses("heads", 0.7):
            return self.pick(
                *("*", "'h", register, f"(list {register} lex)", f"(cons 'h {register})"),
                *(f"(buildq ({t}) {name})" for t in ("h +", "+ h", "@ (h) +", "@ + (h)", "@ +")),
            )
        if self.uses("levels", 0.2):
            return self.pick(f"(getr {name} 1)", "(getr p 'nearest)", "stack", "(getr q top)")
        if self.uses("helpers", 0.3):
            return self.pick("(label)", "(label)", f"(size {register})", "(wrap *)", "(nextwrd)")
        if self.uses("lisp", 0.5):
            return self.pick(
                f"(buildq (n + (@ (m) + #) *) {name} {self.register()} (wrap *))",
                f"(or {register} (list lex 1))",
                f"(let ((v {register})) (if (consp v) (car v) (cons v nil)))",
                f"(case {register} (k 'kay) ((a b) lex) (t 'other))",
                f"(mapcar #'(lambda (v) (list v lex)) (list {register}))",
                f"(loop for v in (list {register} *) when v collect v)",
                f"(and {self.test()} {register})",
                f"(cond ({register}) ({self.test()} *))",
                f"(setr {name} *)",
                *("(nextwrd)", "(lastwrd)", "string", "features", f"`(k ,{register})"),
            )
        return self.pick("*", "*", "*", "lex", "'k", "nil", "(getf f)", register)

    def test(self):
        name, other = self.register(), f"${self.register()}"
        register = f"${name}"
        if self.uses("nils", 0.3):
            return self.pick(register, f"(not {register})", f"(not {register})", f"(nullr {name})")
        if self.uses("identity", 0.35):
            return self.pick(
                *("(eq $p $q)", "(not (eql $p $q))", "(same $p $q)", f"(eq {register} (listed))"),
                *("(member $p (list $q $r))", "(assoc $p (list (list $q)))", "(equal $p $q)"),
            )
        if self.uses("heads", 0.3):
            head = f"(and (consp {register}) (car {register}))"
            return self.pick(f"(eq {head} 'h)", f"(not (equal {head} '(h a)))", f"(atom {other})")
        return self.pick(
            *["t"] * 22,
            *(register, f"(not {register})", f"(nullr {name})", f"(eq {register} 'k)", "(getf g)"),
            *("(eq (getf f) 'one)", "(cat x)", "(not (wrd (a c)))", "(root a)", "(checkf f * 'x)"),
            *(f"(or (cat y) (equal {register} *))", f"(setr {name} lex)"),
        )

    def action(self):
        name, value = self.register(), self.value()
        if self.uses("holds", 0.35):
            return self.pick(
                *[f"(hold {value} 'h)"] * 3,
                *(f"(hold {value})", f"(hold 'h {value})", f"(hold {value} ${name})"),
                f"(hold (buildq (h +) {name}))",
                f"(hold {value} 'h (list (list 'f ${name})))",
            )
        if self.uses("lifts", 0.5):
            return self.pick(f"(liftr {name} {value})", f"(liftr {name})")
        if self.uses("levels", 0.2):
            return self.pick(
                *(f"(liftr {name} {value} {level})" for level in ("top", "2", "nearest")),
                f"(progn (sendr {name} {value}))",
            )
        if self.uses("helpers", 0.3):
            return self.pick("(note)", f"(swap {value} ${name})", f"(early ${name})")
        if self.uses("macros", 0.3):
            return self.pick(f"(keep {name} {value})", f"(raise {name})", "(eval '(setr p 'k))")
        if self.uses("cuts", 0.2):
            where = self.pick("state", "push", "top", f"s{self.random.randrange(len(self.homes))}")
            return f"(and {self.test()} (wrd c) (fail '{where}))"
        if self.uses("prints", 0.3):
            return self.pick(f"(princ {value})", "(setq n (+ n 1))", f"(setr {name} n)")
        if self.uses("redefines", 0.05):
            return self.pick(*REDEFINITIONS)
        if self.uses("suspends", 0.15):
            return "(suspend)"
        return self.pick(
            *[f"(setr {name} {value})"] * 6,
            *(f"(addr {name} {value})", f"(addl {name} {value})", f"(setrq {name} (k))"),
            f"(cond ({self.test()} (setr {name} {value})) ((wrd b) (fail 'arc)))",
            self.pick(f"(verify {self.test()})", f"(or (nor {self.test()}) (abort))")
            if self.dialect == "woods"
            else f"(unless {self.test()} (abort))",
        )

    def actions(self):
        return " ".join(self.action() for _ in range(self.pick(0, 1, 1, 2)))

    def word_arc(self, destination):
        head = self.pick(
            *("cat x", "cat x", "cat y", "cat (y z)", "wrd a", "wrd (b c)", "root a", "tst any"),
            *("tst any", "phrase (a ({.y} nil))", "phrase (a b)"),
        )
        return f"({head} {self.test()} {self.actions()} {destination})"

    def push(self, n, destination, callee=None):
        send = self.pick("", "", "", f"(sendr {self.register()} {self.value()})", "(sendr p)")
        keep = self.pick("", "(addr r *)", "(setr p *)", "(setr q *)")
        test = self.pick("t", self.test())
        return (
            f"(push {callee or self.below(n)} {test} {send} {keep} {self.actions()} {destination})"
        )

    def pop(self):
        kind = "pop!" if self.uses("cuts", 0.3) else "pop"
        value = self.pick("(buildq (s + + +) p q r)", self.value())
        return f"({kind} {value} {self.test()} {self.action() * self.uses('lifts', 0.5)})"

    def nested(self, n):
        below, to = self.below(n), f"(to {self.later(n)})"
        check = "(and (eq $p 'fail) (fail 'arc))"
        if self.dialect == "woods" and self.random.random() < 0.5:
            return f"(tst call {self.test()} (push {below}) {self.pick('', f'(setr p *) {to}')})"
        return self.pick(
            f"(tst call t (setr p (pushatn {below})) {check} {to})",
            f"(tst call t (setr p (resume (resumetag {below}) q)) {check} {to})",
        )

    def bundle(self, n, depth):
        to, onward = f"(to {self.anywhere(n)})", f"(to {self.later(n)})"
        inner = self.arc(n, depth + 1)
        return self.pick(
            f"(and {self.word_arc('')} {inner})",
            f"(and {self.push(n, '')} {self.word_arc(to)})",
            f"(and (wrd a t) {self.push(n, to, self.anywhere(0))})",
            f"(and (select {self.word_arc('')} {self.word_arc('')}) {inner})",
            f"(and (do it t {self.actions()}) {inner})",
            f"(select {inner} {self.word_arc(to)})",
            f"(select {self.word_arc(to)} {inner})",
            f"(phrase ((a nil)) {self.test()} {self.actions()} {onward})",
            f"(push {self.below(n)} t (! (and {self.test()} {onward})) (setr p *) {onward})",
        )

    def arc(self, n, depth=0):
        to, later = f"(to {self.anywhere(n)})", self.later(n)
        if self.uses("nested", 0.2):
            return self.nested(n)
        if self.uses("cuts", 0.05):
            return f"(fail {self.pick('state', 'push')} (wrd c))"
        if self.uses("computed", 0.2):
            return self.word_arc(f"(let ((v '{self.anywhere(n)})) (to v))")
        if self.uses("holds", 0.3):
            label = self.pick("h", "h", "(h 0)", "(h k)")
            return f"(vir {label} {self.test()} (setr p *) {self.actions()} (to {later}))"
        if depth < 2 and self.uses("bundles", 0.4):
            return self.bundle(n, depth)
        return self.pick(
            *[self.word_arc(to)] * 5,
            *[self.push(n, f"(to {later})")] * 5,
            *[f"(jump {later} {self.test()} {self.actions()})"] * 2,
            self.word_arc(f"(if {self.test()} {to} (jump {later}))"),
            self.word_arc(f"(popatn {self.value()})"),
            self.push(n, f"(popatn {self.value()})"),
            f"(to {self.anywhere(n)} {self.test()} {self.actions()})",
            f"(do it {self.test()} {self.actions()})",
        )


class Gatn(Planes):
    lexicon = SNEPS_LEXICON
    impure = ("prints", "buffer", "buffer", "redefines")

    def whole(self, states):
        mode = self.pick("(setf *parse-trees* t)", "")
        extra = f"(^^ progn {self.pick(*REDEFINITIONS[:4])})" * self.uses("redefines", 1)
        helpers = "(^^ defun wrap (v) (list 'w v (getr q))) (^^ defun label () 'plain)"
        return f"(s (jump s0 t {mode}))\n{states}\n{helpers} {extra}"

    def value(self):
        register = self.register()
        if self.uses("nils", 0.6):
            return self.pick("nil", "*", "'(nil)", "'(k)", register, f"(list {register})")
        if self.uses("identity", 0.6):
            return self.pick("(list 'j 'k)", "'(j k)", "(buildq (j k))", "*", register)
        return self.pick(
            *("*", "*", "lex", "'k", "nil", "'(j (k))", "(getf f)", register, "(wrap (getr *))"),
            *("(label)", f"(buildq (n + (@ (m) +) *) {register} {self.register()})"),
        )

    def test(self):
        register = self.register()
        if self.uses("nils", 0.3):
            return self.pick(register, f"(nullr {register})")
        if self.uses("identity", 0.35):
            return self.pick("(eq (getr p) (getr q))", "(not (eq (getr p) (getr q)))")
        return self.pick(
            *["t"] * 14,
            *(register, f"(nullr {register})", f"(overlap {register} 'k)", "(getf g)"),
            *(f"(disjoint {register} *)", "(endofsentence)", f"(setr {register} 'k)"),
        )

    def action(self):
        register, value = self.register(), self.value()
        if self.uses("holds", 0.4):
            return self.pick(f"(hold 'h {value})", f"(when (overlap * 'a) (hold 'h {value}))")
        if self.uses("lifts", 0.5):
            return self.pick(f"(liftr {register} {value})", f"(liftr {register})")
        if self.uses("prints", 0.3):
            return f"(princ (getr {register}))"
        return self.pick(
            *(f"({name} {register} {value})" for name in ("setr", "setr", "addr", "addl")),
            f"(setr {register} {value} {self.value()})",
        )

    def word_arc(self, destination):
        head = self.pick("cat x", "cat x", "cat y", "cat z", 'wrd "a"', "wrd (b c)", "tst any")
        return f"({head} {self.test()} {self.actions()} {destination})"

    def pop(self):
        star = " *" if self.uses("buffer", 0.3) else ""
        value = self.pick(f"(buildq (s + + +{star}) p q r)", self.register(), "'a", "'b", "nil")
        return f"(pop {value} {self.test()} {self.action() * self.uses('lifts', 0.5)})"

    def arc(self, n, depth=0):
        to, later, below = f"(to {self.anywhere(n)})", self.later(n), self.below(n)
        if self.uses("buffer", 0.3):
            return self.pick(
                f"(call {below} {self.value()} t p (jump {later}))",
                f'(rcall {below} \'("a") t (sendr p) q (to {later}))',
                f"(push {below} t (jump {later}))",
                f"(cat x t (sendr p *) (jump {later}))",
                f"(to ({later} {self.value()}) t)",
                f"(jump {later} t (to {later}))",
                f"(tst any t '{later})",
                self.word_arc(f"(if {self.test()} {to} (jump {later}))"),
            )
        if self.uses("holds", 0.3):
            return f"(vir h {self.test()} (setr p *) {self.actions()} (to {later}))"
        push = self.push(n, f"(to {later})")
        return self.pick(
            *[self.word_arc(to)] * 4,
            *[push] * 4,
            f"(group {self.pick(push, self.word_arc(to))} {self.word_arc(to)})",
            f"(jump {later} {self.test()} {self.actions()})",
            f"(to ({self.anywhere(n)}) {self.test()} {self.actions()})",
        )


class Hgsl(Planes):
    """A network calls an earlier one only after a word, so that none is left-recursive."""

    def text(self):
        self.names = ["#START", "#ONE", "#TWO", "#THREE"][: self.homes[-1] + 1]
        networks = [f"NET-DEF {name} {self.group(n, 0)}" for n, name in enumerate(self.names)]
        return "\n".join(["(defun size (v) (length v))", *networks, "END-GRAMMAR\n"])

    def group(self, n, depth):
        def sequence():
            return " ".join(self.term(n, depth) for _ in range(self.pick(1, 1, 2, 2, 3)))

        return "{ " + " / ".join(sequence() for _ in range(self.pick(1, 2, 2, 3))) + " }"

    def term(self, n, depth):
        name = self.pick(*self.names[1:])
        if depth < 2 and self.random.random() < 0.3:
            return self.pick("- ", "- ", "* ", "+ ", "") + self.group(n, depth + 1)
        if self.random.random() < 0.12:
            tests = ("CAT X", f"NOT {name}", f"EQ {name} #ONE", f"EQL (size {name}) 2")
            return f"< {self.pick(*tests, 'CHECKF G (LASTWRD)')} >"
        lower = self.pick(*self.names[n + 1 :] or ["Z"])
        return self.pick("X", "X", "Y", "!a", "!b", lower, lower, f"Y {name}")


class Graham(Planes):
    """Only CAT may lead back, so every search ends."""

    lexicon = ""

    def text(self):
        self.names = ["s", *(f"n{n}" for n in range(1, self.random.randint(3, 6)))]
        nodes = [
            f"(defnode {name} {' '.join(self.arc(n) for _ in range(self.pick(2, 3, 3)))})"
            for n, name in enumerate(self.names)
        ]
        types = "(defun types (w) (case w (a '(x)) (b '(x y)) (c '(y)) (d '(z))))"
        return "\n".join([types, *nodes])

    def arc(self, n):
        later, kind = self.names[n + 1 :], self.pick("cat", "cat", "up", "up", "down", "jump")
        if kind == "cat":
            return f"(cat {self.pick(*'xxyz')} {self.pick(*self.names)} {self.commands('*')})"
        if kind == "up" or not later:
            return f"(up `({self.names[n]} ,(getr p) ,(getr q) ,*))"
        if kind == "jump":
            return f"(jump {self.pick(*later)} {self.commands('nil')})"
        return f"(down {self.pick(*later)} {self.pick(*later)} {self.commands('*')})"

    def commands(self, star):
        values = (star, star, "nil", "'(k l)", "(getr p)", "(getr q)", "(list (getr p) 1)")
        return " ".join(
            f"({self.pick('setr', 'pushr')} {self.pick('p', 'q')} {self.pick(*values)})"
            for _ in range(self.pick(0, 1, 2, 3))
        )


WRITERS = {
    "planes": Planes,
    "ant": Planes,
    "woods": Planes,
    "gatn": Gatn,
    "hgsl": Hgsl,
    "graham": Graham,
}

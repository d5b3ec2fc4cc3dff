"""Seeded random grammars that use every kind of arc and action."""

import random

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
(defun wrap (v) (list 'w v (getr q)))
(defun note () (setr q *) (getf f))
(defun size (v) (if (consp v) (+ 1 (size (cdr v))) 0))
"""


def sentences(seed, count=12):
    choose = random.Random(seed)
    return [" ".join(choose.choices("aabbccd", k=choose.randint(0, 5))) for _ in range(count)]


class Planes:
    """An arc that consumes nothing only leads to a later state, so every search ends."""

    lexicon = LEXICON

    def __init__(self, seed, extras=()):
        self.random = random.Random(seed)
        self.extras = extras
        self.size = self.random.randint(3, 6)

    def pick(self, *options):
        return self.random.choice(options)

    def extra(self, name, chance=0.15):
        return name in self.extras and self.random.random() < chance

    def text(self):
        return self.whole("\n".join(map(self.state, range(self.size))))

    def state(self, n):
        arcs = [self.arc(n) for _ in range(self.random.randint(1, 4))]
        return f"(s{n} {' '.join(arcs)} {self.last(n)})"

    def whole(self, states):
        defaults = '("default-register" (q \'start))' * self.extra("levels", 0.5)
        interrupt = "(definterrupt d cdr)" * self.extra("interrupts", 1)
        return f"(defatn net {defaults}\n({states}))\n{HELPERS}{interrupt}"

    def last(self, n):
        return self.pop() if n == self.size - 1 or self.random.random() < 0.5 else ""

    def register(self):
        return self.pick("p", "q", "r")

    def value(self):
        if self.extra("heads", 0.7):
            register = self.register()
            return self.pick(
                *("*", "'h", f"${register}", f"(list ${register} lex)", f"(cons 'h ${register})"),
                *(f"(buildq ({t}) {register})" for t in ("h +", "+ h", "@ (h) +", "@ + (h)")),
            )
        if self.extra("levels"):
            return self.pick(f"(getr {self.register()} 1)", "(getr p 'nearest)", "stack")
        register = f"(getr {self.register()})"
        return self.pick(
            *("*", "*", "lex", "'k", "nil", "(getf f)", "(nextwrd)", "(lastwrd)", register),
            f"(buildq (n + (@ (m) + #) *) {self.register()} {self.register()} (wrap *))",
            f"(or {register} (list lex 1))",
            f"(let ((v {register})) (if (consp v) (car v) (cons v nil)))",
            f"(size {register})",
            f"(case {register} (k 'kay) ((a b) lex) (t 'other))",
            f"(mapcar #'(lambda (v) (list v lex)) (list {register}))",
        )

    def test(self):
        register = self.register()
        if self.extra("heads", 0.2):
            head = f"(and (consp ${register}) (car ${register}))"
            return self.pick(
                f"(eq {head} 'h)", f"(not (equal {head} '(h a)))", f"(atom ${register})"
            )
        return self.pick(
            *["t"] * 10,
            *(f"${register}", f"(not ${register})", f"(nullr {register})", f"(eq ${register} 'k)"),
            *("(getf g)", "(eq (getf f) 'one)", "(cat x)", "(not (wrd (a c)))", "(root a)"),
            *(f"(or (cat y) (equal ${register} *))", f"(setr {register} lex)", "(checkf f * 'x)"),
        )

    def action(self):
        register, value = self.register(), self.value()
        if self.extra("heads", 0.05):
            return self.pick(f"(hold {value})", f"(hold 'h {value})", f"(hold {value} ${register})")
        if self.extra("cuts"):
            where = self.pick("state", "push", "top", f"s{self.random.randrange(self.size)}")
            return f"(and {self.test()} (wrd c) (fail '{where}))"
        if self.extra("prints", 0.3):
            return self.pick(f"(princ {value})", "(setq n (+ n 1))", f"(setr {register} n)")
        if self.extra("suspends"):
            return "(suspend)"
        if self.extra("levels"):
            return self.pick(
                f"(liftr {register} {value} top)", f"(progn (sendr {register} {value}))"
            )
        return self.pick(
            *[f"(setr {register} {value})"] * 3,
            *(f"(addr {register} {value})", f"(addl {register} {value})", "(note)"),
            *(f"(liftr {register} {value})", f"(liftr {register})"),
            f"(cond ({self.test()} (setr {register} {value})) ((wrd b) (fail 'arc)))",
            f"(when (wrd a) (hold {value} 'h))",
        )

    def actions(self):
        return " ".join(self.action() for _ in range(self.random.randint(0, 2)))

    def anywhere(self):
        return f"s{self.random.randrange(self.size)}"

    def later(self, n):
        return f"s{self.random.randint(n + 1, self.size)}"

    def word_arc(self, destination):
        head = self.pick(
            *("cat x", "cat x", "cat y", "cat (y z)", "wrd a", "wrd (b c)", "root a", "tst any"),
            "phrase (a ({.y} nil))",
        )
        return f"({head} {self.test()} {self.actions()} {destination})"

    def push(self, n):
        send = self.pick("", "", f"(sendr {self.register()} {self.value()})", "(sendr p)")
        after = f"(addr r *) {self.actions()} (to {self.later(n)})"
        return f"(push {self.later(n)} {self.test()} {send} {after})"

    def pop(self):
        kind = "pop!" if self.extra("cuts", 0.3) else "pop"
        return f"({kind} (buildq (s + + +) p q r) {self.test()} {self.pick('', '(liftr p)')})"

    def arc(self, n, depth=0):
        to, later = f"(to {self.anywhere()})", self.later(n)
        if self.extra("pushatn"):
            check = "(and (eq $p 'fail) (fail 'arc))"
            return f"(tst call t (setr p (pushatn {later})) {check} (to {later}))"
        if depth < 2 and self.random.random() < 0.2:
            inner = self.arc(n, depth + 1) if "cuts" in self.extras else self.word_arc(to)
            return self.pick(
                f"(and {self.word_arc('')} {self.arc(n, depth + 1)})",
                f"(and (wrd a t) (push {self.anywhere()} t (addr r *) {to}))",
                f"(select {inner} {self.word_arc(to)})",
            )
        return self.pick(
            *[self.word_arc(to)] * 4,
            *[self.push(n)] * 2,
            self.word_arc(f"(if {self.test()} {to} (jump {later}))"),
            self.word_arc(f"(popatn {self.value()})"),
            f"(jump {later} {self.test()} {self.actions()})",
            f"(to {self.anywhere()} {self.test()} {self.actions()})",
            f"(vir h {self.test()} (addr r *) (to {later}))",
            f"(do it {self.test()} {self.actions()})",
        )


class Gatn(Planes):
    lexicon = SNEPS_LEXICON

    def whole(self, states):
        mode = self.pick("(setf *parse-trees* t)", "")
        return f"(s (jump s0 t {mode}))\n{states}\n(^^ defun wrap (v) (list 'w v (getr q)))"

    def value(self):
        register = self.register()
        return self.pick(
            *("*", "*", "lex", "'k", "nil", "'(j (k))", "(getf f)", register, "(wrap (getr *))"),
            f"(buildq (n + (@ (m) +) *) {register} {self.register()})",
        )

    def test(self):
        register = self.register()
        return self.pick(
            *["t"] * 8,
            *(register, f"(nullr {register})", f"(overlap {register} 'k)", "(getf g)"),
            *(f"(disjoint {register} *)", "(endofsentence)", f"(setr {register} 'k)"),
        )

    def action(self):
        register = self.register()
        return self.pick(
            *(f"({name} {register} {self.value()})" for name in ("setr", "addr", "addl", "liftr")),
            f"(setr {register} {self.value()} {self.value()})",
            f"(when (overlap * 'a) (hold 'h {self.value()}))",
            f"(princ (getr {register}))" if self.extra("prints", 1) else f"(liftr {register})",
        )

    def word_arc(self, destination):
        head = self.pick("cat x", "cat x", "cat y", "cat z", 'wrd "a"', "wrd (b c)", "tst any")
        return f"({head} {self.test()} {self.actions()} {destination})"

    def pop(self):
        star = " *" if self.extra("buffer", 0.3) else ""
        return f"(pop (buildq (s + + +{star}) p q r) {self.pick('t', 't', 'p', '(nullr q)')})"

    def arc(self, n, depth=0):
        to, later = f"(to {self.anywhere()})", self.later(n)
        if self.extra("buffer", 0.3):
            return self.pick(
                f"(call {later} {self.value()} t p (jump {later}))",
                f'(rcall {later} \'("a") t (sendr p) q (to {later}))',
                f"(push {later} t (jump {later}))",
                f"(cat x t (sendr p *) (jump {later}))",
                f"(to ({later} {self.value()}) t)",
                self.word_arc(f"(if {self.test()} {to} (jump {later}))"),
            )
        return self.pick(
            *[self.word_arc(to)] * 4,
            *[self.push(n)] * 2,
            f"(group {self.pick(self.push(n), self.word_arc(to))} {self.word_arc(to)})",
            f"(jump {later} {self.test()} {self.actions()})",
            f"(to ({self.anywhere()}) {self.test()} {self.actions()})",
            f"(vir h {self.test()} (addr r *) (to {later}))",
        )

"""Random grammars full of what an edit may trip on. Names of different things often coincide."""

import itertools
import random
import re

DIALECTS = ("planes", "ant", "woods", "gatn", "hgsl")
WORDS = ("a", "b", "c")
SENTENCES = [" ".join(words) for n in (1, 2) for words in itertools.product(WORDS, repeat=n)]
SENTENCES += ["a b c", "c a b"]
NAMES = ("foo", "bar", "baz", "qux", "zot")

# Each is a value and the definitions that it needs. R is a register, V a variable, F a function,
# Q a state, and a name that ends in N is new.
_LISP = [
    ("(getr R)", ""),
    ("(buildq (R +) R)", ""),
    ("'(F V Q)", ""),
    ("V", ""),
    ("(F 1)", ""),
    ("(getf mark)", ""),
    ("(list R)", ""),
    ("(mapcar #'F '(1))", ""),
    ("(funcall 'F 1)", ""),
    ("(mapcar 'F '(1))", ""),
    ("(find-if 'F '(1))", ""),
    ("(position 1 '(1) :key 'F)", ""),
    ("(fboundp 'F)", ""),
    ("(funcall (cdr (assoc 1 tableN)) 1)", "(defvar tableN '((1 . F)))"),
    ("(callN 'F)", "(defun callN (f) (funcall f 1))"),
    ('(funcall (intern (string-upcase "F")) 1)', ""),
    ("(funcall '(lambda (x) (list V (F x))) 1)", ""),
    ("(flet ((F (x) (list (F x)))) (F 1))", ""),
    ("(earlyN)", "(defun earlyN () (return-from earlyN 1) 2)"),
    ("(let ((V 6)) (seeN))", "(defun seeN () V)"),
    ("(bindN 7)", "(defun bindN (V) (seeN)) (defun seeN () V)"),
    ("(keyN :V 7)", "(defun keyN (&key V) (seeN)) (defun seeN () V)"),
    ("(let ((V 6) (y V)) (list V y))", ""),
    ("(let ((V 6)) (declare (special V)) (seeN))", "(defun seeN () V)"),
    ("(loop for V in (list V) collect V)", ""),
    ("(symbol-value 'V)", ""),
    ("(symbol-value (car '(V)))", ""),
    ("(ignore-errors R)", ""),
    ("(progn (set 'R 3) (list R))", ""),
    ("(eval '(list V (F 1) (getr R)))", ""),
    ("(eval (list 'getr 'R))", ""),
    ("(twiceN (F V))", "(defmacro twiceN (x) `(list ,x ,x))"),
    ("(showN (F V))", "(defmacro showN (x) `(list ',x ,x))"),
    ("(regN R)", "(defmacro regN (r) `(getr ,r))"),
    ("(fixedN)", "(defmacro fixedN () `(list V (F 1) (getr R)))"),
    ("(oldN R)", "(defmacro oldN (r) (list 'getr r))"),
    ("(readN)", "(defun readN () (getr R))"),
    ("(funcall 'readN)", "(defun readN () (getr R))"),
    ("(setq countN (1+ countN))", "(setq countN 0)"),
]
_FININ = [
    ("(getr R 'nearest '(F V))", ""),
    ("(getr R 1)", ""),
    ("(cdr (assoc 'R alist))", ""),
    ("(eq state 'Q)", ""),
    ("(parse1 '(a) 'last)", "(last (wrd a t (jump end)) (pop 1 t)) (end (pop 2 t))"),
    ("(eq * 'a)", ""),
    ("(member * wordsN)", "(defvar wordsN '(a b))"),
    ("(checkf mark 'a)", ""),
    ("(cat K)", ""),
    ("(progn (setr kind 'K) (cat (getr kind)))", ""),
]
_GATN = [("R", ""), ("(getf ctgy)", "")]
_MOVES = [
    ("(goN 'Q)", "(defun goN (x) (to x))"),
    ("(to (car '(Q)))", ""),
    ("(to nextN)", "(defvar nextN 'Q)"),
    ("(moveN Q)", "(defmacro moveN (x) `(to ,x))"),
    ("(onN)", "(defun onN () (to Q))"),
]


def tricky_grammar(seed):
    """The text of each file, the grammar's first."""
    writer = _Writer(random.Random(seed), DIALECTS[seed % len(DIALECTS)])
    if writer.dialect == "hgsl":
        return {"g.hgsl": writer.hgsl(), "g.dic": writer.lexicon()}
    return {"g.atn": writer.grammar(), "g.dic": writer.lexicon()}


class _Writer:
    def __init__(self, chance, dialect):
        self.chance, self.dialect, self.definitions = chance, dialect, []
        self.is_gatn = dialect == "gatn"
        self.states = ["s", *chance.sample(NAMES, 3)]
        self.names = {letter: chance.sample(NAMES, 2) for letter in "RVF"}
        self.names |= {"Q": self.states[1:], "K": ["kay", "ell"]}
        # A few each, so that one trick does not hide the others by getting every rename refused.
        self.values = _LISP[:1] + chance.sample(_LISP + (_GATN if self.is_gatn else _FININ), 3)
        self.moves = chance.sample(_MOVES, 1) if not self.is_gatn and chance.random() < 0.4 else []

    def fill(self, form, definitions="", **fixed):
        chosen = {letter: self.chance.choice(names) for letter, names in self.names.items()}
        chosen |= {"N": f"-{len(self.definitions)}"} | fixed
        form, definitions = (
            re.sub("[A-Z]", lambda m: chosen[m[0]], t) for t in (form, definitions)
        )
        self.definitions.append(definitions)
        return form

    def value(self):
        return self.fill(*self.chance.choice(self.values))

    def arc(self, index):
        chance, later = self.chance, self.states[index + 1 :]
        move = chance.choice([*self.moves, ("(to Q)", "")])
        register, move = self.fill("R"), self.fill(*move, Q=chance.choice(later))
        label = chance.choice(["wrd " + self.word(), "cat kay", "cat ell"])
        test = chance.choice(["t", "t", "t", f"(getr {register})", self.value()])
        action, keep = f"(setr {register} {self.value()})", self.fill("(setr R *)")
        arcs = [f"({label} {test} {action} {move})"] * 4 + [
            f"({label} (setr {register} *) {move})",
            f"(push {later[-1]} t (sendr {register} {self.value()}) {keep} {move})",
            f"({label} t (liftr {register} 'up) {move})",
        ]
        if self.dialect == "planes" and chance.random() < 0.15:
            return self.fill("arcN", f"(defarc arcN {chance.choice(arcs)})")
        return chance.choice(arcs)

    def word(self):
        return f'"{self.chance.choice(WORDS)}"' if self.is_gatn else self.chance.choice(WORDS)

    def state(self, index):
        chance, name = self.chance, self.states[index]
        arcs = [self.arc(index) for _ in range(3 * (index < 3))]
        if arcs and chance.random() < 0.6:
            register = self.fill("R")
            copy = f"(cat kay (getr {register}) (to {self.states[-1]}))"
            copy = chance.choice([copy, arcs[0]])
            between = (
                [f"(do d t (setr {register} 'done))"] * (not self.is_gatn) * chance.randrange(2)
            )
            arcs = [copy, *between, *arcs[1:], copy]
        if index:
            first, second = self.names["R"]
            arcs.append(f"(pop (list {index} (getr {first}) (getr {second}) {self.value()}) t)")
        definer = {"planes": "defstate ", "ant": "ds "}.get(self.dialect, "")
        return f"({definer}{name} {' '.join(arcs)})"

    def grammar(self):
        forms = [self.state(index) for index in range(4)]
        if self.dialect == "planes" and self.chance.random() < 0.5:
            options = self.fill("(default-registers (R V)) (default-arcs (wrd c (setr R 0)))")
            states = " ".join(form.replace("defstate ", "") for form in forms[1:3])
            forms[1:3] = [f"(defatn {self.fill('Q')} {options} ({states}))"]
        code = [f"(defun {f} (x) (list {n} x))" for n, f in enumerate(self.names["F"])]
        code += [f"({self.chance.choice(['defvar', 'setq'])} {v} 5)" for v in self.names["V"]]
        code += filter(None, self.definitions)
        if self.is_gatn:
            code = [
                f"(^^ (progn {each}))" if ") (defun" in each else f"(^^ {each})" for each in code
            ]
        heading = f";; atn: dialect={self.dialect}\n" * (self.chance.random() < 0.5)
        return heading + self.untidy("\n".join(code + forms)) + "\n"

    def hgsl(self):
        def term(later):
            terms = ["KAY", "ELL", "!A", "!B", *(f"#{name}" for name in later)]
            first, second = self.chance.choices(terms, k=2)
            shapes = [
                "{0}",
                "{{ {0} / {1} }}",
                "- {{ {0} }}",
                "{{ {0} < CHECKF MARK (LASTWRD) > }}",
            ]
            return self.chance.choice(shapes).format(first, second)

        names = ["START", *self.states[1:3]]
        nets = [
            f"NET-DEF #{name}  {{ {term(names[n + 1 :])}\n - {{ {term(names[n + 1 :])} }}   }}\n"
            for n, name in enumerate(names)
        ]
        return "".join(nets) + "END-GRAMMAR\n" * self.chance.randrange(2)

    def lexicon(self):
        chance = self.chance

        def entry(word):
            category, mark = chance.choice(self.names["K"]), chance.randrange(3)
            if self.is_gatn:
                return f'("{word}" ((ctgy . {category}) (mark . {mark})))'
            if self.dialect == "ant":
                return f"(dw {word} {category} ((mark {mark})))"
            return f"({word} {category} * features ((mark {mark})))"

        entries = [entry(word) for word in (*WORDS, "x", "y", *chance.choices(WORDS, k=3))]
        second = chance.choice("ab")
        for result in "" if self.is_gatn else "xyxy":
            first = " ".join(chance.sample(WORDS, chance.randint(1, 3)))
            entries.append(f"((({first}) {second}) {result})")
        chance.shuffle(entries)
        entries += chance.sample(entries, 2)
        return "".join(each + chance.choice(["\n", " ; why\n", "\n\n; next\n"]) for each in entries)

    def untidy(self, text):
        """Other blanks wherever a parenthesis makes them mean nothing."""
        blanks = [" "] * 6 + ["", "  ", "\n ", "\t", " ; remark\n "]
        text = re.sub(r" (?=\()", lambda _: self.chance.choice(blanks), text)
        return re.sub(r"\((?=[a-z])", "( ", text) if self.chance.random() < 0.2 else text

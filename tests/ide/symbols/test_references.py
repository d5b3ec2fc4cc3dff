from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.references import references
from tests.ide.marked import Marked


def check(*sources, **others):
    marked = Marked(*sources, **others)
    marked.assert_marks(each.span for each in references(marked.index, mention_at(marked.cursor)))


def test_a_state_is_not_the_register_or_category_of_the_same_name():
    check("""
        ;; atn: start=«np»
        (trace-state «np»)
        (s (push «n¦p» t (setr np *) (to s)) (vir np t (jump «NP»)) (cat np t (to s)))
        («np» (pop (buildq (np +) np)))
    """)


def test_each_level_has_its_own_registers():
    check("""
        (s (push np t (setr «¦head» *) (to s/end)))
        (s/end (pop (list $«head» (getr «head») (buildq (head +) «head»))))
        (np (cat n t (setr head *) (to np/end)))
        (np/end (pop $head))
    """)


def test_sendr_and_liftr_carry_a_register_between_levels():
    check("""
        (s (push np t (sendr «role» 'subject) (setr role 1) (to s)) (push pp t (to s)))
        (np (pop $«¦role»))
        (pp (pop $role))
    """)
    check("""
        (s (push np t (sendr «role») (setr «¦role» 1) (to s)))
        (np (pop $«role»))
    """)
    check("""
        (s (push np t (to s)) (pop $«¦number»))
        (np (cat n t (setr number 1) (liftr «number» $number) (to np)))
    """)


def test_a_level_argument_reaches_the_levels_above():
    check("""
        (s (push vp t (setr «¦mood» t) (to s)))
        (vp (push np t (to vp)))
        (np (pop (getr «mood» top)))
        (other (pop $mood))
    """)


def test_a_shared_function_or_arc_joins_the_levels_that_use_it():
    check("""
        (defun head () (inner))
        (defun inner () $«head»)
        (s (push np t (setr «¦head» *) (to s)) (pop (head)))
        (np (cat n t (setr «head» *) (to np)) (pop (head)))
        (pp (cat p t (setr head *) (to pp)))
    """)
    check("""
        (defarc adverb (cat adv t (addr «mods» *)))
        (defstate s adverb (pop $«¦mods»))
        (defstate vp adverb (pop $«mods»))
        (defstate np (pop $mods))
    """)


def test_a_word_interrupt_and_the_variables_of_ant():
    check("(defun «¦skip» () t)\n(definterrupt (um) «skip»)\n(defstate s (pop t))")
    check("(setf «words» '((a (det))))\n(loaddict «¦words»)\n(ds s (pop t))")


def test_default_registers():
    check("(defatn a (default-registers («type» 'dcl)) ((s (pop $«¦type»))))")


def test_gatn_has_bare_registers():
    check("""
        (s (call np «¦agent» (null «agent») «agent» (to s))
           (pop (let ((agent 1)) agent) t))
        (np (pop agent t))
    """)


def test_lunar_helpers_take_registers_unquoted():
    check("(defineg (s (cat n (helper «head») (setr «¦head» *) (to s))))")


def test_a_word_across_the_grammar_its_examples_and_the_lexicon():
    check(
        """
        ;>> «Be» quiet
        (s (wrd («¦be» go) t (to s)) (root «be» (eq $v '«be») (setr be 'x) (to s)))
        """,
        "(«be» v irr)\n(is v («be» (tns present)))\n((«be» able) can)",
    )


def test_case_tells_words_apart_in_gatn():
    check(
        '(s (wrd «"¦Bill"» t (to s)) (wrd "bill" t (to s)))',
        '(«"Bill"» ((ctgy . npr)))\n("bill" ((ctgy . n)))',
    )


def test_a_category_in_each_format():
    grammar = "(s (cat («¦n» v) t (setr n *) (to s)))"
    check(grammar, "(n «n» -s)\n(crash v es-ed (n) «n» -es features (n))")
    check(grammar, '("n" ((ctgy . «n») (num . n)))')
    check(grammar + "\n(dw dog («n» v) (n))\n(loaddict '((cat «n»)))")


def test_tense_and_tns_are_one_feature():
    check("(s (cat v (getf «¦tense») (to s)))", "(saw v (see («tns» past)))")


def test_hgsl_has_each_written_mention_once():
    check("NET-DEF #START { - A - B * { «#N¦P» / C } < consp «np» > }\nNET-DEF «#NP» N")

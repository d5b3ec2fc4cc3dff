from tests.lint.marks import check, findings


def test_a_call_of_a_category():
    check(
        """
        NET-DEF #START { * { #ADV } VERB }
        ;                    ^^^^ undefined-state: did you mean the category ADV?
        END-GRAMMAR
        """,
        "(go verb *) (now adv *)",
    )


def test_a_network_without_its_mark():
    check(
        """
        NET-DEF #START { NP VERB - { #NP } }
        ;                ^^ unknown-category: did you mean the network #NP?
        NET-DEF #NP { NOUN }
        END-GRAMMAR
        """,
        "(go verb *) (cat noun *)",
    )


def test_networks_and_source_are_named_but_never_generated_states():
    text = """
        NET-DEF #START { #NP * { - { ADV } } { VERB / AUX / VERB } }
        NET-DEF #NP { - { DET } { #NP / NOUN } }
        NET-DEF #SPARE { A B C }
        NET-DEF #SPARE { A B D }
        END-GRAMMAR
    """
    found = findings(text)
    assert {(each.rule, each.severity) for each in found} == {
        ("empty-loop", "warning"),
        ("duplicate-arc", "warning"),
        ("left-recursion", "error"),
        ("duplicate-state", "warning"),
        ("unreachable-state", "warning"),
    }
    assert len(found) == 5
    for each in found:
        assert not any(word in each.message for word in ("/", "state", "register", "arc"))


def test_a_misspelt_network_is_one_finding():
    check("""
        NET-DEF #START { #NOUNPRASE VERB }
        ;                ^^^^^^^^^^ undefined-state: did you mean #NOUNPHRASE?
        NET-DEF #NOUNPHRASE { NOUN < EQ LEX 'IT > }
        END-GRAMMAR
    """)

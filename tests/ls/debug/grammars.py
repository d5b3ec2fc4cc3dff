"""Small grammars for the debugger's tests."""

CLAUSE = """
    (defw the det *) (defw dog n -s) (defw cat n -s) (defw chase v s-d) (defw big adj *)
    ;>> the dog chased the big cat
    (s
      (push np t
        (setr subj *)
        (to s/subj)))
    (s/subj
      (cat v t (setr verb *) (to s/verb)))
    (s/verb
      (push np t (setr obj *) (to s/end)))
    (s/end
      (pop (list (getr verb) (getr subj) (getr obj)) t))
    ; noun phrases
    (np
      (cat det t (to np/det)))
    (np/det
      (cat adj t (hold 'adj *) (to np/det))
      (cat n t
        (setr noun *)
        (to np/n)))
    (np/n
      (vir adj t (addr adjectives *) (to np/n))
      (pop (cons (getr noun) (getr adjectives)) t))
    (defun unused () 1)
"""
RESULT = "(CHASE (DOG) (CAT BIG))\n"

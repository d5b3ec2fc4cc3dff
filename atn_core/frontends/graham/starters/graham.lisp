;; atn: dialect=graham
;;; A starter grammar in the notation of On Lisp, chapter 23. TYPES is its lexicon.
;;;
;;; `atn test` runs the examples. A sentence after >> must parse, and => gives its
;;; first parse. A sentence marked with * must be rejected.

;>> the pilot landed
;=> (S (NP THE NIL PILOT) LANDED)
;>> the old pilot repaired a small red plane
;=> (S (NP THE OLD PILOT) REPAIRED (NP A (RED SMALL) PLANE))
;>> pilots like planes
;>> *pilot the landed
;>> *the pilot landed a plane a plane

(defun types (word)
  (case word
    ((a the) '(det))
    ((old red small) '(adj))
    ((pilot pilots plane planes) '(n))
    ((repair repairs) '(n v))
    ((landed like repaired slept) '(v))))

;;; A node is (defnode name arc...), and most arcs are (type label next-node action...).
;;; SETR sets a register, PUSHR adds to it and GETR reads it. * is what the arc has just found.

(defnode s
  (down np s/subject (setr subject *)))

(defnode s/subject
  (cat v s/verb (setr verb *)))

(defnode s/verb
  (down np s/object (setr object *))
  (up `(s ,(getr subject) ,(getr verb))))

(defnode s/object
  (up `(s ,(getr subject) ,(getr verb) ,(getr object))))

(defnode np
  (cat det np/det (setr det *))
  (jump np/det))

(defnode np/det
  (cat adj np/det (pushr adjectives *))
  (cat n np/noun (setr noun *)))

(defnode np/noun
  (up `(np ,(getr det) ,(getr adjectives) ,(getr noun))))

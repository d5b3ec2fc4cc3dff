;;; An entry is a word, then a list of (feature . value) pairs for each of its senses.
;;; Regular plurals and verb forms need no entry.

("a" ((ctgy . det) (num . sing)))
("the" ((ctgy . det)))

("old" ((ctgy . adj)))
("small" ((ctgy . adj)))

("pilot" ((ctgy . n)))
("plane" ((ctgy . n)))

("land" ((ctgy . v) (transitive . t)))
("like" ((ctgy . v) (transitive . t)))
("repair" ((ctgy . v) (transitive . t)))
("sleep" ((ctgy . v)))
("slept" ((ctgy . v) (root . "sleep") (tns . past)))

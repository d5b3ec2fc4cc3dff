"""Lisp that would never end, or would fill memory. Run as a program, it tries each under a cap."""

import sys
import threading

from atn_core.base.errors import LimitError
from tests.lisp.lisp_support import new_lisp, value_of

CIRCLE = "(defun circle () (let ((l (list 1 2))) (setf (cddr l) l)))"
NEST = "(defun nest () (let ((l (list 1))) (setf (car l) l)))"
SHARED = "(defun shared () (let ((l nil)) (dotimes (i 100 l) (setq l (cons l l)))))"
BIG = "(defun big () (make-string 4000000 :initial-element #\\a))"
PRELUDE = CIRCLE + NEST + SHARED + BIG

RUNAWAYS = [
    # Numbers
    "(expt 10 (expt 10 10))",
    "(expt 1/3 (- (expt 10 10)))",
    "(ash 1 (expt 10 10))",
    "(let ((n 2)) (loop (setq n (* n n))))",
    "(let ((n 2/3)) (loop (setq n (* n n))))",
    "(let ((n (expt 10 3900)) l) (loop (push (1+ n) l)))",
    "(parse-integer (make-string 100000 :initial-element #\\1))",
    # Lists, strings and tables that grow
    "(make-list 1000000000)",
    "(make-string 1000000000)",
    "(make-array '(100000 100000))",
    "(let ((l '(1))) (loop (setq l (append l l))))",
    "(let ((l '(1))) (loop (setq l `(,@l ,@l))))",
    '(let ((s "a")) (loop (setq s (concatenate \'string s s))))',
    '(let ((s "a")) (loop (setq s (format nil "~A~A" s s))))',
    "(let ((s 'a)) (loop (setq s (pack* s s))))",
    "(let (l) (loop (push (make-list 100000) l)))",
    "(let (l) (loop (push (make-array 100000) l)))",
    "(let (l) (loop (push (make-string 100000 :initial-element #\\😀) l)))",
    "(let (l) (loop (push (coerce (make-string 100000) 'list) l)))",
    "(let (l) (loop (push (let ((x l)) (lambda () x)) l)))",
    "(let (l) (loop (push (make-hash-table) l)))",
    "(loop collect (gensym))",
    "(defun keep (l) (lambda () l)) (let (l) (loop (setq l (keep l))))",
    "(loop collect (make-string-output-stream))",
    "(apply #'append (make-list 10000 :initial-element (make-list 10000)))",
    "(apply #'concatenate 'string (make-list 1000 :initial-element (big)))",
    "(let ((h (make-hash-table))) (loop for i from 0 do (setf (gethash i h) i)))",
    "(let ((h (make-hash-table :test 'equal)) l) (loop (setf (gethash (push 1 l) h) t)))",
    "(explode (big))",
    # Output
    '(format nil "~1000000000A" 1)',
    '(format nil "~1000000000D" 1)',
    '(format nil "~1000000000%")',
    '(format nil "~1000000000T")',
    '(format nil "~1000000000<a~>")',
    '(format nil "~{~}" "" \'(1))',
    '(format nil "~@{~A~:*~}" 1)',
    '(let ((l (list "~?" nil))) (setf (cadr l) l) (format nil "~?" "~?" l))',
    "(loop (princ (big)))",
    "(with-output-to-string (s) (loop (princ (big) s)))",
    # Circular and shared structure
    "(length (circle))",
    "(last (circle))",
    "(member 3 (circle))",
    "(nth (expt 10 12) (circle))",
    "(mapcar #'identity (circle))",
    "(equal (circle) (circle))",
    "(equal (nest) (nest))",
    "(equalp (shared) (shared))",
    "(print (circle))",
    "(print (nest))",
    "(print (shared))",
    "(let ((v (make-array 1000))) (print (fill v v)))",
    "(copy-tree (shared))",
    "(subst 1 2 (nest))",
    "(gethash (shared) (make-hash-table :test 'equal))",
    "(eval (cons 'progn (circle)))",
    "(eval (list 'backquote (shared)))",
    "(let ((f (list 'progn nil))) (eval (setf (cadr f) f)))",
    "(let ((f (list 'or nil))) (typep 1 (setf (cadr f) f)))",
    # Loops and recursion
    "(loop)",
    "(do () (nil))",
    "(prog () again (go again))",
    "(dotimes (i (expt 10 12)))",
    "(defmacro forever () '(forever)) (forever)",
    "(defmacro forever () '(forever)) (macroexpand '(forever))",
    "(defmacro forever () '(forever)) (setf (forever) 1)",
    "(defmacro grow (x) `(grow (,x ,x))) (grow 1)",
    "(defun f () (f)) (f)",
    "(defun f (x) (mapcar #'f '(1))) (f 1)",
    "(defun f (a b) (sort (list 1 2) #'f)) (f 1 2)",
    "(defun f (a b) (union '(1) '(2) :test #'f)) (f 1 2)",
    "(defun f () (loop for x = (f) when (f) collect x)) (f)",
    "(defun f () (unwind-protect (f) (f))) (f)",
    "(defun f () " + "(funcall #'list (let ((x `(," * 100 + "(f)" + "))) x))" * 100 + ") (f)",
    "(setq form '(eval form)) (eval form)",
    "(let ((l (list 'apply nil))) (apply 'apply (setf (cadr l) l)))",
    # Nothing catches a limit
    "(loop (ignore-errors (loop)))",
    "(loop (errset (make-list 1000000000)))",
    "(defun f () (handler-case (f) (t () (f)))) (f)",
    "(loop (block out (unwind-protect (loop) (return-from out))))",
    "(loop (ignore-errors (no-such-function)))",
    "(let ((s (big))) (loop (ignore-errors (car s))))",
]


def report(steps):
    for text in RUNAWAYS:
        try:
            outcome = value_of(PRELUDE + text, new_lisp(steps=steps))[:50]
        except LimitError:
            outcome = "limit"
        print(outcome, flush=True)


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    # A server runs grammars away from the main thread.
    thread = threading.Thread(target=report, args=[int(sys.argv[1])])
    thread.start()
    thread.join()

;; Prints, for each line of standard input, the value of that expression or the word "error".
(setf *read-default-float-format* 'double-float
      *print-pretty* nil
      *error-output* (make-broadcast-stream))
(loop for line = (read-line *standard-input* nil)
      while line
      do (let ((*package* (make-package (gensym) :use '(:common-lisp))))
           (write-line (handler-case (prin1-to-string (eval (read-from-string line)))
                         (error () "error")))))

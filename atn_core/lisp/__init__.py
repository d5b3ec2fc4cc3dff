"""The Lisp that grammar code is written in. It reaches nothing outside its own values."""

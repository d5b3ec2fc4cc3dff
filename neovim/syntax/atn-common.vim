" What grammars, HGSL and lexicons share: comments, examples, directives and Lisp's atoms.
syntax case ignore
syntax sync minlines=200

syntax match atnNumber /\k\@1<![-+]\=\d\+\%([./]\d\+\)\=\k\@!/
syntax keyword atnBoolean t nil
syntax region atnString start=/"/ skip=/\\./ end=/"/
syntax match atnEscaped /|\%([^|\\]\|\\.\)*|\|#\=\\.\|\k\@1<!\/[.,;']\ze\%([ \t()]\|$\)/
syntax match atnComment /;.*/ contains=atnTodo,atnDirectiveComment,@Spell
syntax match atnDirectiveComment /\%(;\s*\)\@20<=atn:.*/ contained
syntax keyword atnTodo TODO FIXME contained
syntax match atnExample /;>>.*/ contains=atnExampleMark
syntax match atnExpected /;=>.*/ contains=atnExampleMark
syntax match atnExampleMark /;>>\%(\s*\*\)\=\|;=>/ contained
syntax region atnBlockComment start=/#|/ end=/|#/ contains=atnBlockComment,atnTodo,@Spell
syntax cluster atnAtoms contains=atnNumber,atnBoolean,atnString,atnEscaped,atnComment,atnExample,atnExpected,atnBlockComment

highlight default link atnNumber Number
highlight default link atnBoolean Boolean
highlight default link atnString String
highlight default link atnEscaped Character
highlight default link atnComment Comment
highlight default link atnBlockComment Comment
highlight default link atnDirectiveComment PreProc
highlight default link atnTodo Todo
highlight default link atnExample String
highlight default link atnExpected Comment
highlight default link atnExampleMark SpecialComment

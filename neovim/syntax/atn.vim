" The language server adds what only the whole grammar can tell, such as undefined names.
if exists('b:current_syntax')
  finish
endif
runtime syntax/atn-common.vim

syntax match atnArc /(\@1<=\%(and\|cat\|do\|fail\|group\|mem\|phrase\|pop!\=\|root\|select\|spop\|tst\|vir\|wrd\)\k\@!/
syntax match atnArc /(\@1<=\%(to\*\=\|jump\|push\|r\=call\)\k\@!/ nextgroup=atnStateName skipwhite
syntax match atnRegisterAction /(\@1<=\%(\%(set\|send\)rq\=\|getr\|add[lr]\|liftr\|nullr\)\k\@!/ nextgroup=atnRegisterName skipwhite
syntax match atnAction /(\@1<=\%(buildq\|hold\|get[af]\|getfeat\|checkf\)\k\@!/
syntax match atnControl /(\@1<=\%(cond\|if\|when\|unless\|case\|or\|not\|let\*\=\|lambda\|progn\=\|set[qf]\|dolist\|loop\)\k\@!/
syntax match atnDefinition /(\@1<=\%(def\%(atn\|state\|arc\|un\|macro\)\|ds\)\k\@!/ nextgroup=atnStateName skipwhite
syntax match atnDefinition /(\@1<=\%(def\%(w\|p\|sub\|var\|parameter\|interr\=upt\|ineg\%(-grammar\)\=\|inenetwork\)\|dw\|loaddict\=\|\^\^\)\k\@!/
syntax match atnStateName /\%(#|\)\@!\k\+/ contained
syntax match atnRegisterName /\k\+/ contained
syntax match atnRegister /\k\@1<!\$\k\+/
syntax keyword atnCurrent * ** lex

highlight default link atnArc Keyword
highlight default link atnRegisterAction Function
highlight default link atnAction Function
highlight default link atnControl Conditional
highlight default link atnDefinition Define
highlight default link atnStateName Special
highlight default link atnRegisterName Identifier
highlight default link atnRegister Identifier
highlight default link atnCurrent Special

let b:current_syntax = 'atn'

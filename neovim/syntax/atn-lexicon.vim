if exists('b:current_syntax')
  finish
endif
runtime syntax/atn-common.vim

syntax match atnHeadword /\%(^[([]\)\@1<=\%(\/[.,;']\|#|\)\@![^][ \t()";|\\]\+/
syntax keyword atnProperty features substitute compounds ctgy root
syntax keyword atnParadigm -s -es s-ed -s-ed es-ed -es-ed s-d -s-d er-est -er-est r-st -r-st irr mass *

highlight default link atnHeadword Function
highlight default link atnProperty Keyword
highlight default link atnParadigm Constant

let b:current_syntax = 'atn-lexicon'

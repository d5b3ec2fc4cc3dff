if exists('b:current_syntax')
  finish
endif
runtime syntax/atn-common.vim

syntax match hgslOperator /[-+*/]/
syntax match hgslBrace /[{}]/
syntax match hgslCategory /\a\%(\k\%({\@!\|-\@1<!\)\)*/
syntax match hgslNetwork /#\%(\k\%({\@!\|-\@1<!\)\)\+/
syntax match hgslKeyword /\<\%(NET-DEF\|END-GRAMMAR\)\>/
syntax match hgslLiteral /!\S\%([^ \t{};/<!]\|\w\@1<=\/\w\)*/
syntax region hgslCondition matchgroup=hgslOperator start=/</ end=/\%(<\s*\)\@9<!>\ze\%([ \t{}/!#<]\|$\)/ end=/^\ze\s*NET-DEF\>/ contains=@atnAtoms,hgslLisp
syntax region hgslLisp start=/(/ end=/)/ end=/^\ze\s*NET-DEF\>/ contains=@atnAtoms,hgslLisp,hgslDefinition
syntax match hgslDefinition /(\@1<=def\k\+/ contained

highlight default link hgslOperator Operator
highlight default link hgslBrace Delimiter
highlight default link hgslCategory Type
highlight default link hgslNetwork Function
highlight default link hgslKeyword Keyword
highlight default link hgslLiteral String
highlight default link hgslCondition Special
highlight default link hgslDefinition Define

let b:current_syntax = 'hgsl'

vim.bo.indentexpr = "v:lua.require'atn.indent'.lisp(v:lnum)"
vim.bo.indentkeys = "!^F,o,O"
vim.b.undo_indent = "setlocal indentexpr< indentkeys<"

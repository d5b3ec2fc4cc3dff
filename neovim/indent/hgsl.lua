vim.bo.indentexpr = "v:lua.require'atn.indent'.hgsl(v:lnum)"
vim.bo.indentkeys = "!^F,o,O,0},0/"
vim.b.undo_indent = "setlocal indentexpr< indentkeys<"

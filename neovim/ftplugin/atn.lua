vim.bo.commentstring = ";; %s"
vim.bo.comments = ":;>>,:;=>,:;;;,:;;,:;"
-- NP/DET, S:END and @INITIALSTATE are each one word.
vim.bo.iskeyword = "@,48-57,_,192-255,-,+,*,/,:,<,=,>,?,!,&,%,#,@-@,^"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
vim.opt_local.formatoptions:remove("t")
vim.b.undo_ftplugin = "setlocal commentstring< comments< iskeyword< expandtab< shiftwidth< softtabstop< formatoptions<"

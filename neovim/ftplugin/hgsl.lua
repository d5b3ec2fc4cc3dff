vim.cmd.runtime("ftplugin/atn.lua")
vim.bo.iskeyword = "@,48-57,_,192-255,-,#"

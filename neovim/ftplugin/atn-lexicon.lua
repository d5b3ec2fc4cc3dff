vim.cmd.runtime("ftplugin/atn.lua")

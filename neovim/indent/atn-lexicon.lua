vim.cmd.runtime("indent/atn.lua")

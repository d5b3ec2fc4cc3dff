require("atn").setup()

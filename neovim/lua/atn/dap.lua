-- Debugging a parse with nvim-dap.
local server = require("atn.server")

local M = {}

function M.adapter()
  return { type = "executable", command = server.program("atn"), args = { "debug" } }
end

--- A launch configuration, with the dialect and lexicons that the language server is set to use.
local function launch(name, fields)
  local settings = vim.tbl_get(vim.lsp.config.atn, "settings", "atn") or {}
  return vim.tbl_extend("force", {
    type = "atn",
    request = "launch",
    name = name,
    program = "${file}",
    dialect = settings.dialect,
    lexicon = settings.lexicon,
    stopOnEntry = true,
  }, fields)
end

local function ask_for_sentence()
  return vim.fn.input("Sentence: ")
end

function M.configurations()
  return { launch("Debug a sentence", { sentence = ask_for_sentence }), launch("Debug the first example", {}) }
end

function M.is_installed()
  return package.loaded.dap ~= nil or #vim.api.nvim_get_runtime_file("lua/dap.lua", false) > 0
end

--- Adds what the user has not configured already.
function M.setup()
  local dap = require("dap")
  dap.adapters.atn = dap.adapters.atn or M.adapter()
  for _, filetype in ipairs({ "atn", "hgsl" }) do
    dap.configurations[filetype] = dap.configurations[filetype] or M.configurations()
  end
end

--- For the Debug code lens.
function M.debug(argument)
  M.setup()
  require("dap").run(launch("Debug", {
    program = vim.uri_to_fname(argument.uri),
    sentence = argument.sentence or ask_for_sentence,
    start = argument.start,
  }))
end

return M

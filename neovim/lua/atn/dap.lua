-- Debugging a parse with nvim-dap.
local saving = require("atn.saving")
local server = require("atn.server")

local M = {}

--- Gives the adapter the settings and folders that the language server has, to weigh as it does.
local function add_settings(configuration, proceed)
  local client = vim.lsp.get_clients({ name = "atn", bufnr = 0 })[1] or vim.lsp.get_clients({ name = "atn" })[1]
  local config = client and client.config or vim.lsp.config.atn
  local settings = vim.tbl_get(client or config, "settings", "atn") or {}
  proceed(vim.tbl_extend("keep", configuration, {
    settings = vim.tbl_deep_extend("force", config.init_options or {}, settings),
    workspaceFolders = vim.tbl_map(function(folder)
      return vim.uri_to_fname(folder.uri)
    end, client and client.workspace_folders or {}),
  }))
end

function M.adapter()
  return { type = "executable", command = server.program("atn"), args = { "debug" }, enrich_config = add_settings }
end

local function launch(name, fields)
  return vim.tbl_extend("force", {
    type = "atn",
    request = "launch",
    name = name,
    program = "${file}",
    findMain = true,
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
  if type(dap.adapters.atn) == "table" then
    dap.adapters.atn.enrich_config = dap.adapters.atn.enrich_config or add_settings
  end
  for _, filetype in ipairs({ "atn", "hgsl" }) do
    dap.configurations[filetype] = dap.configurations[filetype] or M.configurations()
  end
end

--- `target` is the argument of a Debug code lens.
function M.debug(client, target)
  M.setup()
  saving.save_grammar(client, vim.uri_to_bufnr(target.uri), function()
    require("dap").run(launch("Debug", {
      program = vim.uri_to_fname(target.uri),
      sentence = target.sentence or ask_for_sentence,
      start = target.start,
      example = target.example,
    }))
  end)
end

function M.at_cursor(sentence)
  if not M.is_installed() then
    return server.warn("debugging needs the plugin nvim-dap; :AtnParse shows the trace without it")
  end
  local client, here = server.here()
  if client then
    here.sentence, here.dryRun = sentence ~= "" and sentence or nil, true
    server.execute(client, 0, "atn.parse", here, function(found)
      if found then
        here.sentence = found.sentence ~= "" and found.sentence or nil
        here.start, here.example = found.start, found.example
        M.debug(client, here)
      end
    end)
  end
end

return M

local M = {}

local is_set_up = false

local function fix_all()
  local server = require("atn.server")
  local client, here = server.here()
  if client then
    server.execute(client, 0, "atn.fixAll", here, function(result)
      if result and not result.applied then
        vim.notify("atn: nothing here has a safe fix")
      end
    end)
  end
end

local function add_commands()
  vim.api.nvim_create_user_command("AtnParse", function(call)
    require("atn.parse").at_cursor(call.args, call.bang)
  end, { nargs = "*", bang = true, desc = "Parse a sentence from the network at the cursor" })
  vim.api.nvim_create_user_command("AtnTest", function(call)
    require("atn.examples").test(call.range > 0 and vim.fn.range(call.line1 - 1, call.line2 - 1) or nil)
  end, { range = true, desc = "Run the grammar's examples into the quickfix list" })
  vim.api.nvim_create_user_command("AtnReset", function()
    require("atn.parse").reset()
  end, { desc = "Forget the dialogue so far" })
  vim.api.nvim_create_user_command("AtnDebug", function(call)
    require("atn.dap").at_cursor(call.args)
  end, { nargs = "*", desc = "Debug the example under the cursor" })
  vim.api.nvim_create_user_command("AtnDiagram", function()
    require("atn.diagram").show()
  end, { desc = "Draw the network at the cursor" })
  vim.api.nvim_create_user_command("AtnGenerate", function(call)
    require("atn.generate").show(call.count > 0 and call.count or nil)
  end, { count = true, desc = "List random sentences of the network at the cursor" })
  vim.api.nvim_create_user_command("AtnNew", function(call)
    require("atn.starter").create(call.fargs)
  end, { nargs = "*", complete = "file", desc = "Create a starter grammar with its lexicon" })
  vim.api.nvim_create_user_command("AtnLexicon", function()
    require("atn.starter").open_lexicon()
  end, { desc = "Open the grammar's lexicon, or create one" })
  vim.api.nvim_create_user_command("AtnFixAll", fix_all, { desc = "Apply every safe fix in this file" })
end

--- Many colour schemes leave these kinds of token plain, which would wash out the syntax colours.
local function colour_tokens()
  vim.api.nvim_set_hl(0, "@lsp.type.variable.atn", { link = "Identifier", default = true })
  vim.api.nvim_set_hl(0, "@lsp.type.class.atn", { link = "Special", default = true })
  for _, kind in ipairs({ "class", "namespace" }) do
    vim.api.nvim_set_hl(0, ("@lsp.type.%s.hgsl"):format(kind), { link = "Function", default = true })
  end
end

--- Neovim 0.12 does this itself.
local function keep_lenses_fresh(buffer)
  local function refresh()
    if #vim.lsp.get_clients({ name = "atn", bufnr = buffer }) > 0 then
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("atn.lenses." .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

local function show_code_lenses(buffer)
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else
    keep_lenses_fresh(buffer)
  end
  if vim.fn.maparg("grx", "n") == "" then
    vim.keymap.set("n", "grx", vim.lsp.codelens.run, { buffer = buffer, desc = "Run a code lens" })
  end
end

local function is_on(option)
  return vim.g[option] ~= false and vim.g[option] ~= 0
end

local function on_attach(event)
  if vim.lsp.get_client_by_id(event.data.client_id).name ~= "atn" then
    return
  end
  if is_on("atn_code_lenses") then
    show_code_lenses(event.buf)
  end
  if is_on("atn_completion") then
    require("atn.completion").enable(event.data.client_id, event.buf)
  end
  if require("atn.dap").is_installed() then
    require("atn.dap").setup()
  end
end

--- Needed only where Neovim does not run plugin/atn.lua itself. A second call does nothing.
function M.setup()
  if is_set_up then
    return
  end
  is_set_up = true
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify("atn: the plugin needs Neovim 0.11 or later", vim.log.levels.WARN)
    return
  end
  require("atn.filetypes").add()
  add_commands()
  colour_tokens()
  local group = vim.api.nvim_create_augroup("atn", {})
  vim.api.nvim_create_autocmd("LspAttach", { group = group, callback = on_attach })
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = { "atn", "hgsl", "atn-lexicon" },
    callback = require("atn.saving").watch,
  })
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = { "atn", "hgsl", "atn-lexicon" },
    once = true,
    -- Later, or the message about the file that was opened would cover it.
    callback = vim.schedule_wrap(require("atn.server").mention_if_missing),
  })
  if is_on("atn_language_server") then
    vim.lsp.enable("atn")
  end
  require("atn.filetypes").detect_open_buffers()
end

return M

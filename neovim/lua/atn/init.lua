local M = {}

local is_set_up = false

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
end

--- Many colour schemes leave these kinds of token plain, which would wash out the syntax colours.
local function colour_tokens()
  vim.api.nvim_set_hl(0, "@lsp.type.variable.atn", { link = "Identifier", default = true })
  vim.api.nvim_set_hl(0, "@lsp.type.class.atn", { link = "Special", default = true })
  for _, kind in ipairs({ "class", "namespace" }) do
    vim.api.nvim_set_hl(0, ("@lsp.type.%s.hgsl"):format(kind), { link = "Function", default = true })
  end
end

local function show_code_lenses(buffer)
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
  if vim.fn.maparg("grx", "n") == "" then
    vim.keymap.set("n", "grx", vim.lsp.codelens.run, { buffer = buffer, desc = "Run a code lens" })
  end
end

local function on_attach(event)
  if vim.lsp.get_client_by_id(event.data.client_id).name ~= "atn" then
    return
  end
  if vim.g.atn_code_lenses ~= false and vim.g.atn_code_lenses ~= 0 then
    show_code_lenses(event.buf)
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
  vim.api.nvim_create_autocmd("LspAttach", {
    group = vim.api.nvim_create_augroup("atn", {}),
    callback = on_attach,
  })
  if vim.g.atn_language_server ~= false and vim.g.atn_language_server ~= 0 then
    vim.lsp.enable("atn")
  end
  require("atn.filetypes").detect_open_buffers()
end

return M

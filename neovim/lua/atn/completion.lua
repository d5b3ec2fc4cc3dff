-- Neovim's own completion menu, for those who have no plugin for that.
local M = {}

local PLUGINS = { "cmp", "blink.cmp", "mini.completion", "coq" }

local function has_plugin()
  return vim.iter(PLUGINS):any(function(name)
    return package.loaded[name] ~= nil or #vim.api.nvim_get_runtime_file("lua/" .. name:gsub("%.", "/"), false) > 0
  end)
end

function M.enable(client_id, buffer)
  if has_plugin() then
    return
  end
  -- By default the first suggestion is put in at once, in the way of the next keys.
  local options = vim.api.nvim_get_option_value("completeopt", { scope = "global" })
  if not (options:find("noselect") or options:find("noinsert")) then
    vim.bo[buffer].completeopt = "menuone,noselect,popup"
  end
  vim.lsp.completion.enable(true, client_id, buffer, { autotrigger = true })
end

return M

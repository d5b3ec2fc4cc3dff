local M = {}

local INSTALL = {
  "Run `make install` in the repository that holds this plugin, or `pipx install` that folder.",
  'Or name the program: vim.lsp.config("atn", { cmd = { "/path/to/atn-ls" } })',
}

local function check_program(command)
  if vim.fn.executable(command[1]) == 0 then
    return vim.health.error(("`%s` was not found"):format(command[1]), INSTALL)
  end
  local run = vim.system(vim.list_extend(vim.deepcopy(command), { "--version" }), { text = true }):wait(20000)
  if run.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(run.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error(("`%s` does not run: %s"):format(command[1], vim.trim(run.stderr or "")), INSTALL)
  end
end

function M.check()
  vim.health.start("Language server")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("the plugin needs Neovim 0.11 or later")
  end
  local command = vim.lsp.config.atn.cmd
  if type(command) == "table" then
    check_program(command)
  end
  if not vim.lsp.is_enabled("atn") then
    vim.health.warn("it is not enabled", 'Call require("atn").setup(), or vim.lsp.enable("atn").')
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "atn" })) do
    local count = vim.tbl_count(client.attached_buffers)
    vim.health.ok(("running, attached to %d buffer%s"):format(count, count == 1 and "" or "s"))
  end

  vim.health.start("Debugger")
  if require("atn.dap").is_installed() then
    check_program({ require("atn.dap").adapter().command })
  else
    vim.health.info("nvim-dap is not installed; only debugging needs it")
  end
end

return M

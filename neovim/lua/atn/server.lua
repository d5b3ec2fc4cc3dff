-- Finding the language server and asking it things.
local M = {}

local this_file = vim.fs.abspath(debug.getinfo(1, "S").source:sub(2))
local repository = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file) or this_file, ":h:h:h:h")

--- A command of the toolchain: from PATH, or else from `make install` in the plugin's repository.
function M.program(name)
  if vim.fn.executable(name) == 0 then
    for _, folder in ipairs({ "bin", "Scripts" }) do
      local path = vim.fn.exepath(vim.fs.joinpath(repository, ".venv", folder, name))
      if path ~= "" then
        return path
      end
    end
  end
  return name
end

function M.warn(message)
  vim.notify("atn: " .. message, vim.log.levels.WARN)
end

--- The buffer's client, waited for if it is still starting. If there is none, the user is told.
function M.client(buffer)
  local function attached()
    return vim.lsp.get_clients({ name = "atn", bufnr = buffer })[1]
  end
  local config = vim.lsp.config.atn
  if not attached() and not vim.list_contains(config.filetypes, vim.bo[buffer].filetype) then
    return M.warn("this buffer is not a grammar; if it is one, :set filetype=atn")
  end
  local can_start = type(config.cmd) ~= "table" or vim.fn.executable(config.cmd[1]) == 1
  if can_start and vim.lsp.is_enabled("atn") then
    vim.wait(10000, attached, 20)
  end
  return attached() or M.warn("the language server is not running; see :checkhealth atn")
end

--- Runs one of the server's commands. Returns a function that cancels it and drops its answer.
function M.execute(client, buffer, command, argument, on_result)
  local is_wanted = true
  local params = { command = command, arguments = { argument } }
  local is_sent, id = client:request("workspace/executeCommand", params, function(failure, result)
    if is_wanted then
      is_wanted = false
      if failure then
        M.warn(failure.message)
      end
      on_result(result ~= vim.NIL and result or nil, failure)
    end
  end, vim.api.nvim_buf_is_valid(buffer) and buffer or nil)
  if not is_sent then
    M.warn("the language server has stopped; :edit the grammar to start it again")
  end
  return function()
    if is_wanted and is_sent then
      is_wanted = false
      client:cancel_request(id)
    end
  end
end

return M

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

local function missing_program()
  local command = vim.lsp.config.atn.cmd
  return type(command) == "table" and vim.fn.executable(command[1]) == 0 and command[1]
end

--- Neovim itself only writes this in its log.
function M.mention_if_missing()
  if vim.lsp.is_enabled("atn") and missing_program() then
    M.warn(("%s was not found; see :checkhealth atn"):format(missing_program()))
  end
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
  if not missing_program() and vim.lsp.is_enabled("atn") then
    vim.wait(10000, attached, 20)
  end
  return attached() or M.warn("the language server is not running; see :checkhealth atn")
end

--- The current buffer's client, and the `{uri, position}` of its cursor.
function M.here()
  local client = M.client(vim.api.nvim_get_current_buf())
  if client then
    local at = vim.lsp.util.make_position_params(0, client.offset_encoding)
    return client, { uri = at.textDocument.uri, position = at.position }
  end
end

--- Runs one of the server's commands. Returns a function that cancels it and drops its answer.
function M.execute(client, buffer, command, argument, on_result, is_quiet)
  local is_wanted = true
  local params = { command = command, arguments = { argument } }
  local is_sent, id = client:request("workspace/executeCommand", params, function(failure, result)
    if is_wanted then
      is_wanted = false
      if failure and not is_quiet then
        M.warn(failure.message)
      end
      on_result(result ~= vim.NIL and result or nil, failure)
    end
  end, vim.api.nvim_buf_is_valid(buffer) and buffer or nil)
  if not is_sent and not is_quiet then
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

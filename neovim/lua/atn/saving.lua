-- Writing the files of a grammar together.
local server = require("atn.server")

local M = {}

local function write(buffer)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("silent update")
  end)
end

--- Writes the files of a buffer's grammar, for a program that reads them from the disk.
function M.save_grammar(client, buffer, on_saved)
  server.execute(client, buffer, "atn.status", { uri = vim.uri_from_bufnr(buffer) }, function(status)
    if status then
      for uri in vim.iter({ status.files, status.lexicons }):flatten() do
        if vim.fn.bufloaded(vim.uri_to_fname(uri)) == 1 then
          write(vim.uri_to_bufnr(uri))
        end
      end
      on_saved(status)
    end
  end)
end

local function save_unseen_lexicons()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local is_unseen = not vim.b[buffer].atn_was_seen and #vim.fn.win_findbuf(buffer) == 0
    if is_unseen and vim.bo[buffer].filetype == "atn-lexicon" and not vim.bo[buffer].readonly then
      write(buffer)
    end
  end
end

--- A quick fix changes the lexicon in a hidden buffer, which would stand in the way of :wq.
function M.watch(event)
  local on = { group = vim.api.nvim_create_augroup("atn.saving." .. event.buf, {}), buffer = event.buf }
  if event.match == "atn-lexicon" then
    on.command = "let b:atn_was_seen = v:true"
    vim.api.nvim_create_autocmd({ "CursorMoved", "TextChanged", "InsertEnter" }, on)
  else
    on.callback, on.nested = save_unseen_lexicons, true
    vim.api.nvim_create_autocmd("BufWritePost", on)
  end
end

return M

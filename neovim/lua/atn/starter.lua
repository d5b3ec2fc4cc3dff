-- :AtnNew and :AtnLexicon: the files that a grammar begins with.
local server = require("atn.server")

local M = {}

--- By extension. The first is the tutorial's.
local USUAL_DIALECTS = { atn = "woods", hgsl = "hgsl", lisp = "graham" }

local function is_blank(buffer)
  return not table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)):find("%S")
end

--- `arguments` are a name and a dialect. With no name, a new and empty grammar is filled.
function M.create(arguments)
  local is_empty_grammar = vim.list_contains({ "atn", "hgsl" }, vim.bo.filetype) and is_blank(0)
  local name = arguments[1] or (is_empty_grammar and vim.fn.expand("%")) or "grammar"
  local usual = USUAL_DIALECTS[vim.fn.fnamemodify(name, ":e"):lower()]
  local dialect = arguments[2] or usual or USUAL_DIALECTS.atn
  local path = vim.fs.abspath(vim.fs.normalize(usual and name or name .. ".atn"))

  -- The server starts only for a buffer.
  local buffer = vim.fn.bufadd(path)
  vim.fn.bufload(buffer)
  if not is_blank(buffer) then
    return server.warn(vim.fn.fnamemodify(path, ":.") .. " exists already; choose another name")
  end
  if vim.bo[buffer].filetype == "lisp" then
    vim.bo[buffer].filetype = "atn"
  end
  local client = server.client(buffer)
  if not client then
    return
  end
  server.execute(client, buffer, "atn.starter", { uri = vim.uri_from_fname(path), dialect = dialect }, function(made)
    if made then
      local names = vim.tbl_map(function(uri)
        return vim.fn.fnamemodify(vim.uri_to_fname(uri), ":.")
      end, made.files)
      require("atn.panel").leave()
      vim.cmd("silent hide buffer " .. vim.uri_to_bufnr(made.files[1]))
      vim.cmd("silent edit!")
      vim.notify("atn: created " .. table.concat(names, " and "))
    end
    if vim.api.nvim_buf_is_valid(buffer) and #vim.fn.win_findbuf(buffer) == 0 then
      pcall(vim.api.nvim_buf_delete, buffer, {})
    end
  end)
end

--- Opens the grammar's lexicon in a split, and creates one if there is none.
function M.open_lexicon()
  local client, here = server.here()
  if not client then
    return
  end
  server.execute(client, 0, "atn.status", here, function(status)
    if status then
      vim.cmd.split()
      if status.lexicons[1] then
        vim.lsp.util.show_document({ uri = status.lexicons[1] }, client.offset_encoding, { focus = true })
      else
        server.execute(client, 0, "atn.createLexicon", here, function(_, failure)
          return failure and vim.cmd.close()
        end)
      end
    end
  end)
end

return M

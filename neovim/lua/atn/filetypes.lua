-- Spelling checkers use .dic too, and flex uses .lex, so a lexicon is known by what it holds.
local M = {}

local LINES_TO_READ = 200

local function first_lines(buffer)
  return buffer and buffer > 0 and vim.api.nvim_buf_get_lines(buffer, 0, LINES_TO_READ, false) or {}
end

local function is_lexicon(path, buffer)
  for _, line in ipairs(first_lines(buffer)) do
    local first = line:match("^%s*(%S%S?)")
    if first then
      return first:match("^[(;[]") ~= nil or first == "#|"
    end
  end
  -- An empty file is ours if its grammar stands beside it, saved or not.
  local stem = vim.fn.fnamemodify(path, ":p:r")
  return vim.iter({ stem .. ".atn", stem .. ".hgsl" }):any(function(grammar)
    return vim.uv.fs_stat(grammar) ~= nil or vim.fn.bufexists(grammar) == 1
  end)
end

--- An empty file says nothing of its kind, so it is looked at again once it has been begun.
local function detect_when_begun(event)
  local function is_begun()
    return table.concat(first_lines(event.buf)):gsub("^%s*#?", "") ~= ""
  end
  if is_begun() then
    return
  end
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI", "BufWritePost" }, {
    buffer = event.buf,
    callback = function()
      if is_begun() and vim.bo[event.buf].filetype ~= "atn-lexicon" and is_lexicon(event.file, event.buf) then
        vim.bo[event.buf].filetype = "atn-lexicon"
      end
      return is_begun()
    end,
  })
end

local function lexicon(path, buffer)
  return is_lexicon(path, buffer) and "atn-lexicon" or nil
end

-- The nodes of On Lisp often follow the book's macros. Its chapter 6 has a DEFNODE without arcs.
local function has_nodes(buffer)
  local lines = buffer and buffer > 0 and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}
  local code = table.concat(lines, "\n"):lower():gsub(";[^\n]*", ""):gsub("#|.-|#", "")
  for definer, arc in code:gmatch("%(%s*(def[%a-]*node)%s+[^%s()]+%s*%(%s*(%a+)[%s(`']") do
    if
      vim.list_contains({ "defnode", "def-atn-node" }, definer)
      and vim.list_contains({ "cat", "down", "up", "jump" }, arc)
    then
      return true
    end
  end
  return false
end

local function grammar_in_lisp(_, buffer)
  for _, line in ipairs(first_lines(buffer)) do
    if line:match("^%s*;+%s*atn:%s*%a+%s*=") then
      return "atn"
    end
  end
  return has_nodes(buffer) and "atn" or nil
end

function M.add()
  vim.filetype.add({
    extension = { atn = "atn", ATN = "atn", hgsl = "hgsl", HGSL = "hgsl" },
    -- Unlike an extension, a pattern that declines leaves the file to Neovim's own rules.
    pattern = {
      [".*%.[dD][iI][cC]"] = lexicon,
      [".*%.[lL][eE][xX]"] = lexicon,
      [".*%.li?sp"] = grammar_in_lisp,
      [".*%.cl"] = grammar_in_lisp,
    },
  })
  vim.api.nvim_create_autocmd({ "BufNewFile", "BufReadPost" }, {
    group = vim.api.nvim_create_augroup("atn.filetypes", {}),
    pattern = { "*.[dD][iI][cC]", "*.[lL][eE][xX]" },
    callback = detect_when_begun,
  })
end

--- For a plugin manager that loads the plugin after the first files.
function M.detect_open_buffers()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].buftype == "" then
      local filetype = vim.filetype.match({ buf = buffer })
      if vim.list_contains({ "atn", "hgsl", "atn-lexicon" }, filetype) then
        vim.bo[buffer].filetype = filetype
      end
    end
  end
end

return M

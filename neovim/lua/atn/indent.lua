-- Indentation while typing, close to what the formatter gives.
local M = {}

local LINES_TO_SEARCH, MILLISECONDS = 500, 200
-- These indent their bodies by two. Other forms align with their first argument, if it is there.
local WITH_BODY =
  [[\v\c^\((def\k+|ds|lambda|let\*?|flet|labels|prog[n1*]?|when|unless|do(list|times)|e?caseq?|selectq|block|catch)\s]]
local TO_FIRST_ARGUMENT = "^%([^%s(;]+%s+()[^%s;]"

local function is_quoted()
  local group = vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 0), "name")
  return vim.regex([[Comment\|Example\|Expected\|String\|Escaped\|Literal]]):match_str(group) ~= nil
end

--- The column of the bracket that is open at the start of a line, and the text from it on.
local function open_bracket(line, open, close)
  vim.fn.cursor(line, 1)
  local stop = math.max(1, line - LINES_TO_SEARCH)
  local at = vim.fn.searchpairpos(open, "", close, "bW", is_quoted, stop, MILLISECONDS)
  if at[1] > 0 then
    return vim.fn.virtcol(at) - 1, vim.fn.getline(at[1]):sub(at[2]), at[1]
  end
end

function M.lisp(line)
  local column, text = open_bracket(line, "(", ")")
  if not column then
    return 0
  end
  local first_argument = text:match(TO_FIRST_ARGUMENT)
  if first_argument and not vim.regex(WITH_BODY):match_str(text) then
    return column + vim.fn.strdisplaywidth(text:sub(1, first_argument - 1))
  end
  return column + (text:match("^%(%(") and 1 or 2)
end

function M.hgsl(line)
  local text = vim.trim(vim.fn.getline(line)):upper()
  if text:match("^NET%-DEF") or text:match("^END%-GRAMMAR") then
    return 0
  end
  local column, rest, brace_line = open_bracket(line, "{", "}")
  if column then
    column = rest:match("^{%s*$") and vim.fn.indent(brace_line) or column
    return column + (text:match("^[/}]") and 0 or 2)
  end
  local above = vim.fn.getline(vim.fn.prevnonblank(line - 1)):upper()
  return above:match("^%s*NET%-DEF%s+%S+%s*$") and 2 or M.lisp(line)
end

return M

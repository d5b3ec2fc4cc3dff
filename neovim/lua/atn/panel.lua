-- The split that shows a parse. There is one, and each parse takes it over.
local M = {}

local WIDE_ENOUGH_FOR_TWO = 140
local HIGHLIGHTS = {
  AtnGuide = "NonText",
  AtnLabel = "Identifier",
  AtnWord = "String",
  AtnState = "Statement",
  AtnCall = "Function",
  AtnResult = "String",
  AtnFailure = "Comment",
}

local namespace = vim.api.nvim_create_namespace("atn.panel")
local buffer, source_window = -1, -1
local rows = {}

local function window()
  return vim.api.nvim_buf_is_loaded(buffer) and vim.fn.bufwinid(buffer) or -1
end

local function create_buffer(keys)
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, "atn://parse")
  vim.bo[buffer].modeline = false
  vim.bo[buffer].undolevels = -1
  vim.bo[buffer].shiftwidth = 2
  for key, action in pairs(keys) do
    vim.keymap.set("n", key, function()
      action(rows[vim.fn.line(".")] or {})
    end, { buffer = buffer, nowait = true })
  end
  for name, link in pairs(HIGHLIGHTS) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
  vim.bo[buffer].filetype = "atn-parse"
end

function M.is_current()
  return vim.api.nvim_get_current_buf() == buffer
end

--- Shows the panel and puts the cursor in it. `keys` maps each key to a function of the row.
function M.open(keys)
  if not M.is_current() then
    source_window = vim.api.nvim_get_current_win()
  end
  if not vim.api.nvim_buf_is_loaded(buffer) then
    create_buffer(keys)
  end
  if window() == -1 then
    local side = vim.o.columns >= WIDE_ENOUGH_FOR_TWO and "right" or "below"
    local options = vim.wo[vim.api.nvim_open_win(buffer, false, { split = side, win = -1 })][0]
    options.number, options.relativenumber, options.signcolumn = false, false, "no"
    options.spell, options.list, options.cursorline = false, false, true
    options.wrap, options.linebreak, options.breakindent = true, true, true
    options.breakindentopt = "shift:4"
    options.foldmethod, options.foldlevel = "indent", 99
  end
  vim.api.nvim_set_current_win(window())
end

function M.close()
  if not pcall(vim.api.nvim_win_close, window(), true) then
    vim.cmd.enew()
  end
end

function M.draw(new_rows)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  rows = new_rows
  local lines, marks = {}, {}
  for number, row in ipairs(rows) do
    local line = ""
    for _, piece in ipairs(row) do
      local start = #line
      line = line .. piece[1]:gsub("\n", "\\n")
      if piece[2] then
        table.insert(marks, { number - 1, start, { end_col = #line, hl_group = piece[2] } })
      end
    end
    lines[number] = line
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, unpack(mark))
  end
end

function M.to_top()
  vim.api.nvim_win_set_cursor(window(), { 1, 0 })
end

--- Goes to a place in the window that the parse was asked from, and flashes it.
function M.jump(place, encoding)
  local windows = vim.api.nvim_tabpage_list_wins(0)
  if vim.list_contains(windows, source_window) and source_window ~= window() then
    vim.api.nvim_set_current_win(source_window)
  else
    vim.cmd("aboveleft split")
    source_window = vim.api.nvim_get_current_win()
  end
  vim.lsp.util.show_document({ uri = place.uri, range = place.range }, encoding, { focus = true })
  local item = vim.lsp.util.locations_to_items({ { uri = place.uri, range = place.range } }, encoding)[1]
  local first, last = { item.lnum - 1, item.col - 1 }, { item.end_lnum - 1, item.end_col - 1 }
  if item.end_lnum <= vim.fn.line("$") then
    vim.hl.range(vim.api.nvim_get_current_buf(), namespace, "Visual", first, last, { timeout = 400 })
  end
end

return M

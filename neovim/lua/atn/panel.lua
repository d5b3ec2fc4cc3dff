-- Splits that show rows: a parse, a diagram or sentences. There is one of each kind.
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
  AtnMarked = "Visual",
  AtnRoute1 = "DiagnosticInfo",
  AtnRoute2 = "DiagnosticOk",
  AtnRoute3 = "DiagnosticWarn",
  AtnRoute4 = "DiagnosticHint",
}

local namespace = vim.api.nvim_create_namespace("atn.panel")
local marking = vim.api.nvim_create_namespace("atn.panel.current")
--- The window that a panel was last opened from.
local source_window = -1

local function is_panel(window)
  return vim.startswith(vim.api.nvim_buf_get_name(vim.api.nvim_win_get_buf(window)), "atn://")
end

--- The first panel goes beside the source, or under it; the others share its room.
local function place_for_window()
  local is_wide = vim.o.columns >= WIDE_ENOUGH_FOR_TWO
  local other = vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(is_panel)
  if other then
    return { split = is_wide and "below" or "right", win = other }
  end
  return { split = is_wide and "right" or "below", win = -1 }
end

local function open_window(buffer)
  local options = vim.wo[vim.api.nvim_open_win(buffer, false, place_for_window())][0]
  options.number, options.relativenumber, options.signcolumn = false, false, "no"
  options.spell, options.list, options.cursorline = false, false, true
  options.wrap, options.linebreak, options.breakindent = true, true, true
  options.breakindentopt = "shift:4"
  options.foldmethod, options.foldlevel = "indent", 99
end

local function write(buffer, rows)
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
    if row.note then
      local note = { virt_text = { { row.note, "AtnGuide" } }, virt_text_pos = "eol_right_align" }
      table.insert(marks, { number - 1, 0, note })
    end
    lines[number] = line
  end
  vim.api.nvim_buf_clear_namespace(buffer, -1, 0, -1)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, unpack(mark))
  end
end

--- From a panel, goes back to the window that it was opened from.
function M.leave()
  if not is_panel(0) then
    return
  elseif vim.list_contains(vim.api.nvim_tabpage_list_wins(0), source_window) and not is_panel(source_window) then
    vim.api.nvim_set_current_win(source_window)
  else
    vim.cmd("aboveleft split")
    source_window = vim.api.nvim_get_current_win()
  end
end

--- Goes to a place in the source, and flashes it.
local function jump(place, encoding)
  M.leave()
  vim.lsp.util.show_document({ uri = place.uri, range = place.range }, encoding, { focus = true })
  local item = vim.lsp.util.locations_to_items({ { uri = place.uri, range = place.range } }, encoding)[1]
  local first, last = { item.lnum - 1, item.col - 1 }, { item.end_lnum - 1, item.end_col - 1 }
  if item.end_lnum <= vim.fn.line("$") then
    vim.hl.range(vim.api.nvim_get_current_buf(), namespace, "Visual", first, last, { timeout = 400 })
  end
end

function M.new(kind)
  local panel, buffer, rows = { jump = jump }, -1, {}

  local function with_row(action)
    return function()
      action(rows[vim.fn.line(".")] or {})
    end
  end

  local function create_buffer(keys, on_row)
    if vim.api.nvim_buf_is_valid(buffer) then
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "atn://" .. kind)
    vim.bo[buffer].modeline = false
    vim.bo[buffer].undolevels = -1
    vim.bo[buffer].shiftwidth = 2
    for key, action in pairs(keys) do
      vim.keymap.set("n", key, with_row(action), { buffer = buffer, nowait = true })
    end
    if on_row then
      vim.api.nvim_create_autocmd("CursorMoved", { buffer = buffer, callback = with_row(on_row) })
    end
    for name, link in pairs(HIGHLIGHTS) do
      vim.api.nvim_set_hl(0, name, { link = link, default = true })
    end
    vim.bo[buffer].filetype = "atn-" .. kind
  end

  --- Nil while the panel is out of sight.
  function panel.window()
    local window = vim.api.nvim_buf_is_loaded(buffer) and vim.fn.bufwinid(buffer) or -1
    return window ~= -1 and window or nil
  end

  function panel.is_current()
    return vim.api.nvim_get_current_buf() == buffer
  end

  --- Shows the panel and puts the cursor in it. `keys` maps each key to a function of the row, and
  --- `on_row` is given each row that the cursor comes to.
  function panel.open(keys, on_row)
    if not is_panel(0) then
      source_window = vim.api.nvim_get_current_win()
    end
    if not vim.api.nvim_buf_is_loaded(buffer) then
      create_buffer(keys, on_row)
    end
    if not panel.window() then
      open_window(buffer)
    end
    vim.api.nvim_set_current_win(panel.window())
  end

  function panel.close()
    if not pcall(vim.api.nvim_win_close, panel.window(), true) then
      vim.cmd.enew()
    end
  end

  function panel.draw(new_rows)
    if vim.api.nvim_buf_is_loaded(buffer) then
      rows = new_rows
      write(buffer, rows)
    end
  end

  function panel.go_to(number)
    vim.api.nvim_win_set_cursor(panel.window(), { number, 0 })
  end

  --- Marks one row, or none, and brings it into sight.
  function panel.mark(number)
    vim.api.nvim_buf_clear_namespace(buffer, marking, 0, -1)
    if number then
      vim.api.nvim_buf_set_extmark(buffer, marking, number - 1, 0, { line_hl_group = "AtnMarked" })
      panel.go_to(number)
    end
  end

  return panel
end

return M

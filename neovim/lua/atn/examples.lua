-- :AtnTest: the grammar's failing examples, in the quickfix list.
local server = require("atn.server")

local M = {}

local TITLE = "ATN examples"

local function add_failure(items, result, encoding)
  local item = vim.lsp.util.locations_to_items({ { uri = result.uri, range = result.range } }, encoding)[1]
  item.text, item.type, item.user_data = ("%s: %s"):format(result.sentence, result.message), "E", nil
  table.insert(items, item)
  if result.expected and result.actual then
    table.insert(items, { text = "expected " .. result.expected, valid = 0 })
    table.insert(items, { text = "but got  " .. result.actual, valid = 0 })
  end
end

local function show(report, encoding)
  local items, passed, known, total = {}, 0, 0, #report.results
  for _, result in ipairs(report.results) do
    if result.verdict == "known" then
      known = known + 1
    elseif result.passed then
      passed = passed + 1
    else
      add_failure(items, result, encoding)
    end
  end
  -- A clean run clears the last run's failures, but leaves any other list alone.
  local is_ours = vim.fn.getqflist({ title = 0 }).title == TITLE
  if is_ours or #items > 0 then
    local window = vim.api.nvim_get_current_win()
    vim.fn.setqflist({}, is_ours and "r" or " ", { title = TITLE, items = items })
    vim.cmd("botright cwindow " .. math.max(3, math.min(#items, 10)))
    pcall(vim.api.nvim_set_current_win, window)
  end
  if total == 0 then
    server.warn("there are no examples here; write one as ;>> a sentence")
  else
    local besides = known > 0 and (", %d known to fail"):format(known) or ""
    vim.notify(("atn: %d passed, %d failed%s"):format(passed, total - passed - known, besides))
  end
end

--- `lines`, counted from 0, chooses examples of the current file. Without it, all are run.
function M.test(lines)
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if client then
    local argument = { uri = vim.uri_from_bufnr(buffer), lines = lines }
    server.execute(client, buffer, "atn.test", argument, function(report)
      if report then
        show(report, client.offset_encoding)
      end
    end)
  end
end

return M

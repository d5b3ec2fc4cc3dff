-- :AtnGenerate: random sentences, to parse or to keep as examples.
local server = require("atn.server")

local M = {}

local KEYS = "Enter parse · r others · q close"
local KEEPING_KEYS = "e keep as an example · * must be rejected"

local panel = require("atn.panel").new("sentences")
--- What the panel shows: the client, buffer, request, result, and the sentences that were kept.
local shown = nil
local cancel = function() end
local keys = {}

local function draw()
  local rows = { { { "Generated from " .. shown.result.start, "Title" } }, { { KEYS, "Comment" } } }
  -- An example is a whole sentence, so a phrase of another network cannot be kept as one.
  vim.list_extend(rows, shown.result.isWhole and { { { KEEPING_KEYS, "Comment" } }, {} } or { {} })
  for _, sentence in ipairs(shown.result.sentences) do
    table.insert(rows, { { shown.kept[sentence] or "", "AtnResult" }, { sentence }, sentence = sentence })
  end
  panel.draw(rows)
  return #rows - #shown.result.sentences + 1
end

local function load(client, buffer, request)
  cancel()
  cancel = server.execute(client, buffer, "atn.generate", request, function(result)
    if result then
      vim.api.nvim_echo({}, false, {})
      -- The start is kept by name, because edits move the position.
      request.position, request.start = nil, result.start
      shown = { client = client, buffer = buffer, request = request, result = result, kept = {} }
      panel.open(keys)
      panel.go_to(draw())
    end
  end)
  vim.api.nvim_echo({ { "Generating…" } }, false, {})
end

local function keeping(mark)
  return function(row)
    local is_new = row.sentence and not shown.kept[row.sentence]
    if is_new and shown.result.isWhole and vim.api.nvim_buf_is_loaded(shown.buffer) then
      vim.api.nvim_buf_set_lines(shown.buffer, -1, -1, false, { mark .. row.sentence })
      shown.kept[row.sentence] = mark
      draw()
    end
  end
end

keys.e, keys["*"] = keeping(";>> "), keeping(";>> *")

keys["<CR>"] = function(row)
  if row.sentence then
    local request = { uri = shown.request.uri, start = shown.request.start, sentence = row.sentence }
    require("atn.parse").run(shown.buffer, request)
  end
end

function keys.r()
  load(shown.client, shown.buffer, shown.request)
end

function keys.q()
  cancel()
  panel.close()
end

function M.show(count)
  local client, here = server.here()
  if client then
    here.count = count
    load(client, vim.api.nvim_get_current_buf(), here)
  end
end

return M

-- :AtnParse: asks the server, and answers the keys of the panel.
local diagram = require("atn.diagram")
local report = require("atn.report")
local server = require("atn.server")

local M = {}

local panel = require("atn.panel").new("parse")

-- More trees than this would bury the trace.
local MOST_PARSES = 200

--- What the panel shows: the client, buffer, request, result, and the trace as loaded so far.
local shown = nil
local last_sentence = ""
local cancel = function() end

--- Only the latest question matters, so it cancels the one before.
local function ask(view, command, argument, on_result)
  cancel()
  cancel = server.execute(view.client, view.buffer, command, argument, on_result)
end

local function draw(view)
  shown = view
  panel.draw(report.rows(view))
end

local function load_trace(view, filter, loaded)
  local page = { run = view.result.run, filter = filter, parse = view.trace.parse, offset = #loaded }
  ask(view, "atn.trace", page, function(answer)
    if answer then
      view.trace.filter, view.trace.total = filter, answer.total
      view.trace.lines = vim.list_extend(loaded, answer.lines)
      draw(view)
    end
  end)
end

local function again(changes)
  M.run(shown.buffer, vim.tbl_extend("force", shown.request, { again = true }, changes))
end

local keys = {}

keys["<CR>"] = function(row)
  if row.is_more then
    load_trace(shown, shown.trace.filter, shown.trace.lines)
  elseif row.place then
    panel.jump(row.place, shown.client.offset_encoding)
  end
end

function keys.p(row)
  if #shown.result.parses == 0 then
    return server.warn("there is no parse, so there is no path to one")
  end
  local parse = row.parse or shown.trace.parse
  local is_shown = shown.trace.filter == "path" and parse == shown.trace.parse
  shown.trace.parse = parse
  load_trace(shown, is_shown and "all" or "path", {})
end

function keys.K(row)
  if not row.step then
    return server.warn("put the cursor on a line of the trace")
  end
  ask(shown, "atn.step", { run = shown.result.run, step = row.step }, function(moment)
    if moment then
      vim.lsp.util.open_floating_preview(report.moment(moment), "", { border = "rounded" })
    end
  end)
end

function keys.a()
  again({ all = not shown.request.all })
end

function keys.r()
  again({})
end

function keys.s()
  M.run(shown.buffer, { uri = shown.request.uri, sentence = shown.request.sentence, again = true })
end

function keys.d()
  shown.shows_details = not shown.shows_details
  draw(shown)
end

function keys.w()
  ask(shown, "atn.addWords", { uri = shown.request.uri, sentence = shown.request.sentence }, function(added)
    if added and added.applied then
      again({})
      vim.notify("atn: added " .. table.concat(added.entries, " "))
    end
  end)
end

function keys.q()
  cancel()
  panel.close()
end

local function show_in_diagram(row)
  if row.place then
    diagram.follow(row.place.uri, row.place.range.start)
  end
end

local function ask_for_sentence(buffer, request, start)
  local prompt = start and ("Sentence, from %s: "):format(start) or "Sentence: "
  vim.ui.input({ prompt = prompt, default = last_sentence }, function(sentence)
    if sentence and vim.trim(sentence) ~= "" then
      M.run(buffer, vim.tbl_extend("force", request, { sentence = sentence }))
    end
  end)
end

--- `request` is the argument of the server's atn.parse.
function M.run(buffer, request)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return server.warn("the grammar has been closed")
  end
  local view = { client = server.client(buffer), buffer = buffer }
  if not view.client then
    return
  end
  ask(view, "atn.parse", vim.tbl_extend("keep", request, { most = MOST_PARSES }), function(result)
    vim.api.nvim_echo({}, false, {})
    if result and result.needsSentence then
      ask_for_sentence(buffer, request, result.start)
    elseif result then
      last_sentence = result.sentence
      -- The start is kept by name, because edits move the position.
      view.request = { uri = request.uri, sentence = result.sentence, start = result.start, all = request.all }
      view.request.example, view.result = result.example or request.example, result
      view.trace = { filter = "all", parse = 0, lines = result.trace, total = result.traceTotal }
      panel.open(keys, show_in_diagram)
      draw(view)
      panel.go_to(1)
    end
  end)
  vim.api.nvim_echo({ { "Parsing…" } }, false, {})
end

function M.at_cursor(sentence, all)
  sentence = sentence ~= "" and sentence or nil
  if panel.is_current() then
    return again({ sentence = sentence, all = all, again = sentence == nil })
  end
  local client, here = server.here()
  if client then
    M.run(vim.api.nvim_get_current_buf(), vim.tbl_extend("force", here, { sentence = sentence, all = all }))
  end
end

function M.reset()
  local buffer = panel.is_current() and shown.buffer or vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if client then
    server.execute(client, buffer, "atn.reset", { uri = vim.uri_from_bufnr(buffer) }, function(_, failure)
      if not failure then
        vim.notify("atn: the dialogue is forgotten")
      end
    end)
  end
end

return M

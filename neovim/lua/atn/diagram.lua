-- :AtnDiagram: the network at the cursor, in a panel that follows the cursor and the edits.
local drawing = require("atn.drawing")
local saving = require("atn.saving")
local server = require("atn.server")

local M = {}

local QUIET_MILLISECONDS = 100

local panel = require("atn.panel").new("diagram")
--- What the panel shows: the client, buffer, network and rows.
local shown = nil
--- The networks that CTRL-] has left.
local trail = {}
local shows_tests = true
local cancel = function() end
local timer = assert(vim.uv.new_timer())

local function is_before(one, other)
  return one.line < other.line or (one.line == other.line and one.character <= other.character)
end

local function row_at(uri, position)
  for number, row in ipairs(shown.rows) do
    local place = row.place
    if place and place.uri == uri and is_before(place.range.start, position) then
      if is_before(position, place.range["end"]) then
        return number
      end
    end
  end
end

local function draw()
  shown.rows = drawing.rows(shown.network, shows_tests)
  panel.draw(shown.rows)
end

local function entry()
  return shown.network.states[1].name
end

--- `request` is the argument of the server's atn.network.
local function load(client, request, on_loaded, is_quiet)
  local buffer = vim.uri_to_bufnr(request.uri)
  cancel()
  cancel = server.execute(client, buffer, "atn.network", request, function(network)
    if network then
      shown = { client = client, buffer = buffer, uri = request.uri, network = network }
      on_loaded()
    end
  end, is_quiet)
end

local function open_network(state, row)
  load(shown.client, { uri = shown.uri, state = state }, function()
    draw()
    panel.go_to(math.min(row, #shown.rows))
  end)
end

local keys = { q = panel.close }

keys["<CR>"] = function(row)
  if row.place then
    panel.jump(row.place, shown.client.offset_encoding)
  end
end

keys["<C-]>"] = function(row)
  if row.callee or row.target then
    table.insert(trail, { entry(), vim.fn.line(".") })
  end
  if row.callee then
    open_network(row.callee, 1)
  elseif row.target then
    panel.go_to(row.target)
  end
end

keys["<C-t>"] = function()
  if #trail > 0 then
    open_network(unpack(table.remove(trail)))
  end
end

function keys.t()
  shows_tests = not shows_tests
  draw()
end

function keys.o()
  local picture, state = vim.fn.tempname() .. ".svg", entry()
  saving.save_grammar(shown.client, shown.buffer, function(status)
    local command = { server.program("atn"), "graph", "-o", picture, "--network", state, vim.uri_to_fname(status.files[1]) }
    if vim.fn.executable(command[1]) == 0 then
      return server.warn("the program atn was not found; see :checkhealth atn")
    end
    local function open(run)
      if run.code ~= 0 then
        server.warn(vim.trim(run.stderr))
      elseif not vim.ui.open(picture) then
        server.warn("no program here opens the picture, which is " .. picture)
      end
    end
    vim.system(command, { text = true }, vim.schedule_wrap(open))
  end)
end

--- If the diagram is in sight, it turns to the network at this place, and marks the place.
function M.follow(uri, position, client)
  local function follow()
    if not panel.window() or panel.is_current() then
      return
    end
    -- Between networks, it stays with the one that it has.
    local request = { uri = uri, position = position, state = entry() }
    load(client or shown.client, request, function()
      if panel.window() then
        draw()
        panel.mark(row_at(uri, position))
      end
    end, true)
  end
  timer:start(QUIET_MILLISECONDS, 0, vim.schedule_wrap(follow))
end

local function follow_cursor(event)
  local is_grammar = vim.list_contains({ "atn", "hgsl" }, vim.bo[event.buf].filetype)
  if is_grammar and panel.window() and vim.lsp.get_clients({ name = "atn", bufnr = event.buf })[1] then
    local client, here = server.here()
    M.follow(here.uri, here.position, client)
  end
end

function M.show()
  local client, here = server.here()
  if not client then
    return
  end
  load(client, here, function()
    local window = vim.api.nvim_get_current_win()
    panel.open(keys)
    vim.wo[0][0].wrap = false
    draw()
    panel.mark(row_at(here.uri, here.position))
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_create_autocmd({ "CursorMoved", "TextChanged", "InsertLeave" }, {
      group = vim.api.nvim_create_augroup("atn.diagram", {}),
      callback = follow_cursor,
    })
  end)
end

return M

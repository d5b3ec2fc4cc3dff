-- A network as rows of text: its states downwards, and a line in the margin to each arc's target.
-- A row is as in report.lua, and may have the `target` row of its arc and the `callee` it pushes to.
local M = {}

local KEYS = "Enter source · t tests · o picture · q close"
local PUSH_KEYS = "CTRL-] follow an arc · CTRL-T back"
local COLOURS = 4
local MOST_LANES = 24

local function name_of(network, index)
  return network.states[index].name or ("(%d)"):format(index)
end

local function arc_row(network, arc, shows_tests)
  local row = { { "   " }, { arc.text, arc.callee and "AtnCall" or nil }, place = arc, callee = arc.callee }
  if arc.test and shows_tests then
    table.insert(row, { " if " .. arc.test, "Comment" })
  end
  if arc.target then
    table.insert(row, { (arc.text == "" and "→ " or " → ") .. name_of(network, arc.target + 1), "AtnGuide" })
  end
  return row
end

--- One route for each state that arcs lead to: the rows that it joins, from `first` to `last`.
local function routes_of(rows)
  local by_target, routes = {}, {}
  for number, row in ipairs(rows) do
    if row.target then
      local route = by_target[row.target]
      if not route then
        route = { target = row.target, ends = { row.target }, first = row.target, last = row.target }
        by_target[row.target], routes[#routes + 1] = route, route
      end
      table.insert(route.ends, number)
      route.first, route.last = math.min(route.first, number), math.max(route.last, number)
    end
  end
  return routes
end

--- Short routes lie nearest the text, where they cross the fewest others. Gives the lanes used.
local function give_lanes(routes)
  table.sort(routes, function(a, b)
    local difference = (a.last - a.first) - (b.last - b.first)
    return difference < 0 or (difference == 0 and a.target < b.target)
  end)
  local lanes = {}
  for _, route in ipairs(routes) do
    local function overlaps(other)
      return other.first <= route.last and route.first <= other.last
    end
    for lane = 1, MOST_LANES do
      lanes[lane] = lanes[lane] or {}
      if not vim.iter(lanes[lane]):any(overlaps) then
        table.insert(lanes[lane], route)
        route.lane = lane
        break
      end
    end
  end
  return #lanes
end

local function add_margin(rows)
  local routes = routes_of(rows)
  local width = give_lanes(routes) * 2 + 1
  local cells = vim.defaulttable(function()
    return {}
  end)
  -- A route that found no lane is left out; its arcs still name their target.
  routes = vim.tbl_filter(function(route)
    return route.lane ~= nil
  end, routes)
  for index, route in ipairs(routes) do
    route.colour, route.column = "AtnRoute" .. index % COLOURS + 1, width - route.lane * 2
    for _, number in ipairs(route.ends) do
      for column = route.column + 1, width do
        cells[number][column] = { "─", route.colour }
      end
    end
    cells[route.target][width] = { "▶", route.colour }
  end
  -- Where two cross, the upright line stays whole, so that no crossing looks like a junction.
  for _, route in ipairs(routes) do
    for number = route.first, route.last do
      cells[number][route.column] = { "│", route.colour }
    end
    for _, number in ipairs(route.ends) do
      cells[number][route.column][1] = number == route.first and "╭" or number == route.last and "╰" or "├"
    end
  end
  for number, row in ipairs(rows) do
    for column = width, 1, -1 do
      table.insert(row, 1, cells[number][column] or { " " })
    end
    if row.target and cells[number][width] then
      row[width + 1] = { "── ", cells[number][width][2] }
    end
  end
end

function M.rows(network, shows_tests)
  local rows, row_of = {}, {}
  for index, state in ipairs(network.states) do
    local remark = not state.isDefined and "  not defined" or index == 1 and "  entry" or ""
    local name = { name_of(network, index), state.isDefined and "AtnState" or "DiagnosticError" }
    table.insert(rows, { { " " }, name, { remark, "Comment" }, place = state })
    row_of[index] = #rows
    for _, arc in ipairs(state.arcs) do
      table.insert(rows, arc_row(network, arc, shows_tests))
    end
  end
  for _, row in ipairs(rows) do
    row.target = row.place.target and row_of[row.place.target + 1]
  end
  add_margin(rows)
  local heading = { { { network.title, "Title" } }, { { KEYS, "Comment" } }, { { PUSH_KEYS, "Comment" } }, {} }
  for _, row in ipairs(rows) do
    row.target = row.target and row.target + #heading
  end
  return vim.list_extend(heading, rows)
end

return M

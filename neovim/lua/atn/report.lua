-- A parse as the rows of the panel. A row is a list of {text, highlight} pieces, and may have a
-- `place` to jump to, the number of its `step` or `parse`, or `is_more`. Its `note` stands at the right.
local M = {}

local DEEPEST_INDENT = 40
local KEYS = "Enter arc · K registers · p path · a all · s from start · r rerun · q close"
local STATUS_HIGHLIGHTS = { parsed = "DiagnosticOk", rejected = "DiagnosticWarn" }
local STEP_HIGHLIGHTS = {
  ["in"] = "AtnState",
  pushing = "AtnCall",
  pop = "AtnResult",
  matching = "AtnResult",
  failing = "AtnFailure",
}

local function counted(number, noun)
  local digits = tostring(number):reverse():gsub("(%d%d%d)", "%1,"):gsub(",$", ""):reverse()
  return ("%s %s%s"):format(digits, noun, number == 1 and "" or "s")
end

local function add_section(rows, title, body)
  if #body > 0 then
    vim.list_extend(rows, { {}, { { title, "Title" }, parse = body[1].parse } })
    vim.list_extend(rows, body)
  end
end

local function add_text(rows, text, highlight, place)
  for line in vim.gsplit(text, "\r?\n", { trimempty = true }) do
    table.insert(rows, { { line, highlight }, place = place and place.uri and place or nil })
  end
  return rows
end

--- Puts the leaves of a node that has nothing else on the node's own line, as in `DET the`.
local function with_leaves_joined(nodes)
  local joined, index = {}, 1
  while index <= #nodes do
    local node, after, leaves = nodes[index], index + 1, {}
    while nodes[after] and nodes[after].depth == node.depth + 1 do
      table.insert(leaves, nodes[after].label)
      after = after + 1
    end
    if nodes[after] and nodes[after].depth > node.depth then
      table.insert(joined, { depth = node.depth, label = node.label })
      index = index + 1
    elseif #leaves > 0 then
      table.insert(joined, { depth = node.depth, label = node.label, leaves = " " .. table.concat(leaves, " ") })
      index = after
    else
      table.insert(joined, { depth = node.depth, leaves = node.label })
      index = after
    end
  end
  return joined
end

local function tree_rows(tree, parse)
  local nodes, rows = with_leaves_joined(tree), {}
  -- Going upwards, `continues[depth]` tells whether a later sibling hangs from that depth's line.
  local continues = {}
  for index = #nodes, 1, -1 do
    local node, guide = nodes[index], {}
    for depth = math.max(1, node.depth - DEEPEST_INDENT), node.depth - 1 do
      table.insert(guide, continues[depth] and "│  " or "   ")
    end
    if node.depth > 0 then
      table.insert(guide, continues[node.depth] and "├─ " or "└─ ")
    end
    continues[node.depth], continues[node.depth + 1] = true, false
    rows[#nodes - index + 1] = {
      { table.concat(guide), "AtnGuide" },
      { node.label or "", "AtnLabel" },
      { node.leaves or "", "AtnWord" },
      parse = parse,
    }
  end
  return vim.iter(rows):rev():totable()
end

local function trace_rows(view)
  local rows, trace = {}, view.trace
  for _, line in ipairs(trace.lines) do
    table.insert(rows, {
      { ("  "):rep(math.min(line.depth, DEEPEST_INDENT)) },
      { line.text, STEP_HIGHLIGHTS[line.text:match("^%a+")] },
      note = line.word ~= "" and line.word or nil,
      place = line,
      step = line.step,
    })
  end
  if #rows < trace.total then
    local text = ("… %s; Enter loads the next page"):format(counted(trace.total - #rows, "more step"))
    table.insert(rows, { { text, "MoreMsg" }, is_more = true })
  elseif trace.filter == "all" and view.result.traceTruncated then
    table.insert(rows, { { "… the rest of the search was not recorded", "WarningMsg" } })
  end
  return rows
end

local function dialogue_rows(turns)
  local rows = {}
  for _, turn in ipairs(turns) do
    table.insert(rows, { { "> ", "AtnGuide" }, { turn.sentence } })
    add_text(rows, turn.reply or turn.status, "Comment")
  end
  return rows
end

local function expectation_rows(expectation)
  local rows = add_text({}, expectation.summary, expectation.passed and "DiagnosticOk" or "DiagnosticError")
  return add_text(rows, table.concat(expectation.details or {}, "\n"))
end

local function explanation_rows(view)
  local result, rows, hidden = view.result, {}, 0
  if result.parsesFrom then
    add_text(rows, ("it parses from %s, the grammar's start: press s"):format(result.parsesFrom), "MoreMsg")
  end
  for _, reason in ipairs(result.explanation) do
    if reason.detail and not view.shows_details then
      hidden = hidden + 1
    else
      add_text(rows, reason.text, nil, reason)
    end
  end
  if hidden > 0 then
    add_text(rows, ("… %s: press d"):format(counted(hidden, "more line")), "MoreMsg")
  end
  if #(result.unknownWords or {}) > 0 then
    local lexicon = result.needsLexicon and "a new lexicon" or "the lexicon"
    add_text(rows, ("to add %s to %s, press w"):format(table.concat(result.unknownWords, ", "), lexicon), "MoreMsg")
  end
  return rows
end

function M.rows(view)
  local result, trace = view.result, view.trace
  local summary = result.start and ", from " .. result.start or ""
  if view.request.all and #result.parses > 0 then
    summary = summary .. (result.parsesTruncated and "; the first " or "; ") .. counted(#result.parses, "parse")
  end
  local rows = {
    { { result.sentence, "Title" } },
    { { result.status, STATUS_HIGHLIGHTS[result.status] or "DiagnosticError" }, { summary } },
    { { KEYS, "Comment" } },
  }
  add_section(rows, "Dialogue so far", dialogue_rows(result.dialogue or {}))
  add_section(rows, "Example", result.expectation and expectation_rows(result.expectation) or {})
  add_section(rows, "Cause", add_text({}, result.message or "", "DiagnosticError", result.errorAt))
  add_section(rows, "Printed", add_text({}, result.printed))
  add_section(rows, "Explanation", explanation_rows(view))
  add_section(rows, "Fragments", add_text({}, table.concat(result.fragments or {}, "\n")))
  for number, tree in ipairs(result.trees) do
    add_section(rows, #result.trees > 1 and "Parse " .. number or "Parse", tree_rows(tree, number - 1))
  end
  local title = trace.filter == "path" and "Path to parse " .. trace.parse + 1 or "Trace"
  add_section(rows, ("%s, %s"):format(title, counted(trace.total, "step")), trace_rows(view))
  return rows
end

--- The lines that describe one step of a trace.
function M.moment(moment)
  local fields = {
    { "state", moment.state },
    { "stack", table.concat(moment.stack, " ") },
    { "input", #moment.input > 0 and table.concat(moment.input, " ") or "(none left)" },
    { "*", moment.star },
  }
  for _, register in ipairs(moment.registers) do
    table.insert(fields, { register.name, register.value })
  end
  for _, held in ipairs(moment.hold) do
    table.insert(fields, { "held " .. held.category, held.value })
  end
  local width = vim.iter(fields):fold(0, function(widest, field)
    return math.max(widest, vim.fn.strdisplaywidth(field[1]))
  end)
  return vim.tbl_map(function(field)
    local padding = (" "):rep(width - vim.fn.strdisplaywidth(field[1]) + 2)
    return ((field[1] .. padding .. field[2]):gsub("\n", "\\n"))
  end, fields)
end

return M

-- Runs the script named by the first argument, and saves what it puts in `seen` in the second.
_G.notes = {}
vim.notify = function(message)
  table.insert(notes, message)
end

function _G.wait(what, condition)
  local value
  local has_come = vim.wait(60000, function()
    value = condition()
    return value and true or false
  end, 20)
  assert(has_come, ("%s never came; messages: %s\n%s"):format(what, vim.inspect(notes), text()))
  return value
end

function _G.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

function _G.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

function _G.open(path)
  vim.cmd.edit(path)
  wait("the server", function()
    return vim.lsp.get_clients({ name = "atn", bufnr = 0 })[1]
  end)
end

--- Puts the cursor on the first place where this text stands.
function _G.go(target)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. vim.fn.escape(target, "\\"), "cW") > 0, target .. " is not in\n" .. text())
end

function _G.under_cursor()
  return vim.fn.getline("."):sub(vim.fn.col("."))
end

function _G.panel_with(target)
  return wait(target, function()
    return vim.bo.filetype == "atn-parse" and text():find(target, 1, true) and text()
  end)
end

--- The text of a panel that need not have the cursor.
function _G.beside(kind, target)
  return wait(target, function()
    local buffer = vim.fn.bufnr("atn://" .. kind)
    return buffer > 0 and text(buffer):find(target, 1, true) and text(buffer)
  end)
end

--- A second Neovim that is given keys as a terminal gives them, so that menus and prompts are real.
function _G.at_the_keyboard()
  local init = vim.v.argv[vim.fn.index(vim.v.argv, "-u") + 2]
  local job = vim.fn.jobstart({ vim.v.progpath, "--embed", "--headless", "-n", "-i", "NONE", "-u", init }, { rpc = true })
  local person = {}
  function person.lua(code)
    return vim.rpcrequest(job, "nvim_exec_lua", code, {})
  end
  function person.press(keys)
    vim.rpcrequest(job, "nvim_input", keys)
    vim.wait(10)
  end
  function person.type(typed)
    for key in typed:gmatch(".") do
      person.press(({ ["\n"] = "<CR>", ["<"] = "<lt>" })[key] or key)
    end
  end
  function person.text()
    return person.lua("return table.concat(vim.fn.getline(1, '$'), '\\n')")
  end
  function person.wait(condition)
    local has_come = vim.wait(60000, function()
      return person.lua(("return (%s) and true or false"):format(condition))
    end, 50)
    local messages = person.lua("return vim.fn.execute('messages')")
    assert(has_come, ("%s never held:\n%s\n%s"):format(condition, person.text(), messages))
  end
  --- Answers vim.ui.select's numbered list.
  function person.choose(title)
    local number = wait(title, function()
      local list = person.lua("return _G.choices or {}")
      return vim.iter(ipairs(list)):find(function(_, line)
        return line:find(title, 1, true)
      end)
    end)
    person.lua("_G.choices = nil")
    person.type(number - 1 .. "\n")
  end
  -- Its own prompt would leave no way to read the list, so the number is read as a line.
  person.lua([[vim.fn.inputlist = function(lines)
    _G.choices = lines
    return tonumber(vim.fn.input("Number: "))
  end]])
  return person
end

function _G.floating_text()
  return wait("a floating window", function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        local shown = text(vim.api.nvim_win_get_buf(window))
        vim.api.nvim_win_close(window, true)
        return shown
      end
    end
  end)
end

function _G.run_lens(title)
  wait("a code lens", function()
    return vim.iter(vim.lsp.codelens.get(0)):any(function(lens)
      return lens.range.start.line == vim.fn.line(".") - 1
    end)
  end)
  vim.ui.select = function(options, how, choose)
    choose(vim.iter(options):find(function(option)
      return how.format_item(option):find(title, 1, true)
    end))
  end
  press("grx")
end

_G.seen = vim.empty_dict()
dofile(arg[1])
assert(vim.v.errmsg == "", vim.v.errmsg)
vim.fn.writefile({ vim.json.encode(seen) }, arg[2])

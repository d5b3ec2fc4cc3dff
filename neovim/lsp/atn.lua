---@type vim.lsp.Config
return {
  cmd = { require("atn.server").program("atn-ls") },
  filetypes = { "atn", "hgsl", "atn-lexicon" },
  root_markers = { "atn.toml", ".git" },

  before_init = function(params)
    local offered = { "atn.showReferences" }
    if require("atn.dap").is_installed() then
      table.insert(offered, "atn.debug")
    end
    local given = params.initializationOptions or {}
    params.initializationOptions = vim.tbl_extend("keep", given, { clientCommands = offered })
  end,

  -- What code lenses and code actions ask for.
  commands = {
    ["atn.parse"] = function(command, context)
      local request = vim.deepcopy(command.arguments[1])
      request.show = nil
      require("atn.parse").run(context.bufnr, request)
    end,
    ["atn.debug"] = function(command)
      require("atn.dap").debug(command.arguments[1])
    end,
    ["atn.showReferences"] = function(command, context)
      local encoding = vim.lsp.get_client_by_id(context.client_id).offset_encoding
      local items = vim.lsp.util.locations_to_items(command.arguments[1].locations, encoding)
      vim.fn.setqflist({}, " ", { title = "References", items = items })
      vim.cmd("botright cwindow")
    end,
  },
}

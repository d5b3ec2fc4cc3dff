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
    ["atn.debug"] = function(command, context)
      require("atn.dap").debug(vim.lsp.get_client_by_id(context.client_id), command.arguments[1])
    end,
    ["atn.explainRule"] = function(command, context)
      local client = vim.lsp.get_client_by_id(context.client_id)
      require("atn.server").execute(client, 0, "atn.explainRule", { rule = command.arguments[1].rule }, function(page)
        if page then
          vim.lsp.util.open_floating_preview(vim.split(page.markdown, "\n"), "markdown", { border = "rounded", focus_id = "textDocument/hover" })
        end
      end)
    end,
    ["atn.showReferences"] = function(command, context)
      local encoding = vim.lsp.get_client_by_id(context.client_id).offset_encoding
      local items = vim.lsp.util.locations_to_items(command.arguments[1].locations, encoding)
      vim.fn.setqflist({}, " ", { title = "References", items = items })
      vim.cmd("botright cwindow")
    end,
  },
}

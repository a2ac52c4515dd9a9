-- Starts pylint-deps for each pyproject.toml. Neovim 0.7 or later.
local client

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = "pyproject.toml",
  callback = function(event)
    local config = { name = "pylint-deps", cmd = { "pylint-deps", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config, { bufnr = event.buf })
    else
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})

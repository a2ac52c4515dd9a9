-- Applies the quick fixes of two lines, one after the other, and only then saves all files.
local function await_diagnostics(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "want " .. count .. " diagnostics")
end

local function fix(number)
  local line = { line = number, character = 0 }
  local answers = vim.lsp.buf_request_sync(0, "textDocument/codeAction", {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    range = { start = line, ["end"] = line },
    context = { diagnostics = {}, only = { "quickfix" } },
  }, 60000)
  local _, answer = next(answers)
  vim.lsp.util.apply_workspace_edit(answer.result[1].edit, "utf-16")
end

vim.cmd("edit pyproject.toml")
await_diagnostics(2)
fix(5)
await_diagnostics(1)
fix(6)
await_diagnostics(0)
vim.cmd("wall | qall")

-- Opens pyproject.toml, prints its diagnostics, applies the first quick fix and saves.
vim.cmd("edit pyproject.toml")
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 2 end), "the diagnostics never came")
for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
  io.stdout:write(diagnostic.message, "\n")
end

local line = { line = 1, character = 0 }
local answers = vim.lsp.buf_request_sync(0, "textDocument/codeAction", {
  textDocument = { uri = vim.uri_from_bufnr(0) },
  range = { start = line, ["end"] = line },
  context = { diagnostics = {}, only = { "quickfix" } },
}, 60000)
local _, answer = next(answers)
vim.lsp.util.apply_workspace_edit(answer.result[1].edit, "utf-16")
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 1 end), "the fixed diagnostic stayed")
vim.cmd("write | qall")

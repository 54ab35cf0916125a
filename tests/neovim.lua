-- Mends the slip that the server points at, goes to a definition, formats and saves.
local function await(condition)
  assert(vim.wait(20000, condition))
end

await(function() return #vim.diagnostic.get(0) == 1 end)
local slip = vim.diagnostic.get(0)[1]
vim.api.nvim_buf_set_text(0, slip.lnum, slip.col, slip.end_lnum, slip.end_col, { "capacity" })
await(function() return #vim.diagnostic.get(0) == 0 end)

vim.fn.search("K;")
vim.lsp.buf.definition()
await(function() return vim.fn.line(".") == 1 end)

local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
format({})
vim.cmd("wq")

-- What try_neovim.py has Neovim do, in a copy of examples/shop.

---@return string
local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), "\n")
end

---@param found string
---@return fun(): boolean
local function has(found)
  return function()
    return text():find(found, 1, true) ~= nil
  end
end

-- Keys are read only between callbacks, so each step waits by giving control back.
---@param step string
---@param is_done fun(): boolean
local function await(step, is_done)
  local running = coroutine.running()
  for _ = 1, 400 do
    if is_done() then
      break
    end
    vim.defer_fn(function()
      assert(coroutine.resume(running))
    end, 50)
    coroutine.yield()
  end
  if not is_done() then
    io.stdout:write(("FAILED: %s\n%s\n%s\n"):format(step, text(), vim.inspect(vim.diagnostic.get(0))))
    vim.cmd("cquit")
  end
  io.stdout:write(step .. "\n")
end

coroutine.wrap(function()
  io.stdout:write(("Neovim %s\n"):format(tostring(vim.version())))
  vim.cmd.edit("people/new.json")
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { '{"id": "p9😀", "emial": "p9@example.com",', '"joined": "5 Jan 2024"}' })
  await("a misspelt key is marked", function()
    local first = vim.diagnostic.get(0)[1]
    return first ~= nil and first.code == "unknown-key" and first.col == 17
  end)

  vim.api.nvim_win_set_cursor(0, { 1, 19 })
  vim.lsp.buf.code_action({ context = { only = { "quickfix" } }, apply = true })
  await("its quick fix is applied", has('"email": '))

  vim.api.nvim_input("A cre<C-x><C-o>")
  await("a key is completed", has('"credit": '))
  vim.api.nvim_input("1.5,<Esc>")
  await("its value is typed", function()
    return has('"credit": 1.5,')() and vim.fn.mode() == "n"
  end)

  vim.lsp.buf.format()
  await("the file is formatted", has('\n  "credit": "1.50",\n  "joined": "2024-01-05"\n}'))
  await("no diagnostic is left", function()
    return #vim.diagnostic.get(0) == 0
  end)
  vim.cmd("qall!")
end)()

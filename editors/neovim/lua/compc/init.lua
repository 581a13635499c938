-- Runs `compc lsp` for .comp files, on Neovim 0.7 and later.
local M = {}

---@class compc.Options
---@field path string? the program; by default, compc on PATH
---@field settings table? the server's settings: timeout, maxMemory and results

local has_hints = vim.fn.has("nvim-0.10") == 1

---@type integer? One server has every buffer, so that it sees unsaved imports.
local client_id

---@param buffer integer
local function refresh_lenses(buffer)
  -- Before 0.10, it is always the current buffer that is refreshed.
  vim.api.nvim_buf_call(buffer, function()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end)
end

---@param buffer integer
local function on_attach(_, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  if has_hints then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("compc_lenses_" .. buffer, {}),
    buffer = buffer,
    callback = function()
      refresh_lenses(buffer)
    end,
  })
  refresh_lenses(buffer)
end

---@param options compc.Options
---@return integer? client_id
local function start(options)
  local program = options.path and vim.fn.expand(options.path) or "compc"
  if vim.fn.executable(program) == 0 then
    local advice = 'To get it, run "go install ./cmd/compc" in a checkout of compc, and put Go\'s bin folder on PATH.'
    vim.notify_once(('The program "%s" was not found. %s'):format(program, advice), vim.log.levels.WARN)
    return nil
  end
  local settings = next(options.settings or {}) and options.settings or vim.empty_dict()
  local config = {
    name = "compc",
    cmd = { program, "lsp" },
    root_dir = vim.fn.getcwd(),
    init_options = settings,
    settings = { compc = settings },
    on_attach = on_attach,
  }
  if vim.fn.has("nvim-0.11") == 1 then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

---@param buffer integer
---@param options compc.Options
local function attach(buffer, options)
  -- The server knows a buffer by its file name.
  if vim.bo[buffer].filetype ~= "comp" or vim.bo[buffer].buftype ~= "" or vim.api.nvim_buf_get_name(buffer) == "" then
    return
  end
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if not client or client.rpc.is_closing and client.rpc.is_closing() then
    client_id = start(options)
  end
  if client_id then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

---Attaches the server to every .comp buffer, now and from now on.
---@param options compc.Options?
function M.setup(options)
  options = options or {}
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("compc", {}),
    pattern = "comp",
    callback = function(event)
      attach(event.buf, options)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    attach(buffer, options)
  end
end

return M

-- Runs `compc lsp` for .comp files, on Neovim 0.7 and later.
local M = {}

---@class compc.Options
---@field path string? the program; by default, compc on PATH
---@field settings table? the server's settings: timeout, maxMemory, gap and results

local has_hints = vim.fn.has("nvim-0.10") == 1

---@type integer? One server has every buffer, so that it sees unsaved imports.
local client_id

---Neovim 0.12 keeps code lenses up to date itself, and deprecates refreshing them.
local enable_lenses = vim.lsp.codelens.enable

---@param buffer integer
---@return integer group an empty group for the buffer's autocommands
local function lens_group(buffer)
  return vim.api.nvim_create_augroup("compc_lenses_" .. buffer, { clear = true })
end

---@param buffer integer
local function show_lenses(buffer)
  if enable_lenses then
    enable_lenses(true, { bufnr = buffer })
    return
  end
  local function refresh()
    -- Before 0.10, it is always the current buffer that is refreshed.
    vim.api.nvim_buf_call(buffer, function()
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end)
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = lens_group(buffer),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

---Asks for the hints of every buffer. Neovim's own handler leaves out the hidden ones, and a redraw
---before the answer makes it keep the old hints on screen. Enabling them anew forgets those.
local function refresh_hints(fault, result, context)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local filter = { bufnr = buffer }
    if vim.lsp.buf_is_attached(buffer, context.client_id) and vim.lsp.inlay_hint.is_enabled(filter) then
      if #vim.fn.win_findbuf(buffer) == 0 then
        vim.lsp.inlay_hint.enable(false, filter)
      end
      vim.lsp.inlay_hint.enable(true, filter)
    end
  end
  return vim.lsp.handlers[context.method](fault, result, context)
end

---@param buffer integer
local function on_attach(_, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  if has_hints then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  show_lenses(buffer)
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
    handlers = { ["workspace/inlayHint/refresh"] = has_hints and refresh_hints or nil },
  }
  if vim.fn.has("nvim-0.11") == 1 then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

---@param buffer integer
local function detach(buffer)
  if not client_id or not vim.lsp.buf_is_attached(buffer, client_id) then
    return
  end
  lens_group(buffer)
  -- Neovim 0.7 has no call to clear one client's lenses.
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    if name:find("codelens:" .. client_id .. "$") then
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
  end
  vim.lsp.buf_detach_client(buffer, client_id)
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
    -- A modeline sets the file type a second time, so wait until it has been read.
    callback = vim.schedule_wrap(function(event)
      if not vim.api.nvim_buf_is_loaded(event.buf) then
        return
      end
      if vim.bo[event.buf].filetype == "comp" then
        attach(event.buf, options)
      else
        detach(event.buf)
      end
    end),
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    attach(buffer, options)
  end
end

return M

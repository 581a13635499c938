-- Tests the plugin against the compc on PATH. From the top of the repository:
--
--     nvim --headless -n -i NONE -u editors/neovim/test/init.lua
vim.opt.runtimepath:prepend(vim.fn.getcwd() .. "/editors/neovim")
require("compc").setup({ settings = { timeout = 60 } })

local garden = vim.fn.readfile("examples/garden.comp")
local folder = vim.fn.tempname()
vim.fn.mkdir(folder)

local function open(name, lines)
  vim.fn.writefile(lines, folder .. "/" .. name)
  vim.cmd("silent edit " .. vim.fn.fnameescape(folder .. "/" .. name))
end

local function equal(got, want)
  assert(vim.deep_equal(got, want), ("got %s, want %s"):format(vim.inspect(got), vim.inspect(want)))
end

local function wait_for(observe, pattern)
  local seen = vim.wait(30000, function()
    return observe():find(pattern) ~= nil
  end, 10)
  assert(seen, ("got %q, want %q"):format(observe(), pattern))
end

local function diagnostics(severity)
  return table.concat(vim.tbl_map(function(diagnostic)
    return diagnostic.message
  end, vim.diagnostic.get(0, { severity = severity })), "\n")
end

-- Returns what is drawn in the namespaces whose names match.
local function virtual_text(namespaces)
  vim.cmd("redraw")
  local text = ""
  for name, id in pairs(vim.api.nvim_get_namespaces()) do
    for _, mark in ipairs(name:find(namespaces) and vim.api.nvim_buf_get_extmarks(0, id, 0, -1, { details = true }) or {}) do
      for _, chunk in ipairs(mark[4].virt_text or {}) do
        text = text .. chunk[1]
      end
    end
  end
  return text
end

-- Returns the results from both places, so that one shown twice is noticed.
local function results()
  local hints = vim.lsp.inlay_hint and vim.lsp.inlay_hint.get({ bufnr = 0 }) or {}
  local text = table.concat(vim.tbl_map(function(hint)
    local label = hint.inlay_hint.label
    return type(label) == "string" and label or label[1].value
  end, hints))
  return ("hints[%s] diagnostics[%s]"):format(text, diagnostics("INFO"))
end

local function shown(cost)
  local result = "[^%]]*realizable · P = 1 · cost " .. vim.pesc(cost)
  return vim.lsp.inlay_hint and "^hints%[" .. result .. "%] diagnostics%[%]$" or "^hints%[%] diagnostics%[" .. result .. "%]$"
end

local tests = {}
local function test(name, body)
  table.insert(tests, { name = name, body = body })
end

test("tells specifications from shaders", function()
  open("shader.comp", { "// service", "/* task", "*/", "#version 450" })
  equal(vim.bo.filetype, "glsl")
  open("spec.comp", { "/* #version 450 */", "const a = 1" })
  equal(vim.bo.filetype, "comp")
  equal(vim.bo.commentstring, "// %s")
  vim.g.filetype_comp = "glsl"
  open("chosen.comp", { "const a = 1" })
  vim.g.filetype_comp = nil
  equal(vim.bo.filetype, "glsl")
end)

test("colours the syntax", function()
  local line = 'task tend { require G(Fill -> X[!] "cost // x") & end(step2) expect possible expect cost < 5% } // task'
  open("syntax.comp", { line })
  for text, group in pairs({
    task = "compDeclaration",
    tend = "compName",
    require = "compKeyword",
    G = "compTemporal",
    Fill = "",
    ["->"] = "compOperator",
    ["!]"] = "compTemporal",
    ["cost //"] = "compQuoted",
    ["end(s"] = "compCall",
    ["2"] = "",
    possible = "compExpected",
    ["%"] = "compNumber",
    ["// task"] = "compComment",
  }) do
    equal({ text, vim.fn.synIDattr(vim.fn.synID(1, line:find(text, 1, true), 0), "name") }, { text, group })
  end
end)

test("takes a new word for a keyword only where a name could not stand", function()
  for line, want in pairs({
    ['table t = "t.csv" service m[i in 1..n] { var x: 0..3 = 0'] = "table in var",
    ["for r in t where r.a != b { r.job when (x > 0) -> idle"] = "for in where when",
    ["  ensure G(m[1] is broken) limit time <= 9 minimize time worth 5"] = "ensure is limit minimize worth",
    ["state a { when -> table for -> a limit when x > 0 -> in var -> a }"] = "when",
    ["require limit U worth & F ensure require is"] = "require require",
  }) do
    vim.cmd("enew!")
    vim.bo.filetype = "comp"
    vim.api.nvim_set_current_line(line)
    local keywords = {}
    for column, word in line:gmatch("()(%a+)") do
      if vim.fn.synIDattr(vim.fn.synID(1, column, 0), "name") == "compKeyword" then
        table.insert(keywords, word)
      end
    end
    equal(table.concat(keywords, " "), want)
  end
end)

test("indents as compc fmt does", function()
  local want = vim.list_extend({ "// {", 'service "{" {', "  initial final state a", "}" }, garden)
  open("indent.comp", vim.tbl_map(vim.trim, want))
  vim.cmd("silent normal! gg=G")
  equal(vim.api.nvim_buf_get_lines(0, 0, -1, false), want)
end)

test("shows the result once, and again after an unsaved edit", function()
  open("garden.comp", garden)
  wait_for(results, shown("3.12"))
  vim.cmd("silent %s/empty -> ready cost 1 }/empty -> ready cost 2 }/")
  wait_for(results, shown("4.12"))
end)

test("shows a changed import in a buffer that was hidden, or is beside it", function()
  local function drawn()
    return vim.lsp.inlay_hint and virtual_text("inlayhint") or diagnostics("INFO")
  end
  vim.fn.writefile({ "service s { initial final state a { go -> a cost 2 } }" }, folder .. "/lib.comp")
  open("main.comp", { 'import "lib.comp"', "task t { require go }" })
  local main = vim.api.nvim_get_current_buf()
  wait_for(drawn, "cost 2$")
  vim.cmd("silent edit " .. vim.fn.fnameescape(folder .. "/lib.comp"))
  local lib = vim.api.nvim_get_current_buf()
  vim.cmd("silent %s/cost 2/cost 3/")
  wait_for(function()
    return vim.api.nvim_buf_call(main, results)
  end, shown("3"))
  vim.api.nvim_set_current_buf(main)
  wait_for(drawn, "cost 3$")
  vim.api.nvim_buf_set_lines(lib, 0, 1, false, { "service s { initial final state a { go -> a cost 4 } }" })
  wait_for(drawn, "cost 4$")
end)

test("leaves a buffer whose file type becomes another", function()
  local function clients()
    local list = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
    return ("clients[%d] errors[%s]"):format(vim.tbl_count(list), diagnostics("ERROR"))
  end
  vim.o.modeline = true
  open("modeline.comp", { "// vim: ft=glsl", "uniform float x;" })
  local shader = vim.api.nvim_get_current_buf()
  equal(vim.bo.filetype, "glsl")
  open("retyped.comp", { "uniform float x;" })
  wait_for(clients, "clients%[1%] errors%[..+%]")
  equal(vim.api.nvim_buf_call(shader, clients), "clients[0] errors[]")
  vim.bo.filetype = "glsl"
  wait_for(clients, "clients%[0%] errors%[%]")
end)

test("places an error after wide characters", function()
  local line = 'task "é🌱" { require F watr }'
  open("error.comp", { "service s { initial final state a { water -> a } }", line })
  wait_for(function()
    return diagnostics("ERROR")
  end, "watr")
  local found = vim.diagnostic.get(0, { severity = "ERROR" })[1]
  equal(line:sub(found.col + 1, found.end_col), "watr")
end)

test("builds the orchestrator from the code lens", function()
  open("lens.comp", garden)
  wait_for(function()
    return virtual_text("codelens")
  end, "[Bb]uild")
  vim.fn.search("^task tend")
  vim.lsp.codelens.run()
  wait_for(function()
    local file = folder .. "/lens.tend.json"
    return vim.fn.filereadable(file) == 1 and table.concat(vim.fn.readfile(file)) or ""
  end, "comp%-orchestrator")
end)

local function run()
  local failed = 0
  for _, case in ipairs(tests) do
    local ok, fault = pcall(case.body)
    failed = failed + (ok and 0 or 1)
    io.stdout:write(ok and ("ok    %s\n"):format(case.name) or ("FAIL  %s: %s\n"):format(case.name, fault))
  end
  io.stdout:write(("neovim: %d passed, %d failed\n"):format(#tests - failed, failed))
  vim.cmd(failed == 0 and "qall!" or "cquit")
end

vim.o.hidden = true
-- The server's notices would run into the report.
vim.lsp.handlers["window/showMessage"] = function() end
vim.api.nvim_create_autocmd("VimEnter", { callback = vim.schedule_wrap(run) })

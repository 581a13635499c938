-- GLSL compute shaders also end in .comp. The first word after any comments tells the two apart.
local M = {}

local trivia = { "^%s+", "^//[^\n]*", "^/%*.-%*/" }
local shader = { "^#[ \t]*version[ \t]+%d", "^#extension[ \t]+GL_", "^layout%s*%(", "^void%s+main%s*%(" }
local head_lines = 500

---Returns the position after the first pattern that matches at a position.
---@param text string
---@param position integer
---@param patterns string[]
---@return integer?
local function after(text, position, patterns)
  for _, pattern in ipairs(patterns) do
    local _, last = text:find(pattern, position)
    if last then
      return last + 1
    end
  end
end

---Returns the file type of a buffer whose name ends in .comp. g:filetype_comp overrides the guess.
---@param buffer integer?
---@return string
function M.detect(buffer)
  if vim.g.filetype_comp then
    return vim.g.filetype_comp
  end
  if not buffer or buffer < 0 then
    return "comp"
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, head_lines, false), "\n")
  local start, following = 1, 1
  while following do
    start, following = following, after(text, following, trivia)
  end
  return after(text, start, shader) and "glsl" or "comp"
end

return M

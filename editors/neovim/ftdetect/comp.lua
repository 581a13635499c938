local filetype = require("compc.filetype")

if vim.fn.has("nvim-0.8") == 1 then
  vim.filetype.add({
    extension = {
      comp = function(_, buffer)
        return filetype.detect(buffer)
      end,
    },
  })
else
  -- Neovim 0.7 does not consult vim.filetype, and takes every .comp file for Mason.
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = vim.api.nvim_create_augroup("compc_filetype", {}),
    pattern = "*.comp",
    callback = function(event)
      vim.bo[event.buf].filetype = filetype.detect(event.buf)
    end,
  })
end

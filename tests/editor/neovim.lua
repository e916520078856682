-- Uses `holt lsp` from Neovim, once the lines of docs/editors.md have set it up. The working
-- directory is empty, and `holt` is on the path.

local function await(what, holds)
  assert(vim.wait(30000, holds, 10), 'waited in vain for ' .. what)
end

local function same(found, wanted)
  assert(vim.deep_equal(found, wanted), vim.inspect(found) .. ' is not ' .. vim.inspect(wanted))
end

local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd('edit! ' .. name)
  await('the server', function() return next(vim.lsp.buf_get_clients(0)) ~= nil end)
end

-- Each place is a line from 1, and a byte from 0, as the cursor's are.
local function await_errors(places)
  await('errors at ' .. vim.inspect(places), function()
    local found = vim.tbl_map(function(each) return { each.lnum + 1, each.col } end, vim.diagnostic.get(0))
    table.sort(found, function(left, right) return left[1] < right[1] end)
    return vim.deep_equal(found, places)
  end)
end

local function ask(method, line, byte)
  vim.api.nvim_win_set_cursor(0, { line, byte })
  local parameters = vim.lsp.util.make_position_params()
  parameters.context = { includeDeclaration = true }
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, 30000)))
  return assert(reply.result, vim.inspect(reply))
end

local function hover(line, byte)
  return table.concat(vim.lsp.util.convert_input_to_markdown_lines(ask('hover', line, byte).contents), '\n')
end

local function act(line, title)
  local is_chosen = false
  vim.ui.select = function(items, options, choose)
    same(vim.tbl_map(options.format_item, items), { title })
    is_chosen = true
    choose(items[1])
  end
  vim.api.nvim_win_set_cursor(0, { line, 0 })
  vim.lsp.buf.code_action()
  await(title, function() return is_chosen end)
end

local shown
vim.lsp.handlers['window/showMessage'] = function(_, result) shown = result.message end

local function await_message(text)
  await(text, function() return shown == text end)
end

local function lf()
  vim.fn.writefile({ 'nat.elf', 'plus.elf' }, 'sources.cfg')
  vim.fn.writefile({ '𝔫 : type.', 'z : 𝔫.', 's : 𝔫 -> 𝔫.' }, 'nat.elf')
  open('plus.elf', {
    'plus : 𝔫 -> 𝔫 -> 𝔫 -> tipe.',
    '%mode plus +M +N -P.',
    'pz : plus z N N.',
    '%worlds () (plus _ _ _).',
    '%total M (plus M _ _).',
    '%query 1 * plus (s z) z X.',
  })
  await_errors({ { 1, 31 } })
  vim.api.nvim_buf_set_text(0, 0, 32, 0, 33, { 'y' })
  await_errors({ { 5, 10 } })
  act(5, 'Insert the missing case')
  await('the case', function() return vim.fn.getline(4) == '- : plus (s X1) X2 X3.' end)
  await_errors({ { 4, 19 } })
  vim.fn.setline(4, '- : plus (s M) N (s P) <- plus M N P.')
  await_errors({})
  same(hover(3, 6), '```twelf\nplus : 𝔫 -> 𝔫 -> 𝔫 -> type.\n%mode plus +X1 +X2 -X3.\n```')
  same(#ask('references', 3, 10), 4)
  same(ask('documentSymbol', 1, 0)[2].name, 'pz')
  same(ask('completion', 4, 6).items[1].label, 'plus')
  act(7, 'Run this query')
  await_message('X = s z\n1 answer, and there are no others')
  vim.lsp.util.jump_to_location(ask('definition', 4, 10), 'utf-16')
  same({ vim.fn.expand('%:t'), vim.fn.line('.') }, { 'nat.elf', 3 })
end

local function elpi()
  open('a.elpi', { 'pred p o:int.', 'p "one".', 'p (2.', 'p 3.', 'main :- p X, print X.' })
  await_errors({ { 2, 2 }, { 3, 4 } })
  same(hover(5, 10), '```lprolog\nX : int\n```')
  vim.cmd('2,3delete')
  await_errors({})
  act(3, 'Run main')
  await_message('3\nyes\n1 answer, and there are no others')
end

local function teyjus()
  vim.fn.writefile({ 'sig m.', 'kind t type.', 'type p t -> o.' }, 'm.sig')
  open('m.mod', { 'module m.', 'local c t.', 'p c.', 'p d.', 'p 1.' })
  await_errors({ { 4, 2 }, { 5, 2 } })
  assert(vim.endswith(ask('definition', 3, 0).uri, '/m.sig'))
end

local function grammar()
  open('g.grammar', { 'sum --> digit, "+", sum.', 'sum --> digt.', 'digit --> "1".' })
  await_errors({ { 2, 8 } })
  same(ask('definition', 1, 9).range.start.line, 2)
end

vim.o.hidden = true
local passed, failure = xpcall(function() lf() elpi() teyjus() grammar() end, debug.traceback)
if not passed then
  io.stderr:write(failure, '\n', vim.inspect(vim.diagnostic.get(0)), '\n', tostring(shown), '\n')
end
vim.cmd(passed and 'qall!' or 'cquit')

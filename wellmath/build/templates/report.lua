-- Takes the title, numbers sections, figures and tables, and marks what failed, alike in every format.

local DOCX_STYLES = { failure = "Failure", warning = "Warning", note = "Note", legend = "Legend", equation = "Equation", formula = "Equation" }

local SCHEMES = { http = true, https = true, ftp = true, mailto = true, tel = true }

local function typst(code) return pandoc.RawBlock("typst", code) end

local function number_caption(caption, word, count, russian)
  if #caption.long > 0 then
    local label = word .. "\u{a0}" .. count
    caption.long[1].content:insert(1, pandoc.Space())
    caption.long[1].content:insert(1, russian and pandoc.Str(label .. "\u{a0}–") or pandoc.Strong(label .. "."))
  end
  return caption
end

-- An equation stays on the page of its legend, and a list on that of the line before it.
local function keep_together(blocks)
  if #blocks < 2 then return nil end
  for index = #blocks, 2, -1 do
    local before, block = blocks[index - 1], blocks[index]
    if block.t == "Div" and block.classes[1] == "legend" and before.t == "Div" then
      before.attributes.sticky = "(sticky: true)"
    elseif block.t == "BulletList" and before.t == "Para" then
      blocks:insert(index, typst("]"))
      blocks:insert(index - 1, typst("#block(sticky: true)["))
    end
  end
  return blocks
end

local function bind_per_cent(inlines)
  if #inlines < 2 or not pandoc.utils.stringify(inlines):find(" %", 1, true) then return nil end
  for index = 2, #inlines do
    if inlines[index - 1].t == "Space" and inlines[index].t == "Str" and inlines[index].text:find("^%%") then
      inlines[index - 1] = pandoc.Str("\u{a0}")
    end
  end
  return inlines
end

-- An equation's \tag becomes its number at the right margin.
local function numbered(paragraph)
  local math = paragraph.content[1]
  if #paragraph.content ~= 1 or math.t ~= "Math" then return nil end
  local source, number = math.text:match("^(.-)%s*\\tag{([^{}]*)}%s*$")
  if not source then return nil end
  local equation = pandoc.Para(pandoc.Math("DisplayMath", source))
  if FORMAT == "docx" then
    return { equation, pandoc.Para(pandoc.Span("(" .. number .. ")", { ["custom-style"] = "EquationNumber" })) }
  end
  if FORMAT == "typst" then return { typst('#numbered-box("(' .. number:gsub('[\\"]', "") .. ')")['), equation, typst("]") } end
  return pandoc.Div({ equation, pandoc.Plain("(" .. number .. ")") }, { class = "numbered" })
end

local function with_columns(tbl, chosen)
  local part = tbl:clone()
  local function cut(list) return chosen:map(function(index) return list[index] end) end
  local function cut_rows(rows) return rows:map(function(row) return pandoc.Row(cut(row.cells)) end) end
  part.colspecs, part.head = cut(tbl.colspecs), pandoc.TableHead(cut_rows(tbl.head.rows))
  part.bodies = tbl.bodies:map(function(body) body = body:clone(); body.body = cut_rows(body.body); return body end)
  return part
end

-- Word and Typst get widths from the text: room for each column's longest word, the rest by length. A table that
-- cannot fit is given in parts, each with the first column.
local function set_widths(tbl)
  local least, most, total_least, total_most = {}, {}, 0, 0
  local function measure(rows, wraps_freely)
    for _, row in ipairs(rows) do
      for index, cell in ipairs(row.cells) do
        local words = pandoc.utils.stringify(cell.contents:walk { Math = function() return pandoc.Str("xx") end })
        for word in words:gmatch("[^ ]+") do
          local letter = word == pandoc.text.upper(word) and word ~= pandoc.text.lower(word) and 1.4 or 1
          least[index] = math.max(least[index] or 0, math.min(utf8.len(word), 22) * letter * (wraps_freely and 1.12 or 1) + 3)
        end
        local length = math.min(utf8.len(words), 100) * (wraps_freely and 0.6 or 1) + 3
        most[index] = math.max(most[index] or 0, least[index] or 0, length)
      end
    end
  end
  measure(tbl.head.rows, true)
  for _, body in ipairs(tbl.bodies) do measure(body.body, false) end
  for index in ipairs(tbl.colspecs) do
    least[index] = least[index] or 2.5
    total_least, total_most = total_least + least[index], total_most + most[index]
  end
  local line = FORMAT == "docx" and 98 or 104
  if total_least > 1.25 * line and #tbl.colspecs > 3 then
    local first, second = pandoc.List { 1 }, pandoc.List { 1 }
    for index = 2, #tbl.colspecs do (index <= (#tbl.colspecs + 2) // 2 and first or second):insert(index) end
    local rest = with_columns(tbl, second)
    rest.caption = pandoc.Caption {}
    return set_widths(with_columns(tbl, first)) .. pandoc.Blocks { pandoc.Para {} } .. set_widths(rest)
  end
  local stretch = math.max(0, math.min(1, (line - total_least) / math.max(total_most - total_least, 1)))
  local total = total_least + stretch * (total_most - total_least)
  -- A table of a few short columns is not stretched across the page.
  if total < line / 2 then total = total / 0.6 end
  for index, spec in ipairs(tbl.colspecs) do
    tbl.colspecs[index] = { spec[1], (least[index] + stretch * (most[index] - least[index])) / total }
  end
  return pandoc.Blocks { tbl }
end

-- A calculation arrives as aligned lines. A browser gets it in pieces that wrap at each equals sign; Word gets an
-- equation to a line, each with its left side, since LibreOffice misreads alignment marks.
local function rebreak(paragraph)
  local math = paragraph.content[1]
  if #paragraph.content ~= 1 or math.t ~= "Math" then return nil end
  local source = math.text:gsub("\\begin{aligned} ", ""):gsub(" \\end{aligned}", ""):gsub("&", "")
  local left, pieces = source:match("^(.-) +="), pandoc.List()
  if FORMAT == "docx" then
    source = source:gsub("\\\\ +=", function() return "\n" .. left .. " =" end):gsub("\\\\ \\quad", "\n\\text{…}")
  else
    source = source:gsub("\\\\ \\quad", "\n{}"):gsub("\\\\", ""):gsub(" = ", "\n{} = "):gsub("\n{}", "", 1)
  end
  for piece in source:gmatch("[^\n]+") do pieces:insert(pandoc.Math("DisplayMath", piece)) end
  return FORMAT == "docx" and pieces:map(pandoc.Para) or pandoc.Para(pieces)
end

-- Pandoc leaves these for Typst to read as dashes, an ellipsis, a soft hyphen, the start of a list, or as code that
-- goes on from the bold words before them.
local function literal(str)
  local text = str.text
  for _, pattern in ipairs { "%-%-", "%.%.%.", "%-%?", "%-%d", "^[-+=/]", "^%.%w", "^%(", "^%d+%.$" } do
    if text:find(pattern) then return pandoc.RawInline("typst", '#"' .. text:gsub('[\\"]', "\\%0") .. '";') end
  end
end

-- A link leads to a heading, the web, an e-mail address or a file; any other is left as its words. Typst would stop
-- at a link to no heading.
local function checked_link(link, anchors)
  if link.target:find("^#") then
    local anchor = anchors[pandoc.text.lower(link.target:sub(2))]
    return anchor and pandoc.Link(link.content, "#" .. anchor) or link.content
  end
  local scheme = link.target:match("^([^/?#]*):")
  if link.target == "" or (scheme and not SCHEMES[scheme:lower()]) then return link.content end
end

-- JupyterLab names a heading by its words, with hyphens for spaces.
local function anchor_of(header) return pandoc.text.lower((pandoc.utils.stringify(header):gsub(" ", "-"))) end

local function is_listing(block) return block ~= nil and block.t == "Div" and block.classes[1] == "listing" end

-- The code of cells with nothing shown between them shares one fold.
local function with_folds(blocks, label)
  local folded = pandoc.Blocks {}
  for index, block in ipairs(blocks) do
    if is_listing(block) then
      if not is_listing(blocks[index - 1]) then
        folded:insert(pandoc.RawBlock("html", '<details class="code"><summary>' .. label .. "</summary>"))
      end
      folded:extend(block.content)
      if not is_listing(blocks[index + 1]) then folded:insert(pandoc.RawBlock("html", "</details>")) end
    else
      folded:insert(block)
    end
  end
  return folded
end

function Pandoc(doc)
  local words = setmetatable({}, { __index = function(_, key) return pandoc.utils.stringify(doc.meta["word-" .. key]) end })
  local russian = pandoc.utils.stringify(doc.meta.lang) == "ru"
  local sections, figures, tables, appendices = 0, 0, 0, nil
  local linked, anchors = {}, {}
  doc.blocks:walk { Link = function(link) linked[pandoc.text.lower(link.target)] = true end }

  doc.blocks = doc.blocks:walk {
    traverse = "topdown",
    Div = function(div)
      if div.classes[1] ~= "appendices" then return nil end
      appendices = 0
      return {}
    end,
    Header = function(header)
      if header.level == 1 and not doc.meta.title then
        doc.meta.title = pandoc.MetaInlines(header.content)
        return {}
      end
      local anchor = anchor_of(header)
      header.level = math.max(1, header.level - 1)
      if header.level == 1 then
        sections = sections + 1
        header.identifier = "section-" .. sections
        appendices = appendices and appendices + 1
        local label = appendices and words.appendix .. "\u{a0}" .. pandoc.text.sub(words.letters, appendices, appendices) .. "."
        header.content:insert(1, pandoc.Str((label or sections) .. "\u{2002}"))
      end
      if linked["#" .. anchor] and not anchors[anchor] then
        if header.identifier == "" then header.identifier = "heading-" .. pandoc.utils.sha1(anchor):sub(1, 8) end
        anchors[anchor] = header.identifier
      end
      return header
    end,
  }
  -- A notebook states its problem before it opens the report, but the title block or the citation heads the page.
  local stamp, place = doc.blocks:find_if(function(block)
    return block.t == "Div" and (block.classes[1] == "title-block" or block.classes[1] == "citation")
  end)
  if stamp then doc.blocks:insert(1, doc.blocks:remove(place)) end
  doc.meta.title = doc.meta.title or doc.meta["default-title"]
  if doc.blocks:find_if(is_listing) then doc.blocks = with_folds(doc.blocks, words.code) end

  doc.blocks = doc.blocks:walk { Para = numbered, Inlines = bind_per_cent, Blocks = FORMAT == "typst" and keep_together or nil }:walk {
    -- Only the notebook's own outputs are embedded: nothing is fetched or read from elsewhere.
    Image = function(image)
      if not image.src:match("^figures/[%w_.%-]+$") then return pandoc.Link(image.caption, image.src) end
      if FORMAT == "docx" and image.src:match("%.svg$") then
        image.src = image.src .. ".png"
        image.attributes.width = "16.7cm"
      end
      if FORMAT:match("html") and #image.caption > 0 then -- or a screen reader may spell out the embedded data
        image.attributes["aria-label"] = pandoc.utils.stringify(image.caption)
      end
      return image
    end,
    Strong = function(strong)
      if not pandoc.utils.stringify(strong):find("^✗") then return nil end
      if FORMAT == "typst" then
        return { pandoc.RawInline("typst", "#failed["), strong, pandoc.RawInline("typst", "];") }
      end
      return pandoc.Span(strong, { class = "failed", ["custom-style"] = FORMAT == "docx" and "Failed" or nil })
    end,
    -- Word would set a tight list in the small type of the tables.
    OrderedList = function(list)
      if FORMAT == "docx" then return list:walk { Plain = function(item) return pandoc.Para(item.content) end } end
    end,
    Figure = function(figure)
      figures = figures + 1
      figure.caption = number_caption(figure.caption, words.figure, figures, russian)
      return figure
    end,
    Table = function(tbl)
      if #tbl.caption.long > 0 then
        tables = tables + 1
        tbl.caption = number_caption(tbl.caption, words.table, tables, russian)
      end
      if FORMAT:match("html") then return pandoc.Div(tbl, { class = "table" }) end
      return set_widths(tbl)
    end,
    Div = function(div)
      local style = div.classes[1]
      if style == "title-block" and not FORMAT:match("html") then
        div.content[1].colspecs = { { "AlignLeft", 0.15 }, { "AlignLeft", 0.5 }, { "AlignLeft", 0.13 }, { "AlignLeft", 0.22 } }
      end
      if style == "figures" and not FORMAT:match("html") then
        local specs = div.content[1].colspecs
        div.content[1].colspecs = specs:map(function() return { "AlignLeft", 1 / #specs } end)
      end
      if style == "formula" and div.content[1].t ~= "Para" then style = "equation" end
      if FORMAT == "typst" and style == "formula" then
        local words = div.content[1].content
        words:insert(1, pandoc.RawInline("typst", "#formula-box" .. (div.attributes.sticky or "") .. "["))
        words:insert(pandoc.RawInline("typst", "]["))
        div.content[1] = pandoc.Plain(words)
        return div.content .. { typst("]") }
      end
      if FORMAT == "typst" and (DOCX_STYLES[style] or style == "title-block" or style == "figures" or style == "citation") then
        div.content:insert(1, typst("#" .. style .. "-box" .. (style == "equation" and div.attributes.sticky or "") .. "["))
        div.content:insert(typst("]"))
        return div.content
      end
      if DOCX_STYLES[style] == "Equation" then div = div:walk { Para = rebreak } end
      if FORMAT == "docx" and DOCX_STYLES[style] then
        div.attributes["custom-style"] = DOCX_STYLES[style]
        -- Word would draw a separate frame round an indented list.
        return div:walk { BulletList = function(list)
          return list.content:map(function(item) return pandoc.Para({ pandoc.Str("• ") } .. item[1].content) end)
        end }
      end
      return div
    end,
  }
  doc = doc:walk { Link = function(link) return checked_link(link, anchors) end }
  return FORMAT == "typst" and doc:walk { Str = literal } or doc
end

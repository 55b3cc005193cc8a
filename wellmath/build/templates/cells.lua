-- Puts the notebook's own cells in the places marked for them, and shows as its source any TeX that cannot be typeset.

local function load(name)
  local file <close> = assert(io.open(name, "rb"))
  return pandoc.json.decode(file:read("a"), false)
end

local given = load("cells.json")
-- When checking: each formula that was tried, with its Typst code if pandoc can convert it.
local tried = pandoc.List()

local function converts(math, source)
  if not given.checking then return true end
  local doc = pandoc.Pandoc { pandoc.Plain { math } }
  local converted = pandoc.write(doc, "html", { html_math_method = "mathml" }):find("<math") ~= nil
  local fine = converted and not given.refused[source]
  tried:insert { source = source, typst = fine and pandoc.write(doc, "typst") }
  return fine
end

local function own_math(math)
  local fence = math.mathtype == "DisplayMath" and "$$" or "$"
  local source = fence .. math.text .. fence
  local untagged = pandoc.Math(math.mathtype, (math.text:gsub("\\tag{[^{}]*}%s*$", "")))
  if not converts(untagged, source) then return pandoc.Code((source:gsub("%s+", " "))) end
end

local function formula_of(inline)
  return inline.t == "Span" and given.formulas[tonumber(inline.attributes.formula)] or nil
end

-- At the margin, the number is left as a tag for report.lua.
local function typeset(formula, at_margin)
  local math = pandoc.Math(formula.display and "DisplayMath" or "InlineMath", formula.tex)
  if not converts(math, formula.source) then return pandoc.Code((formula.source:gsub("%s+", " "))) end
  local number = formula.number:match("^%((.*)%)$")
  if at_margin and number then
    math.text = math.text .. " \\tag{" .. number .. "}"
  elseif formula.number ~= "" then
    math.text = math.text .. " \\qquad \\text{" .. formula.number .. "}"
  end
  return math
end

-- A displayed formula gets a paragraph to itself.
local function split(paragraph, at_margin)
  local blocks, words = pandoc.Blocks {}, pandoc.Inlines {}
  local function flush()
    local function blank(inline) return inline and (inline.t == "Space" or inline.t == "SoftBreak" or inline.t == "LineBreak") end
    while blank(words[1]) do words:remove(1) end
    while blank(words[#words]) do words:remove() end
    if #words > 0 then blocks:insert(pandoc.Para(words)) end
    words = pandoc.Inlines {}
  end
  for _, inline in ipairs(paragraph.content) do
    local formula = formula_of(inline)
    if formula and formula.display then
      flush()
      blocks:insert(pandoc.Para { typeset(formula, at_margin) })
    else
      words:insert(inline)
    end
  end
  flush()
  return blocks
end

local function paragraphs(blocks)
  return blocks:map(function(block) return block.t == "Plain" and pandoc.Para(block.content) or block end)
end

local function fragment(div)
  if div.classes[1] == "gap" then return {} end
  local html = given.fragments[tonumber((div.classes[1] or ""):match("^fragment%-(%d+)$"))]
  if not html then return nil end
  local read = pandoc.read(html, "html-auto_identifiers").blocks
  -- A walk takes longer than the reading, and a notebook may have thousands of fragments.
  if html:find("<div", 1, true) then read = read:walk { Div = function(inner) return paragraphs(inner.content) end } end
  local blocks = pandoc.Blocks {}
  for _, block in ipairs(paragraphs(read)) do
    blocks:extend(block.t == "Para" and split(block, true) or pandoc.Blocks { block }:walk { Para = split })
  end
  if FORMAT == "docx" and html:find("<li", 1, true) then -- Word would set a tight list in the small type of the tables
    blocks = blocks:walk { BulletList = function(list) return pandoc.BulletList(list.content:map(paragraphs)) end }
  end
  if not html:find("data-formula", 1, true) then return blocks end
  return blocks:walk { Span = function(span)
    local formula = formula_of(span)
    return formula and typeset(formula, false)
  end }
end

-- Only HTML has the code, and report.lua folds it.
local function listing(div)
  local html = given.listings[tonumber((div.classes[1] or ""):match("^listing%-(%d+)$"))]
  if not html then return nil end
  return FORMAT:match("html") and pandoc.Div(pandoc.RawBlock("html", html), { class = "listing" }) or {}
end

function Pandoc(doc)
  doc.blocks = doc.blocks:walk { Math = own_math }:walk { Div = fragment }
  if #given.listings > 0 then doc.blocks = doc.blocks:walk { Div = listing } end
  local file <close> = assert(io.open("tried.json", "wb"))
  file:write(pandoc.json.encode(tried))
  return doc
end

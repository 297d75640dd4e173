-- Quarto runs this after rendering, to mend what it and Pandoc leave undone.
-- In Persian files, captions and cross-references get Persian digits. In Persian Word files, tables run right to
-- left, and English words and references left to right. In all Word files, links lead to the other Word files.

local CAPTION_WORDS = { "نمودار", "جدول" } -- as in _language-fa.yml
local SPACES = { "\u{a0}", "&nbsp;" }

local function persian(digit)
  return utf8.char(0x6F0 + tonumber(digit))
end

local function with_persian_digits(text)
  for _, word in ipairs(CAPTION_WORDS) do
    for _, space in ipairs(SPACES) do
      text = text:gsub("(" .. word .. space .. ")([0-9]+)", function(before, number)
        return before .. number:gsub("[0-9]", persian)
      end)
    end
  end
  return text
end

local function with_mirrored_tables(xml)
  xml = xml:gsub("<w:bidiVisual%s*/>", "")
  -- Figures line up on the right of the page, which in a Persian paragraph Word calls left.
  xml = xml:gsub('<w:jc w:val="right"', '<w:jc w:val="left"')
  -- Word wants it straight after the table's style, where there is one.
  return (xml:gsub("<w:tblPr>(.-)</w:tblPr>", function(properties)
    local style = properties:match("^%s*<w:tblStyle[^>]*/>") or ""
    return "<w:tblPr>" .. style .. "<w:bidiVisual/>" .. properties:sub(#style + 1) .. "</w:tblPr>"
  end))
end

local PERSIAN_LETTER = "[\216-\219]" -- its first byte in UTF-8
local RTL_RUN = "<w:rtl%s*/>"

-- Returns the text in pieces, each with whether it is Latin: from a Latin letter to the last before a Persian one.
local function by_script(text)
  local pieces, done = {}, 0
  local blanked = text:gsub("&#?%w+;", function(entity) return (" "):rep(#entity) end)
  while true do
    local first = blanked:find("[A-Za-z]", done + 1)
    if not first then break end
    local stretch = blanked:sub(first, (text:find(PERSIAN_LETTER, first) or 0) - 1)
    local latin = text:sub(first, first + #stretch:match("^.*[A-Za-z0-9]") - 1)
    if latin:match("%([^)]*$") and stretch:sub(#latin + 1, #latin + 1) == ")" then latin = latin .. ")" end
    table.insert(pieces, { text = text:sub(done + 1, first - 1) })
    table.insert(pieces, { text = latin, latin = true })
    done = first + #latin - 1
  end
  table.insert(pieces, { text = text:sub(done + 1) })
  return pieces
end

-- Word orders text by its runs' marks, and Pandoc marks every run of a Persian page as right to left.
local function with_latin_runs(paragraph)
  local function split(run)
    local properties, text = run:match("^<w:r>%s*(<w:rPr>.-</w:rPr>)%s*<w:t[^>]*>([^<]*)</w:t>%s*</w:r>$")
    if not text then return run end
    local runs = ""
    for _, piece in ipairs(by_script(text)) do
      if piece.text ~= "" then
        local own = piece.latin and properties:gsub(RTL_RUN, "") or properties
        runs = runs .. "<w:r>" .. own .. '<w:t xml:space="preserve">' .. piece.text .. "</w:t></w:r>"
      end
    end
    return runs
  end
  paragraph = paragraph:gsub("<w:r>.-</w:r>", split)
  -- Spaces and signs between two Latin runs, as after a bold word, go with them.
  local result, done = "", 0
  for first, run, after in paragraph:gmatch("()(<w:r>.-</w:r>)()") do
    if run:find("</w:t>") and not run:find(RTL_RUN) then
      local between = paragraph:sub(done + 1, first - 1)
      if done > 0 and not between:find(PERSIAN_LETTER) then between = between:gsub(RTL_RUN, "") end
      result, done = result .. between .. run, after - 1
    end
  end
  return result .. paragraph:sub(done + 1)
end

local function with_own_direction(paragraph)
  local first_letter = paragraph:gsub("<[^>]*>", ""):match("[A-Za-z\216-\219]") or ""
  if paragraph:find('<w:pStyle w:val="Bibliography"') and first_letter:find("[A-Za-z]") then
    return (paragraph:gsub("<w:bidi%s*/>", ""):gsub(RTL_RUN, ""))
  end
  -- Pandoc gives the title and its like no direction.
  return with_latin_runs((paragraph:gsub("(<w:pStyle[^>]*/>)%s*</w:pPr>", "%1<w:bidi/></w:pPr>")))
end

-- Not local, so that it can be tried without a Word file.
function mended_word_part(name, xml, is_persian)
  if name == "word/_rels/document.xml.rels" then
    return (xml:gsub('(Target="[^":]*)%.qmd"', '%1.docx"'))
  elseif name == "word/document.xml" and is_persian then
    return (with_mirrored_tables(with_persian_digits(xml)):gsub("<w:p>.-</w:p>", with_own_direction))
  end
  return xml
end

local function mended_word_file(content, is_persian)
  local entries = {}
  for _, entry in ipairs(pandoc.zip.Archive(content).entries) do
    table.insert(entries, pandoc.zip.Entry(entry.path, mended_word_part(entry.path, entry:contents(), is_persian)))
  end
  return pandoc.zip.Archive(entries):bytestring()
end

local function mended_page(content, is_persian)
  return is_persian and with_persian_digits(content) or content
end

local function mend(path, change)
  local file = assert(io.open(path, "rb"))
  local content = file:read("a")
  file:close()
  content = change(content, path:find("[/\\]fa[/\\][^/\\]+$") ~= nil)
  file = assert(io.open(path, "wb"))
  file:write(content)
  file:close()
end

local CHANGES = { html = mended_page, docx = mended_word_file }

for path in (os.getenv("QUARTO_PROJECT_OUTPUT_FILES") or ""):gmatch("[^\r\n]+") do
  local change = CHANGES[path:match("%.(%a+)$")]
  if change then
    local done, problem = pcall(mend, path, change)
    if not done then
      io.stderr:write(path .. " is left as Quarto wrote it: " .. tostring(problem) .. "\n")
    end
  end
end

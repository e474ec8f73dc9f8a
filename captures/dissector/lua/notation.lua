-- This part prints messages as panelcheck does. Control codes in a device's text are escaped.
local B, R, tables = parts.bytes, parts.rows, parts.tables
local M = {}

local escapes = { ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t", ['"'] = '\\"', ["\\"] = "\\\\" }

function M.escape(character)
    return escapes[character] or string.format("\\x%02X", character:byte())
end

function M.quote(text)
    return '"' .. text:gsub('[\0-\31"\\\127-\255]', M.escape) .. '"'
end

function M.number(field, value)
    return string.format(field.hex and "0x%0" .. 2 * field.width .. "X" or "%d", value)
end

-- A list is cut off after `most` items, and text after four times as many.
function M.items(message, place, most)
    local is_text = place.field.text or place.count == 0
    local count, items = math.min(place.count, is_text and 4 * most or most), {}
    for i = 1, is_text and 0 or count do
        items[i] = M.number(place.field, select(2, R.item(message, place, i - 1)))
    end
    local text = is_text and M.quote(B.slice(message.bytes, place.at, count))
    return (text or table.concat(items, ",")) .. (count < place.count and "..." or "")
end

-- Without `most` it prints every list item, except in a message longer than a frame, whose list it
-- leaves out.
function M.message(protocol, message, most)
    if message.is_empty_read then
        return "empty read"
    elseif message.damage then
        return "error: " .. tables.damage[message.damage]
    end
    local words = { message.row.name }
    if protocol.outline.kind == "rtu" then
        words[2] = string.format("id=0x%02X", message.bytes:byte())
    end
    for _, place in ipairs(R.places(message)) do
        local field = place.field
        local is_long = not most and field == message.row.tail and message.length > tables.window
        if field.kind ~= "fixed" and not is_long then
            table.insert(words, field.name .. "=" .. M.items(message, place, most or tables.window))
        end
    end
    return table.concat(words, " ")
end

return M

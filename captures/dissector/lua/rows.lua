-- This part matches bytes against the rows of a command table.
local B, tables = parts.bytes, parts.tables
local M = {}

local function link(protocol)
    local rows = protocol.commands
    protocol.by_opcode = { host = {}, panel = {} }
    for _, row in ipairs(rows) do
        local last = row.fields[#row.fields]
        row.tail = last and (last.kind == "list" or last.kind == "string") and last or nil
        row.reply = rows[row.reply]
        for i, index in ipairs(row.refusals) do
            row.refusals[i] = rows[index]
        end
        if row.opcode then
            local index = protocol.by_opcode[row.sender]
            index[row.opcode] = index[row.opcode] or {}
            table.insert(index[row.opcode], row)
        end
    end
end

for _, protocol in ipairs(tables.protocols) do
    link(protocol)
end

function M.first(protocol, sender, opcode)
    local rows = protocol.by_opcode[sender][opcode]
    return rows and rows[1]
end

-- A value's width, and whether its low byte comes first.
function M.form(field, mode)
    local is_narrow = field.widens and not B.has(mode, tables.mode_wide)
    return is_narrow and 1 or field.width,
        field.low_first or (field.swaps and B.has(mode, tables.mode_swapped))
end

-- The length of a body without its list or string.
function M.head_length(row, mode)
    local length = row.opcode and 1 or 0
    for _, field in ipairs(row.fields) do
        length = length + (field ~= row.tail and M.form(field, mode) or 0)
    end
    return length
end

-- Reads the head, which is the body without its list or string. Returns its values, and the numbers
-- of items and bytes that it announces, if any.
function M.head(row, body, mode)
    local head, at = { values = {}, has_keys = true }, row.opcode and 1 or 0
    for i, field in ipairs(row.fields) do
        if field ~= row.tail then
            local width, is_low_first = M.form(field, mode)
            local value = B.load(body, at, width, is_low_first)
            if field.kind == "count" or field.kind == "factor" then
                head.items = (head.items or 1) * value
            elseif field.kind == "size" then
                head.size = value
            elseif field.kind == "fixed" and value ~= field.least then
                head.has_keys = false
            end
            head.values[i], at = value, at + width
        end
    end
    return head
end

function M.fits(row, body, mode)
    local tail, start = row.tail, M.head_length(row, mode)
    local length = #body - start
    if length < 0 then
        return false
    end
    local head = M.head(row, body, mode)
    if not head.has_keys or not tail then
        return head.has_keys and length == 0
    elseif (head.size or length) ~= length then
        return false
    elseif tail.kind == "string" then
        return B.find(body, "\0", start) == #body - 1
    end
    local items = math.floor(length / tail.width)
    return length % tail.width == 0 and (head.items or items) == items
        and (items > 0 or tail.may_be_empty == true) and items % (tail.group or 1) == 0
        and items <= (tail.most_items or items)
end

-- Makes a damaged message with no body, such as noise.
function M.set_aside(damage, length)
    return { damage = damage, length = length }
end

-- Makes a message, and finds its row by its opcode. `fits` says that the body fits the row, even if
-- the frame around it turns out to be damaged.
function M.classify(scan, bytes, length, body_at, body_length)
    local message = { length = length, body_at = body_at, body_length = body_length }
    local body = B.slice(bytes, body_at, body_length)
    local rows = scan.protocol.by_opcode[scan.sender][body:byte() or -1]
    for _, row in ipairs(rows or {}) do
        if M.fits(row, body, scan.wire.mode) then
            message.row, message.fits = row, true
            return message
        end
    end
    message.row = rows and rows[1]
    message.damage = (rows or body == "") and "bad_shape" or "unknown_command"
    return message
end

-- Where each field of a message that fits lies: a list of {field, at, width, count, is_low_first}.
function M.places(message)
    local row, places = message.row, {}
    local at = message.body_at + (row.opcode and 1 or 0)
    for i, field in ipairs(row.fields) do
        local width, is_low_first = M.form(field, message.mode)
        local count = 1
        if field == row.tail then
            count = math.floor((message.body_at + message.body_length - at) / width)
                - (field.kind == "string" and 1 or 0)
        end
        places[i] =
            { field = field, at = at, width = width, count = count, is_low_first = is_low_first }
        at = at + width
    end
    return places
end

-- Returns an item unsigned, and with its sign. A field that the mode narrows is never negative.
function M.item(message, place, index)
    local value =
        B.load(message.bytes, place.at + index * place.width, place.width, place.is_low_first)
    local span = math.floor(256 ^ place.field.width)
    return value, place.field.signed and 2 * value >= span and value - span or value
end

return M

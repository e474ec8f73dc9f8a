-- Shows a message in the packet details.
local B, R, N, tables = parts.bytes, parts.rows, parts.notation, parts.tables
local F, named, experts = parts.fields.fixed, parts.fields.named, parts.fields.experts
local M = {}

local MOST_ITEMS = 256 -- a bitmap would have more than Wireshark allows in a tree
local encodings = { GBK = ENC_GB18030 }

-- In the protocol's character set, with control codes escaped.
local function readable(protocol, range, bytes)
    local encoding = encodings[protocol.charset]
    if not encoding then
        return (bytes:gsub("[\0-\31\127-\255]", N.escape))
    end
    local text = bytes:gsub("()([^\0-\31\127]+)", function(at, run)
        return range:range(at - 1, #run):string(encoding)
    end)
    text = text:gsub("\194([\128-\159])", N.escape)
    return (text:gsub("[\0-\31\127]", N.escape))
end

local function add_number(tree, range, message, place, index, label)
    local field = place.field
    local value, number = R.item(message, place, index)
    local item = tree:add(named[field.name], range(place.at + index * place.width, place.width), number)
    item:set_text(label .. ": " .. N.number(field, number))
    if value < field.least or value > field.most then
        item:add_proto_expert_info(experts.out_of_range, string.format("%s is outside %s..%s",
            label, N.number(field, field.least), N.number(field, field.most)))
    end
end

local function add_field(tree, range, protocol, message, place)
    local field, length = place.field, place.count * place.width
    if field.text then
        local text = ""
        if length > 0 then
            text = readable(protocol, range(place.at, length), B.slice(message.bytes, place.at, length))
        end
        tree:add(F.text, length > 0 and range(place.at, length) or range(0, 0), text)
            :set_text(field.name .. ': "' .. text .. '"')
    elseif field ~= message.row.tail then
        add_number(tree, range, message, place, 0, field.name)
    elseif length > 0 then
        local list = tree:add(F.data, range(place.at, length))
        list:set_text(string.format("%s (%d): %s", field.name, place.count, N.items(message, place, 8)))
        for i = 0, math.min(place.count, MOST_ITEMS) - 1 do
            add_number(list, range, message, place, i, string.format("%s[%d]", field.name, i))
        end
    end
end

local function add_body(tree, range, protocol, message)
    local row, at, length = message.row, message.body_at, message.body_length
    if length > 0 and (not row or row.opcode) then
        tree:add(F.opcode, range(at, 1))
        at, length = at + 1, length - 1
    end
    if row then
        tree:add(F.command, range(message.body_at, 1), row.name):append_text(" (" .. row.summary .. ")")
        tree:add(F.section, row.section):set_generated()
        tree:add(F.evidence, row.evidence):set_generated()
    end
    if message.fits then
        for _, place in ipairs(R.places(message)) do
            add_field(tree, range, protocol, message, place)
        end
    elseif length > 0 then
        tree:add(F.data, range(at, length))
    end
end

local function add_framing(tree, range, message, is_before)
    for _, part in ipairs(message.framing or {}) do
        if (part[2] < message.body_at) == is_before then
            tree:add(F[part[1]], range(part[2], part[3]))
        end
    end
end

-- Returns what to add to the expert info.
local function add_crc(tree, range, message)
    local at = message.length - 2
    local item = tree:add_le(F.crc, range(at, 2))
    local right = B.crc(message.bytes, message.crc_from, at - message.crc_from)
    if right == B.load(message.bytes, at, 2, true) then
        item:append_text(" [correct]")
        return ""
    end
    item:append_text(string.format(" [should be 0x%04x]", right))
    return string.format(", should be 0x%04x", right)
end

-- `data` is the packet's payload, in which the message lies if it has an offset.
function M.add(parent, data, protocol, message, number)
    local whole = message.offset and data:range(message.offset, message.length)
        or ByteArray.new(message.bytes, true):tvb("Reassembled message"):range()
    local function range(at, length)
        return whole:range(at, length)
    end
    local tree = parent:add(F.message, whole, N.message(protocol, message))
    tree:add(F.sender, message.sender):set_generated()
    for _, name in ipairs({ "starts_in", "request_in" }) do
        if message[name] and message[name] ~= number then
            tree:add(F[name], message[name]):set_generated()
        end
    end
    if message.body_at then
        add_framing(tree, range, message, true)
        add_body(tree, range, protocol, message)
        add_framing(tree, range, message, false)
    else
        tree:add(F.data, whole)
    end
    local advice = message.crc_from and add_crc(tree, range, message) or ""
    if message.damage then
        tree:add_proto_expert_info(experts[message.damage], tables.damage[message.damage] .. advice)
    end
end

return M

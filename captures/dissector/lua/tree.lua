-- This part shows a message in the packet details.
local B, R, N, tables = parts.bytes, parts.rows, parts.notation, parts.tables
local F, named, experts = parts.fields.fixed, parts.fields.named, parts.fields.experts
local M = {}

local MOST_ITEMS = 256 -- a bitmap would have more than Wireshark allows in a tree
local charsets = { GBK = { encoding = ENC_GB18030, pair = "[\129-\254][\64-\126\128-\254]" } }
local UNPRINTABLE = "[\0-\31\127-\255]"

-- Text is converted only if all of it is printable in its character set; else bytes are escaped.
local function add_text(tree, range, protocol, name, bytes)
    local charset = charsets[protocol.charset]
    if charset and charset.encoding and bytes:find(UNPRINTABLE)
        and not bytes:gsub(charset.pair, ""):find(UNPRINTABLE) then
        -- Not TvbRange:string, whose result has the length of its input in Wireshark 4.0.
        tree:add_packet_field(F.text, range, charset.encoding)
    else
        local text = bytes:gsub(UNPRINTABLE, N.escape)
        tree:add(F.text, range, text):set_text(name .. ": " .. text)
    end
end

local function add_number(tree, range, message, place, index, label)
    local field = place.field
    local value, number = R.item(message, place, index)
    local at = place.at + index * place.width
    local item = tree:add(named[field.name], range(at, place.width), number)
    item:set_text(label .. ": " .. N.number(field, number))
    if value < field.least or value > field.most then
        item:add_proto_expert_info(experts.out_of_range, string.format("%s is outside %s..%s",
            label, N.number(field, field.least), N.number(field, field.most)))
    end
end

local function add_field(tree, range, protocol, message, place)
    local field, length = place.field, place.count * place.width
    if field.text then
        add_text(tree, range(length > 0 and place.at or 0, length), protocol, field.name,
                 B.slice(message.bytes, place.at, length))
    elseif field ~= message.row.tail then
        add_number(tree, range, message, place, 0, field.name)
    elseif length > 0 then
        local list = tree:add(F.data, range(place.at, length))
        list:set_text(field.name .. ": " .. N.items(message, place, 8))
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
        tree:add(F.command, range(message.body_at, 1), row.name)
            :append_text(" (" .. row.summary .. ")")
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

-- This part registers what a display filter can name: the fields and the expert infos.
local tables = parts.tables
local M = { fixed = {}, named = {}, experts = {} }

local function add(kind, name, ...)
    M.fixed[name] = ProtoField[kind]("panelcheck." .. name, ...)
end

add("string", "message", "Message")
add("string", "sender", "Sender")
add("string", "command", "Command")
add("string", "section", "Manual section")
add("string", "evidence", "Evidence")
add("uint8", "opcode", "Opcode", base.HEX)
add("bytes", "header", "Header")
add("uint8", "byte_count", "Byte count", base.DEC)
add("uint8", "id", "Slave id", base.HEX)
add("uint16", "crc", "CRC", base.HEX)
add("bytes", "tail", "Tail")
add("string", "text", "Text")
add("bytes", "data", "Data")
add("bytes", "fragment", "Part of a message")
add("framenum", "starts_in", "Starts in")
add("framenum", "finished_in", "Finished in")
add("framenum", "request_in", "Request in")

-- A name has one type in all commands, so that one filter finds it in each.
local uses = {}
for _, protocol in ipairs(tables.protocols) do
    for _, row in ipairs(protocol.commands) do
        for _, field in ipairs(row.fields) do
            if not field.text then
                local use = uses[field.name] or { hex = true }
                use.hex, use.signed = use.hex and field.hex, use.signed or field.signed
                uses[field.name] = use
            end
        end
    end
end
for name, use in pairs(uses) do
    M.named[name] = ProtoField[use.signed and "int32" or "uint32"](
        "panelcheck.field." .. name, name, use.hex and not use.signed and base.HEX or base.DEC)
end

local function add_expert(name, text, group, severity)
    M.experts[name] =
        ProtoExpert.new("panelcheck." .. name, text, expert.group[group], expert.severity[severity])
end

for name, text in pairs(tables.damage) do
    add_expert(name, text, name == "bad_crc" and "CHECKSUM" or "MALFORMED", "ERROR")
end
add_expert("out_of_range", "value out of range", "PROTOCOL", "WARN")
add_expert("not_captured", "the end of this packet was not captured", "UNDECODED", "WARN")
add_expert("bad_preference", "malformed preference", "UNDECODED", "ERROR")

-- Sorted, because the order of a table's keys differs from run to run.
local function values_of(...)
    local values = {}
    for _, group in ipairs({ ... }) do
        local names = {}
        for name in pairs(group) do
            table.insert(names, name)
        end
        table.sort(names)
        for _, name in ipairs(names) do
            table.insert(values, group[name])
        end
    end
    return values
end

function M.register(proto)
    proto.fields = values_of(M.fixed, M.named)
    proto.experts = values_of(M.experts)
end

return M

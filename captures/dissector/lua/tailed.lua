-- This splitter is for frames made of a header byte, a body and a tail, with no length field.
local B, R, tables = parts.bytes, parts.rows, parts.tables

local function bare(row)
    return { row = row, fits = true, length = 2, body_at = 1, body_length = 1,
             framing = { { "header", 0, 1 } } }
end

local function frame(scan, bytes, tail_at)
    local outline = scan.protocol.outline
    local message = R.classify(scan, bytes, tail_at + #outline.tail, 1, tail_at - 1)
    message.framing = { { "header", 0, 1 }, { "tail", tail_at, #outline.tail } }
    if message.length > outline.longest then
        message.damage = "too_long"
    elseif message.damage == "unknown_command" and scan.sender == "panel" then
        message.row, message.fits, message.damage = scan.protocol.commands[outline.other], true, nil
    end
    return message
end

-- Where the tail belongs if the command's fields alone fix its length, else 0.
local function fixed_end(scan, opcode)
    local row = R.first(scan.protocol, scan.sender, opcode)
    local counts = scan.sender == "panel"
        or B.has(scan.wire.mode, scan.protocol.outline.tail_is_data_mode)
    return counts and row and not row.tail and 1 + R.head_length(row, scan.wire.mode) or 0
end

-- A frame that lost its tail runs on into the next, and is cut where that one starts.
local function restart_inside(scan, bytes, tail_at)
    local header = scan.protocol.outline.header
    local at = B.find(bytes, header, 1)
    while at < tail_at do
        if R.classify(scan, bytes, 0, at + 1, tail_at - at - 1).fits then
            return R.set_aside("cut_short", at)
        end
        at = B.find(bytes, header, at + 1)
    end
end

local function cut_at_tail(scan, bytes)
    local tail = scan.protocol.outline.tail
    local tail_at = B.find(bytes, tail, 1)
    if tail_at == #bytes then
        return #bytes == tables.window and R.set_aside("too_long", #bytes)
            or scan.is_last and R.set_aside("cut_short", #bytes) or nil
    end
    local message, proper_at = frame(scan, bytes, tail_at), fixed_end(scan, B.at(bytes, 1))
    if message.damage and tail_at < proper_at then
        if #bytes < proper_at + #tail and not scan.is_last then
            return nil
        elseif B.slice(bytes, proper_at, #tail) == tail then
            tail_at, message = proper_at, frame(scan, bytes, proper_at)
        end
    end
    return message.damage and restart_inside(scan, bytes, tail_at) or message
end

return function(scan, bytes)
    local outline, rows = scan.protocol.outline, scan.protocol.commands
    local header_at = B.find(bytes, outline.header, 0)
    if header_at > 0 then
        local is_over = header_at < #bytes or #bytes == tables.window or scan.is_last
        return is_over and R.set_aside("noise", header_at) or nil
    end
    if scan.sender == "panel" and #bytes >= 2 then
        local row = R.first(scan.protocol, "panel", B.at(bytes, 1))
        if row and row == rows[outline.bare] then
            return bare(row)
        elseif not row and not B.has(scan.wire.mode, outline.other_has_tail_mode) then
            return bare(rows[outline.other])
        end
    end
    return cut_at_tail(scan, bytes)
end

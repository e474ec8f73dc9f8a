-- This splitter is for frames made of a two-byte header, a byte count, a body and perhaps a CRC of
-- the body. Like every splitter, it returns the first message of `bytes`, or nil to ask for more.
local B, R, tables = parts.bytes, parts.rows, parts.tables
local COUNT_AT, BODY_AT = 2, 3

local function whole_frame(scan, bytes)
    local count = B.at(bytes, COUNT_AT)
    local crc = scan.wire.crc[scan.sender] and 2 or 0
    local message = R.classify(scan, bytes, BODY_AT + count, BODY_AT, math.max(count - crc, 0))
    message.framing = { { "header", 0, 2 }, { "byte_count", COUNT_AT, 1 } }
    message.crc_from = crc > 0 and count >= crc and BODY_AT or nil
    if crc > 0 and not B.ends_in_crc(bytes, BODY_AT, count) then
        message.damage = "bad_crc"
    end
    return message
end

return function(scan, bytes)
    local header = string.char(bit.rshift(scan.wire.header, 8), scan.wire.header % 256)
    local header_at = B.find(bytes, header, 0)
    if header_at > 0 then
        local is_over = header_at < #bytes or #bytes == tables.window or scan.is_last
        return is_over and R.set_aside("noise", math.min(header_at, tables.window - 2)) or nil
    end
    local is_whole = #bytes > COUNT_AT and #bytes >= BODY_AT + B.at(bytes, COUNT_AT)
    local message = is_whole and whole_frame(scan, bytes) or R.set_aside("cut_short", #bytes)
    if not message.damage then
        return message
    end
    -- After an unknown opcode, waiting for the rest would only delay a good frame.
    local is_doomed = #bytes > BODY_AT
        and not R.first(scan.protocol, scan.sender, B.at(bytes, BODY_AT))
    if not (is_whole or scan.is_last or is_doomed) then
        return nil
    end
    local inner_at = B.find(bytes, header, 1)
    if inner_at < message.length then
        return R.set_aside("cut_short", inner_at)
    end
    -- The next header may straddle the end of a damaged frame.
    local may_straddle = message.length == #bytes and bytes:byte(-1) == header:byte()
    return (scan.is_last or (is_whole and not may_straddle)) and message or nil
end

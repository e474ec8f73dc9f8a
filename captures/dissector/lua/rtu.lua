-- This splitter is for RTU frames, and does not use the gaps between them. It goes by the length
-- that the function code gives. Failing that, it splits at the first place where a CRC fits or a
-- valid frame starts.
local B, R, tables = parts.bytes, parts.rows, parts.tables
local FRAMING, SHORTEST, EXCEPTION_LENGTH, EXCEPTION_BIT = 3, 4, 5, 0x80

local function is_exception(protocol, sender, code)
    return sender ~= protocol.asker and code >= EXCEPTION_BIT
end

-- Returns 0 for an unknown function, and more than the bytes available if it is too early to say.
local function frame_length(protocol, sender, bytes, at)
    local code = B.at(bytes, at + 1)
    if not code or is_exception(protocol, sender, code) then
        return EXCEPTION_LENGTH
    end
    local row = R.first(protocol, sender, code)
    if not row then
        return 0
    end
    -- A list always comes after its size.
    local head = R.head_length(row, 0)
    return FRAMING + head + (row.tail and B.at(bytes, at + head) or 0)
end

local function take(scan, bytes, length)
    local protocol = scan.protocol
    local message = R.classify(scan, bytes, length, 1, length - FRAMING)
    message.framing, message.crc_from = { { "id", 0, 1 } }, 0
    if is_exception(protocol, scan.sender, B.at(bytes, 1)) then
        message.row = protocol.commands[protocol.outline.other]
        message.fits = length == EXCEPTION_LENGTH
        message.damage = not message.fits and "bad_shape" or nil
    end
    if length > protocol.outline.longest then
        message.damage = "too_long"
    elseif not B.ends_in_crc(bytes, 0, length) then
        message.damage = "bad_crc"
    end
    return message
end

-- A slave looks out for its own id; a master talks to any.
local function may_start_frame(scan, id)
    return scan.protocol.asker == "panel" or id == bit.rshift(scan.wire.header, 8)
end

local function cut_damage(scan, bytes, whole, may_grow)
    local is_whole, is_own = whole > 0 and whole <= #bytes, may_start_frame(scan, bytes:byte())
    local limit = is_whole and whole or #bytes
    local fragment = whole > 0 and is_own and "cut_short" or "noise"
    -- On a shared bus this may be another slave's reply, whose data must not be searched.
    local foreign = is_own and 0 or frame_length(scan.protocol, "panel", bytes, 0)
    if foreign > #bytes and may_grow then
        return nil
    elseif B.ends_in_crc(bytes, 0, foreign) then
        return take(scan, bytes, foreign)
    end
    local crc = B.CRC_START
    for at = 1, limit do
        crc = B.crc_after(crc, B.at(bytes, at - 1))
        if at >= SHORTEST and crc == 0 then
            return take(scan, bytes, at)
        end
        local inner = at < limit and may_start_frame(scan, B.at(bytes, at))
            and frame_length(scan.protocol, scan.sender, bytes, at) or 0
        if at + inner > #bytes and may_grow then
            return nil
        elseif B.ends_in_crc(bytes, at, inner) then
            return R.set_aside(fragment, at)
        end
    end
    return is_whole and take(scan, bytes, whole)
        or not may_grow and R.set_aside(fragment, #bytes) or nil
end

return function(scan, bytes)
    local whole = frame_length(scan.protocol, scan.sender, bytes, 0)
    local may_grow = not scan.is_last and #bytes < tables.window
    if whole > #bytes and may_grow then
        return nil
    elseif B.ends_in_crc(bytes, 0, whole) then
        return take(scan, bytes, whole)
    end
    -- A packet of exactly a frame's length is taken as that frame, so that its wrong CRC is not
    -- reported on the next packet.
    local is_frame = scan.is_packet and whole == #bytes and may_start_frame(scan, bytes:byte())
    return cut_damage(scan, bytes, whole, may_grow and not is_frame)
end

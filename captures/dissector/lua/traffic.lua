-- This part joins each direction's packets and splits them into messages. Packets must come in
-- order.
local B, tables = parts.bytes, parts.tables
local PENDING_LIMIT = 1024
local M = {}

local function new_side()
    -- `chunks` holds the bytes that are in no message yet. They came in `packets`, from `first` on.
    return { chunks = {}, packets = {}, first = 1, held = 0, wanted = 0 }
end

function M.new(protocol, wire)
    -- Commands change the mode, so it needs its own copy of the link settings.
    local own = { header = wire.header, mode = wire.mode, crc = wire.crc,
                  empty_read = wire.empty_read }
    return { protocol = protocol, wire = own, start_mode = wire.mode, requests = {},
             host = new_side(), panel = new_side() }
end

local function follow_mode(traffic, message)
    local effects = message.row.effects
    local effect = effects and (effects[B.at(message.bytes, message.body_at + 1)] or effects.usual)
    if effect then
        traffic.wire.mode = bit.bor(effect.set, bit.band(traffic.wire.mode, effect.keep),
                                    bit.band(traffic.start_mode, effect.restore))
    end
end

local function answers(request, reply)
    for _, refusal in ipairs(request.row.refusals) do
        if refusal == reply.row then
            return true
        end
    end
    return request.row.reply == reply.row
end

-- Tracks which request is awaited. Without framing, only that tells where a reply ends.
local function pair(traffic, message)
    local requests = traffic.requests
    if message.row.reply and #requests <= PENDING_LIMIT then
        table.insert(requests, message)
    end
    for i = 1, message.sender == "panel" and #requests or 0 do
        if answers(requests[i], message) then
            message.request_in = requests[i].packet.number
            for _ = 1, i do
                table.remove(requests, 1)
            end
            return
        end
    end
end

-- A splitter sees only a window, so that a large packet is not copied for each message in it.
local function cut_one(traffic, sender, bytes, at, is_last, is_packet)
    local protocol, size = traffic.protocol, tables.window
    local scan = { protocol = protocol, wire = traffic.wire, sender = sender,
                   awaited = traffic.requests[1] }
    while true do
        local window, is_all = B.slice(bytes, at, size), at + size >= #bytes
        scan.is_last, scan.is_packet = is_last and is_all, is_packet and is_all and at == 0
        local message, wanted = parts[protocol.outline.kind](scan, window)
        if message then
            message.bytes, message.sender = window:sub(1, message.length), sender
            message.mode = traffic.wire.mode
        end
        if message or is_all then
            return message, wanted
        end
        size = 2 * size
    end
end

-- Notes, in each packet that holds bytes of this message, the packet in which the message ends.
local function release(side, message, packet)
    local left = message.length
    message.starts_in = side.packets[side.first].number
    while left > 0 do
        local source = side.packets[side.first]
        local taken = math.min(left, source.unused)
        source.unused, left = source.unused - taken, left - taken
        source.finished_in = source ~= packet and packet.number or nil
        side.first = side.first + (source.unused == 0 and 1 or 0)
    end
end

-- Returns what there is to show for a packet: its `messages`, and how many bytes were `left_over`.
function M.feed(traffic, sender, bytes, number)
    local side = traffic[sender]
    local packet = { number = number, sender = sender, messages = {}, unused = #bytes }
    table.insert(side.chunks, bytes)
    table.insert(side.packets, packet)
    side.held = side.held + #bytes
    local ends_string = side.wanted == math.huge and bytes:find("\0", 1, true)
    if side.held < side.wanted and not ends_string then
        packet.left_over = #bytes
        return packet
    end
    local held, at = table.concat(side.chunks), 0
    local earlier = #held - #bytes
    local is_last = traffic.protocol.outline.kind == "transactions" and sender == "host"
    side.wanted = 0
    while at < #held do
        local message, wanted = cut_one(traffic, sender, held, at, is_last, earlier == 0)
        if not message then
            side.wanted = wanted or 0
            break
        end
        message.packet, message.offset = packet, at >= earlier and at - earlier or nil
        release(side, message, packet)
        table.insert(packet.messages, message)
        if message.row and not message.damage then
            follow_mode(traffic, message)
            if traffic.protocol.outline.kind == "unframed" then
                pair(traffic, message)
            end
        end
        at = at + message.length
    end
    side.chunks, side.held = { held:sub(at + 1) }, #held - at
    packet.left_over = packet.unused
    return packet
end

-- Decodes the held bytes as if nothing follows. It changes no state, as a live capture may go on.
function M.leftovers(traffic)
    local messages = {}
    for _, sender in ipairs({ "host", "panel" }) do
        local side = traffic[sender]
        local held, at = table.concat(side.chunks), 0
        while at < #held do
            local message = cut_one(traffic, sender, held, at, true, false)
            message.starts_in = at == 0 and side.packets[side.first].number or nil
            table.insert(messages, message)
            at = at + message.length
        end
    end
    return messages
end

return M

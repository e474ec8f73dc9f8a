-- This part registers the protocol, and takes packets from the RTAC Serial and I2C dissectors.
local C, N = parts.capture, parts.notation
local F, experts = parts.fields.fixed, parts.fields.experts
local INFO_ITEMS, INFO_MESSAGES = 8, 16

local proto = Proto("panelcheck", "Display panel (panelcheck)")
parts.fields.register(proto)
parts.preferences.register(proto.prefs)

local serial_event, i2c_flags = Field.new("rtacser.eventtype"), Field.new("i2c.flags")
local serial_senders = { "host", "panel" }
local SERIAL_HEADER_LENGTH, SERIAL_EVENT_AT = 12, 8

local capture, last_number
local unattributed -- the payload of the frame in hand, if its sender is not known yet

function proto.init()
    capture, last_number, unattributed = nil, nil, nil
end

local function i2c_sender(flags)
    return flags % 2 == 1 and "panel" or "host"
end

local function describe(messages, packet)
    local texts = {}
    for i = 1, math.min(#messages, INFO_MESSAGES) do
        local message = messages[i]
        texts[i] = (message.sender == "host" and "> " or "< ")
            .. N.message(capture.protocol, message, INFO_ITEMS)
            .. (message.damage and message.row and " (" .. message.row.name .. ")" or "")
    end
    if #messages > INFO_MESSAGES then
        table.insert(texts, string.format("%d more", #messages - INFO_MESSAGES))
    elseif packet and packet.left_over > 0 then
        table.insert(texts, "[part of a message]")
    end
    return table.concat(texts, "; ")
end

local function show(tvb, pinfo, parent, data, packet, messages)
    local tree = parent:add(proto, data or tvb:range())
    tree:append_text(": " .. capture.protocol.title)
    for _, message in ipairs(messages) do
        parts.tree.add(tree, data, capture.protocol, message, pinfo.number)
    end
    if packet and packet.left_over > 0 then
        local at = data:len() - packet.left_over
        local item = tree:add(F.fragment, data:range(at, packet.left_over))
        if packet.finished_in then
            item:add(F.finished_in, packet.finished_in):set_generated()
        end
    end
    if tvb:len() < tvb:reported_len() then
        tree:add_proto_expert_info(experts.not_captured)
    end
    if packet then
        pinfo.cols.src = packet.sender
        pinfo.cols.dst = packet.sender == "host" and "panel" or "host"
    end
    pinfo.cols.protocol = capture.protocol.name
    pinfo.cols.info = describe(messages, packet)
end

-- Decodes the frame, unless that is done already. Returns false if this pass builds no tree,
-- because the fields that tell the sender are then missing.
local function take(tvb, pinfo)
    local event, flags, frame = serial_event(), i2c_flags(), capture.frames[pinfo.number]
    if not event and not flags then
        unattributed = not pinfo.visited and tvb:bytes():raw() or nil
        return false
    end
    local sender = flags and i2c_sender(flags.value) or serial_senders[event.value]
    if pinfo.visited and frame then
        if frame.sender == sender then
            return true
        end
        -- The first pass guessed the wrong sender, because the address byte lacked its read bit.
        -- Decoding again from here corrects that, if this pass visits the frames in order.
        C.rewind(capture, pinfo.number)
    end
    C.take(capture, pinfo.number, sender, tvb:bytes():raw())
    return true
end

function proto.dissector(tvb, pinfo, parent)
    capture = capture or C.new(proto.prefs, tvb:offset() < SERIAL_HEADER_LENGTH)
    last_number = pinfo.visited and last_number or pinfo.number
    if capture.problem then
        parent:add(proto, tvb:range())
            :add_proto_expert_info(experts.bad_preference, capture.problem)
        pinfo.cols.info = capture.problem
        return tvb:len()
    elseif tvb:len() == 0 or not take(tvb, pinfo) then
        return 0
    end
    local packet = capture.frames[pinfo.number].packet
    local messages = packet and packet.messages or {}
    if pinfo.visited and pinfo.number == last_number then
        local leftovers = parts.traffic.leftovers(capture.traffic)
        for i, message in ipairs(messages) do
            table.insert(leftovers, i, message)
        end
        messages = leftovers
    end
    if not packet and #messages == 0 then
        return 0
    end
    local start = capture.is_i2c and 1 or 0
    show(tvb, pinfo, parent, packet and tvb:range(start, tvb:len() - start), packet, messages)
    return tvb:len()
end

-- The first pass of `tshark -2` and of sharkd has no fields, and only a postdissector sees the
-- whole frame. Even it cannot see the I2C flags, so it goes by the address byte's read bit.
local sender_finder = Proto("panelcheck_sender", "Display panel (panelcheck), first pass")

function sender_finder.dissector(tvb, pinfo)
    if unattributed then
        local sender = capture.is_i2c and i2c_sender(unattributed:byte())
            or serial_senders[tvb:range(SERIAL_EVENT_AT, 1):uint()]
        C.take(capture, pinfo.number, sender, unattributed)
        unattributed = nil
    end
    return 0
end

register_postdissector(sender_finder)
DissectorTable.get("rtacser.data"):add_for_decode_as(proto)
DissectorTable.get("i2c.message"):add_for_decode_as(proto)

-- Registers the protocol, and takes packets from the RTAC Serial and I2C dissectors.
local N, P, T = parts.notation, parts.preferences, parts.traffic
local F, experts = parts.fields.fixed, parts.fields.experts
local INFO_ITEMS, INFO_MESSAGES = 8, 16

local proto = Proto("panelcheck", "Display panel (panelcheck)")
parts.fields.register(proto)
P.register(proto.prefs)

local serial_event, i2c_flags = Field.new("rtacser.eventtype"), Field.new("i2c.flags")
local serial_senders = { "host", "panel" }

-- `packets` keeps what each frame came to, since Wireshark comes back to frames in any order.
local traffic, packets, last_number

function proto.init()
    traffic, packets, last_number = nil, {}, nil
end

-- The sender, if it is a side's data, and the length of the address before that data.
local function read_link()
    local event, flags = serial_event(), i2c_flags()
    if flags then
        return flags.value % 2 == 1 and "panel" or "host", 1
    end
    return event and serial_senders[event.value], 0
end

local function describe(messages, packet)
    local texts = {}
    for i = 1, math.min(#messages, INFO_MESSAGES) do
        local message = messages[i]
        texts[i] = (message.sender == "host" and "> " or "< ")
            .. N.message(traffic.protocol, message, INFO_ITEMS)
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
    tree:append_text(": " .. traffic.protocol.title)
    for _, message in ipairs(messages) do
        parts.tree.add(tree, data, traffic.protocol, message, pinfo.number)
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
    pinfo.cols.protocol = traffic.protocol.name
    pinfo.cols.info = describe(messages, packet)
end

function proto.dissector(tvb, pinfo, parent)
    local number = pinfo.number
    last_number = pinfo.visited and last_number or number
    local sender, start = read_link()
    if sender and not traffic then
        local protocol = P.protocol(proto.prefs, start > 0)
        local wire, problem = P.wire(proto.prefs, protocol)
        if not wire then
            parent:add(proto, tvb:range()):add_proto_expert_info(experts.bad_preference, problem)
            pinfo.cols.info = problem
            return tvb:len()
        end
        traffic = T.new(protocol, wire)
    end
    local is_ours = sender and tvb:len() > start
        and (start == 0 or bit.rshift(tvb:range(0, 1):uint(), 1) == traffic.wire.address)
    local data = is_ours and tvb:range(start, tvb:len() - start) or nil
    -- The first pass of `tshark -2` may build no tree, and so hide the sender. The second pass,
    -- which is in order, then does its work.
    if not pinfo.visited or not packets[number] then
        packets[number] = data and T.feed(traffic, sender, data:bytes():raw(), number)
    end
    local packet = data and packets[number]
    local messages = packet and packet.messages or {}
    if traffic and pinfo.visited and number == last_number then
        local leftovers = T.leftovers(traffic)
        for i, message in ipairs(messages) do
            table.insert(leftovers, i, message)
        end
        messages = leftovers
    end
    if not packet and #messages == 0 then
        return 0
    end
    show(tvb, pinfo, parent, data, packet, messages)
    return tvb:len()
end

DissectorTable.get("rtacser.data"):add_for_decode_as(proto)
DissectorTable.get("i2c.message"):add_for_decode_as(proto)

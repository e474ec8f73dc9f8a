-- This splitter is for a stream with no framing. A request's length follows from its opcode, the
-- mode and its counts. A reply's length also depends on the request that it answers.
local B, R, tables = parts.bytes, parts.rows, parts.tables

local function starts(row, lead)
    if row.opcode then
        return row.opcode == lead
    end
    return lead >= row.fields[1].least and lead <= row.fields[1].most
end

local function row_at(scan, lead)
    local protocol = scan.protocol
    if scan.sender == "host" then
        return R.first(protocol, "host", lead)
    end
    if scan.awaited then
        if starts(scan.awaited.row.reply, lead) then
            return scan.awaited.row.reply
        end
        for _, refusal in ipairs(scan.awaited.row.refusals) do
            if starts(refusal, lead) then
                return refusal
            end
        end
    end
    local unasked = protocol.unasked[bit.band(scan.wire.mode, protocol.unasked_modes)]
    return protocol.commands[unasked[lead]]
end

-- Needs the whole head. Returns math.huge for a string whose end has not come.
local function whole_length(scan, row, bytes, head)
    local tail = row.tail
    if not tail then
        return head
    elseif tail.kind == "string" then
        local zero_at = B.find(bytes, "\0", head)
        return zero_at < #bytes and zero_at + 1 or math.huge
    end
    local items = tail.most_items or R.head(row, bytes, scan.wire.mode).items
    if not items then
        -- A reply that does not give its length is as long as its request's last field says.
        local request = scan.awaited
        items = request and R.head(request.row, request.bytes, request.mode)
            .values[#request.row.fields] or 0
    end
    return head + items * tail.width
end

-- When it asks for more of a long message, its second result is how long that will be.
return function(scan, bytes)
    local row = row_at(scan, bytes:byte())
    local message = { row = row, length = 1, body_at = 0, body_length = 1 }
    local key = row and row.fields[1]
    if not row then
        message.damage = "unknown_command"
        return message
    elseif key and key.kind == "fixed" and #bytes > 1 and B.at(bytes, 1) ~= key.least then
        -- Without its fixed key byte this is not a command, so what follows is not its arguments.
        message.damage = "bad_shape"
        return message
    end
    local head = R.head_length(row, scan.wire.mode)
    local length = #bytes < head and head or whole_length(scan, row, bytes, head)
    if length <= #bytes then
        message.fits = R.fits(row, bytes:sub(1, length), scan.wire.mode)
        message.damage = not message.fits and "bad_shape" or nil
    elseif scan.is_last then
        length, message.damage = #bytes, "cut_short"
    else
        return nil, #bytes >= tables.window and length or nil
    end
    message.length, message.body_length = length, length
    return message
end

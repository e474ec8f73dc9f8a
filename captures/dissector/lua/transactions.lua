-- This splitter is for I2C. A request ends with its write. A panel's message ends after a head of
-- fixed length, and any list that the head announces.
local B, R = parts.bytes, parts.rows

local function cut_noise(scan, bytes, most)
    local length = 1
    while length < math.min(#bytes, most)
        and not R.first(scan.protocol, "panel", B.at(bytes, length)) do
        length = length + 1
    end
    local is_over = length < #bytes or length == most or scan.is_last
    return is_over and R.set_aside("noise", length) or nil
end

local function list_length(scan, row, bytes)
    local gate, head = scan.protocol.outline.gate, R.head(row, bytes, scan.wire.mode)
    local has_list = head.values[gate] == row.fields[gate].least
        and head.items <= row.tail.most_items
    return has_list and head.items * row.tail.width or 0
end

return function(scan, bytes)
    if scan.sender == "host" then
        return R.classify(scan, bytes, #bytes, 0, #bytes)
    end
    local length = scan.protocol.outline.head_length
    local row = R.first(scan.protocol, "panel", bytes:byte())
    if not row and bytes:byte() == scan.wire.empty_read then
        -- A host that polls gets empty reads all the time, so they do not count as damage.
        local run = 1
        while B.at(bytes, run) == scan.wire.empty_read do
            run = run + 1
        end
        return { is_empty_read = true, length = run }
    elseif not row then
        return cut_noise(scan, bytes, length)
    end
    if row.tail and #bytes >= length then
        length = length + list_length(scan, row, bytes)
    end
    if #bytes < length then
        return scan.is_last and R.set_aside("cut_short", #bytes) or nil
    end
    return R.classify(scan, bytes, length, 0, length)
end

-- This part reads Lua strings as bytes. Offsets count from 0, as they do in Wireshark. Only the
-- `bit` library works in every Lua from 5.2 to 5.4. It is signed, so keep values to 16 bits.
local M = {}

function M.at(bytes, offset)
    return bytes:byte(offset + 1)
end

function M.slice(bytes, offset, length)
    return bytes:sub(offset + 1, offset + length)
end

-- The offset of the first `wanted` at or after `from`, or the length.
function M.find(bytes, wanted, from)
    return (bytes:find(wanted, from + 1, true) or #bytes + 1) - 1
end

function M.load(bytes, offset, width, is_low_first)
    local value = 0
    for i = 1, width do
        value = value * 256 + bytes:byte(offset + (is_low_first and width + 1 - i or i))
    end
    return value
end

function M.has(mode, mask)
    return bit.band(mode, mask) ~= 0
end

local crc_steps = {}
for byte = 0, 255 do
    local crc = byte
    for _ = 1, 8 do
        crc = bit.bxor(bit.rshift(crc, 1), crc % 2 * 0xA001)
    end
    crc_steps[byte] = crc
end

-- CRC-16/MODBUS, a byte at a time. It is 0 after a frame that ends in its CRC.
M.CRC_START = 0xFFFF
function M.crc_after(crc, byte)
    return bit.bxor(bit.rshift(crc, 8), crc_steps[bit.bxor(crc % 256, byte)])
end

function M.crc(bytes, offset, length)
    local crc = M.CRC_START
    for i = offset + 1, offset + length do
        crc = M.crc_after(crc, bytes:byte(i))
    end
    return crc
end

function M.ends_in_crc(bytes, offset, length)
    return length >= 2 and offset + length <= #bytes and M.crc(bytes, offset, length) == 0
end

return M

-- This part keeps the result of decoding each frame, since Wireshark revisits frames in any order.
local P, T = parts.preferences, parts.traffic
local M = {}

function M.new(prefs, is_i2c)
    local protocol = P.protocol(prefs, is_i2c)
    local wire, problem = P.wire(prefs, protocol)
    return { protocol = protocol, wire = wire, problem = problem, is_i2c = is_i2c, frames = {},
             traffic = wire and T.new(protocol, wire) }
end

-- Decodes a frame's payload, which on I2C starts with the address. `sender` may be nil.
function M.take(capture, number, sender, payload)
    local frame = { sender = sender, payload = payload }
    local data = capture.is_i2c and payload:sub(2) or payload
    if sender and data ~= ""
        and (not capture.is_i2c or bit.rshift(payload:byte(), 1) == capture.wire.address) then
        frame.packet = T.feed(capture.traffic, sender, data, number)
    end
    capture.frames[number] = frame
end

-- Forgets the frames from `number` on.
function M.rewind(capture, number)
    local frames = capture.frames
    capture.frames, capture.traffic = {}, T.new(capture.protocol, capture.wire)
    for earlier = 1, number - 1 do
        if frames[earlier] then
            M.take(capture, earlier, frames[earlier].sender, frames[earlier].payload)
        end
    end
end

return M

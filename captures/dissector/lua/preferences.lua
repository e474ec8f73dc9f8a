-- This part offers the protocol and its settings as preferences. From them it builds `wire`, which
-- holds the link settings: header, mode and CRC.
local tables = parts.tables
local M = {}

local function key_of(protocol, setting)
    return (protocol.name .. "_" .. setting.name):gsub("%W", "_")
end

local function choice_of(label, choices, initial, summary)
    local entries = {}
    for i, choice in ipairs(choices) do
        entries[i] = { i, choice.name, i }
    end
    return Pref.enum(label, initial, summary, entries, false)
end

function M.register(prefs)
    prefs.protocol = choice_of("Protocol", tables.protocols, tables.initial_protocol,
                               "What the panel speaks")
    for _, protocol in ipairs(tables.protocols) do
        for _, setting in ipairs(protocol.settings) do
            local label = protocol.name .. ": " .. setting.name
            prefs[key_of(protocol, setting)] = setting.choices
                and choice_of(label, setting.choices, setting.initial, setting.summary)
                or Pref.string(label, string.format("%0" .. setting.digits .. "X", setting.initial),
                               setting.summary)
        end
    end
end

-- Only a protocol for I2C can be on I2C, so such a capture needs no preference.
function M.protocol(prefs, is_i2c)
    local chosen = tables.protocols[prefs.protocol]
    for _, protocol in ipairs(tables.protocols) do
        if is_i2c and not chosen.is_i2c and protocol.is_i2c then
            chosen = protocol
        end
    end
    return chosen
end

local function parse_hex(setting, text)
    local digits = text:gsub("^0[xX]", "")
    local value = #digits == setting.digits and not digits:find("%X") and tonumber(digits, 16)
    return value and value >= setting.least and value <= setting.most and value or nil
end

-- Each choice of a setting lists the bits that it flips in the initial link settings. Returns nil
-- and the reason if a preference is malformed.
function M.wire(prefs, protocol)
    local usual = protocol.wire
    local wire = { header = usual.header, mode = usual.mode,
                   crc = { host = usual.host_crc, panel = usual.panel_crc } }
    for _, setting in ipairs(protocol.settings) do
        local key = key_of(protocol, setting)
        if setting.choices then
            local flips = setting.choices[prefs[key]].flips
            wire.header = bit.bxor(wire.header, flips.header)
            wire.mode = bit.bxor(wire.mode, flips.mode)
            wire.crc.host = wire.crc.host ~= flips.host_crc
            wire.crc.panel = wire.crc.panel ~= flips.panel_crc
        else
            local value = parse_hex(setting, prefs[key])
            if not value then
                return nil, "the preference panelcheck." .. key .. " takes " .. setting.domain
            elseif setting.header_unit then
                local flips = bit.bxor(value, setting.initial) * setting.header_unit
                wire.header = bit.bxor(wire.header, flips)
            else
                wire[setting.name] = value
            end
        end
    end
    return wire
end

return M

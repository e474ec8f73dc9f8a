/* This file reads CONFIG.txt, and knows which values its registers allow (5). */
#include "oracles/hmi/project/config_file.h"

#include "codecs/command.h"
#include "support/encoding.h"
#include "support/text.h"

#include <string.h>

enum { FILE_LIMIT_KIB = 64 };

static void cut_comment(char *line)
{
    /* The second is the semicolon of a Chinese keyboard. */
    static const char *const marks[] = {";", "\xEF\xBC\x9B"};
    for (size_t i = 0; i < PNL_COUNT(marks); i++) {
        char *mark = strstr(line, marks[i]);
        if (mark) {
            *mark = '\0';
        }
    }
}

static bool read_value(const char *text, uint8_t *value)
{
    const char *digits = strncmp(text, "0x", 2) == 0 ? text + 2 : text;
    size_t count = strspn(digits, "0123456789abcdef");
    if (count == 0 || count > 2 || digits[count] != '\0') {
        return false;
    }
    *value = (uint8_t)((count == 2 ? 16 * pnl_hex_digit(digits[0]) : 0) +
                       pnl_hex_digit(digits[count - 1]));
    return true;
}

static bool read_line(struct hmi_config_file *config, char *line, unsigned number,
                      struct pnl_error *error)
{
    cut_comment(line);
    pnl_lowercase(line);
    char *key = pnl_trim(strsep(&line, "="));
    int index = key[0] == 'r' ? pnl_hex_digit(key[1]) : -1;
    uint8_t value = 0;
    /* Real files also have commands for the download, such as STOP_DWIN_OS, which are skipped. */
    if (!line && (index < 0 || (key[2] >= 'a' && key[2] <= 'z'))) {
        return true;
    }
    if (!line || index < 0 || index >= HMI_CONFIG_FILE_LENGTH || key[2] != '\0') {
        return PNL_FAIL(error, "write a register from R0 to RE and its value, as in R1=07");
    }
    if (!read_value(pnl_trim(line), &value)) {
        return PNL_FAIL(error, "R%X takes two hex digits, not '%.40s'; a comment starts with ;",
                        index, pnl_trim(line));
    }
    if (config->lines[index] != 0 && config->values[index] != value) {
        return PNL_FAIL(error, "line %u has already set R%X to %02X", config->lines[index], index,
                        config->values[index]);
    }
    config->lines[index] = number;
    config->values[index] = value;
    return true;
}

bool pnl_hmi_read_config(struct hmi_config_file *config, struct pnl_error *error)
{
    const struct pnl_buffer *contents = &config->file->contents;
    struct pnl_buffer text = {0};
    bool ok = (contents->length <= FILE_LIMIT_KIB << 10 ||
               PNL_FAIL(error, ": past the limit of %d KiB", FILE_LIMIT_KIB)) &&
              pnl_decode_text_in("GBK", "", contents->data, contents->length, &text, error);
    char *rest = text.data;
    unsigned number = 0;
    for (char *line = NULL; ok && (line = pnl_next_line(&rest));) {
        ok = read_line(config, line, ++number, error);
        if (!ok) {
            pnl_error_prefix(error, ":%u: ", number);
        }
    }
    pnl_buffer_free(&text);
    return ok;
}

uint32_t pnl_hmi_config_value(const struct hmi_config_file *config, size_t index,
                              uint32_t otherwise)
{
    return config->lines[index] != 0 ? config->values[index] : otherwise & 0xFF;
}

const char *pnl_hmi_config_problem(size_t index, uint8_t value)
{
    switch (index) {
    case HMI_R1_BAUD:
        return value > HMI_CUSTOM_BAUD_CODE ? "baud rate codes end at 11" : NULL;
    case HMI_R2_MODE:
        return value & 0xC0 ? "bits 6 and 7 must be 0" : NULL;
    case HMI_R4_ROTATION:
        return value > 3 ? "rotations end at 03" : NULL;
    case HMI_R6_AWAKE_LEVEL:
    case HMI_R7_ASLEEP_LEVEL:
        return value > HMI_FULL_BACKLIGHT ? "brightness ends at 3F" : NULL;
    case HMI_RC_MODE:
        return (value & 0x83) != 0x02 ? "bits 0 and 7 must be 0, and bit 1 must be 1" : NULL;
    default:
        return NULL;
    }
}

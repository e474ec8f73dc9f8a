/* This file holds the table of command-line options, the parser, and the output of --help. */
#include "cli/cli.h"

#include "support/text.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_CODE = 256, OPERAND = 1 };

static const struct {
    const char *name;
    const char *value; /* NULL for a switch */
    const char *help;
} table[OPTION_COUNT] = {
    [OPTION_PROTOCOL] = {"protocol", "PROTO", "the panel's protocol; -p for short"},
    [OPTION_SET] = {"set", "KEY=VALUE", "a setting from 'list settings'; may be repeated"},
    [OPTION_PROFILE] = {"profile", "FILE",
                        "what probe found of the panel, or one from 'list profiles'"},
    [OPTION_HTML] = {"html", "FILE", "write a report for people, as one web page"},
    [OPTION_REPEAT] = {"repeat", "N", "how often each experiment is made (3)"},
    [OPTION_THOROUGH] =
        {"thorough", NULL,
         "try every related and assumed case, and leave the traces that a run does"},
    [OPTION_FROM] = {"from", "host|panel",
                     "who sends unmarked bytes, or on an analyser's first line"},
    [OPTION_HEX] = {"hex", "BYTES", "the bytes, in place of a file"},
    [OPTION_RAW] = {"raw", NULL, "the file is raw bytes, even if it looks like text"},
    [OPTION_SWAP] = {"swap", NULL,
                     "the capture was made at the panel's end, so its TX is the panel"},
    [OPTION_CHANNELS] = {"channels", "A[,B]", "an analyser's UART lines, by name"},
    [OPTION_I2C_CHANNELS] = {"i2c-channels", "SCL,SDA", "the I2C lines of a sigrok session"},
    [OPTION_INVERT] = {"invert", NULL, "the UART lines of a sigrok session idle low"},
    [OPTION_USB] = {"usb", "BUS.DEVICE", "the serial adapter in a USB capture"},
    [OPTION_ADAPTER] = {"adapter", "ftdi|plain", "whether that adapter adds status bytes"},
    [OPTION_BYTES] = {"bytes", NULL, "print the bytes as a hex log, whatever their protocol"},
    [OPTION_TOUCHED] = {"touched", NULL, "somebody used the screen, and may have changed values"},
    [OPTION_HOST_PORT] = {"host-port", "PATH", "a receive-only port on the host's TX"},
    [OPTION_PANEL_PORT] = {"panel-port", "PATH", "a receive-only port on the panel's TX"},
    [OPTION_PCAP] = {"pcap", "FILE", "write the traffic as it goes, for check or Wireshark"},
    [OPTION_OUTPUT] = {"output", "FILE", "where the result goes; -o for short"},
    [OPTION_AT] = {"at", "TIME", "take the screenshot this long after the capture's first byte"},
    [OPTION_FORCE] = {"force", NULL, "encode values outside their documented range"},
    [OPTION_OVERWRITE] = {"force", NULL, "replace files that differ from the built-in ones"},
    [OPTION_TARGET] = {"target", "T",
                       "oracle (default, but for probe), simulated, a port, tcp:HOST:PORT, "
                       "exec:COMMAND, i2c:PATH"},
    [OPTION_INT_GPIO] = {"int-gpio", "CHIP:LINE",
                         "with i2c:, where INT is wired: /dev/gpiochip0:17"},
    [OPTION_LISTEN] = {"listen", "L", "pty:PATH, tcp:[ADDRESS:]PORT, stdio, or a serial port"},
    [OPTION_BAUD] = {"baud", "N", "the line's rate (115200; 9600 for an I2C bridge)"},
    [OPTION_FRAMING] = {"framing", "8N1", "the line's parity (N, E, O) and stop bits"},
    [OPTION_TIME_SCALE] = {"time-scale", "X", "multiply every wait and timeout, for a slow target"},
    [OPTION_RESET_COMMAND] = {"reset-command", "COMMAND", "power-cycles a panel that hangs"},
    [OPTION_ALLOW] = {"allow", "WHAT",
                      "also run what is hazardous, unsupported, or can erase a card"},
    [OPTION_HAVE] = {"have", "ASSET", "the panel has this, from 'list assets'; may be repeated"},
    [OPTION_NO_PROJECT_CHECK] = {"no-project-check", NULL,
                                 "trust --have test-project without looking"},
    [OPTION_PROJECT] = {"project", "DIR", "the pictures and files that the panel holds"},
    [OPTION_OPERATOR] = {"operator", NULL, "ask you to look at the panel and to touch it"},
    [OPTION_NO_CAPTURE] = {"no-capture", NULL, "do not read the screen back from the panel"},
    [OPTION_STRICT] = {"strict", NULL, "fail on related and assumed rules too"},
    [OPTION_BASELINE] = {"baseline", "FILE", "cases that are known to fail"},
    [OPTION_WRITE_BASELINE] = {"write-baseline", "FILE", "list what fails now, for --baseline"},
    [OPTION_JUNIT] = {"junit", "FILE", "write a JUnit report; - is standard output"},
    [OPTION_JSON] = {"json", "FILE", "write JSON: a report, or from decode a line a message"},
    [OPTION_TAP] = {"tap", NULL, "write TAP to standard output"},
    [OPTION_SCREENSHOT] = {"screenshot", "F.png", "write the screen as it is at the end"},
    [OPTION_IMAGES] = {"images", "DIR", "where pictures of a mismatch go (panelcheck-images)"},
    [OPTION_SCENARIO] = {"scenario", "FILE", "touches to make, and what to expect of them"},
    [OPTION_CONTROL] = {"control", "CHANNEL",
                        "the control channel: fd, tcp:HOST:PORT, a port, exec:.. or gdb:.."},
    [OPTION_FRAMEBUFFER] = {"framebuffer", "ADDRESS,FORMAT",
                            "where gdb: finds the screen; rgb888, rgb565le or rgb565be"},
    [OPTION_VIEW] = {"view", NULL, "serve the live screen as a web page, on loopback"},
    [OPTION_VIEW_PORT] = {"view-port", "N", "the same, on this port rather than a free one"},
    [OPTION_FAULT] = {"fault", "NAME", "make the emulated panel wrong, as in 'list faults'"},
    [OPTION_DISTURB] = {"disturb", NULL, "do what is legal but awkward for a host"},
    [OPTION_DISTURB_WITH] = {"disturb-with", "KIND",
                             "only upload, stray, split, boot or wide; may be repeated"},
    [OPTION_SEED] = {"seed", "N", "repeats the random choices of an earlier run"},
    [OPTION_SECONDS] = {"seconds", "N", "stop after this long (fuzz: 60, unless --runs is given)"},
    [OPTION_RUNS] = {"runs", "N", "stop after this many commands"},
    [OPTION_FINDINGS] = {"findings", "N", "stop after this many findings"},
    [OPTION_OUT] = {"out", "DIR", "where each finding goes, as a vector"},
};

const char *option_name(enum option_id id)
{
    return table[id].name;
}

const char *option_value_name(enum option_id id)
{
    return table[id].value;
}

const char *option_help(enum option_id id)
{
    return table[id].help;
}

size_t given_count(const struct arguments *arguments)
{
    return PNL_BUFFER_COUNT(&arguments->given, struct given_option);
}

const struct given_option *given_at(const struct arguments *arguments, size_t index)
{
    return (const struct given_option *)arguments->given.data + index;
}

char **operands(const struct arguments *arguments)
{
    return arguments->operands.data;
}

void print_help(const struct subcommand *subcommand)
{
    printf("%s\n\nusage: panelcheck %s %s\n\n", subcommand->summary, subcommand->name,
           subcommand->usage);
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (subcommand->takes[id]) {
            printf("  --%s %-*s %s\n", table[id].name, 22 - (int)strlen(table[id].name),
                   table[id].value ? table[id].value : "", table[id].help);
        }
    }
    printf("\nexample: panelcheck %s %s\n", subcommand->name, subcommand->example);
}

static bool reject(const struct subcommand *subcommand, int code, const char *word,
                   struct pnl_error *error)
{
    if (code == ':') {
        return PNL_FAIL(error, "%.60s needs a value", word);
    }
    char name[64];
    const char *bare = word + strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare);
    struct pnl_suggestion suggestion = {.typed = name};
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (subcommand->takes[id]) {
            pnl_suggestion_offer(&suggestion, table[id].name);
        }
    }
    if (suggestion.best && suggestion.distance == 0) {
        return PNL_FAIL(error, "write --%s, not %.60s", suggestion.best, word);
    }
    pnl_suggestion_error(&suggestion, "option", "--help has them", error);
    return false;
}

static void add_operand(struct arguments *arguments, char *word)
{
    pnl_buffer_add(&arguments->operands, &word, sizeof word);
    arguments->operand_count += word != NULL;
}

/* getopt accepts abbreviations. We refuse them, as a new option could make one ambiguous. */
static bool is_spelt_out(const char *word, enum option_id id)
{
    return word[1] != '-' || strcspn(word + 2, "=") == strlen(table[id].name);
}

/* An option that names one file may not be repeated, as the first file would be ignored.
 * A repeated --profile gets its own message, in profile.c. */
static bool names_one_file(enum option_id id)
{
    const char *value = table[id].value ? table[id].value : "";
    return id != OPTION_PROFILE && (strcmp(value, "FILE") == 0 || strcmp(value, "F.png") == 0);
}

bool parse_arguments(struct arguments *arguments, const struct subcommand *subcommand, char **words,
                     struct pnl_error *error)
{
    struct option known[OPTION_COUNT + 2] = {{"help", no_argument, NULL, 'h'}};
    for (int id = 0, used = 1; id < OPTION_COUNT; id++) {
        if (subcommand->takes[id]) {
            known[used++] =
                (struct option){table[id].name, table[id].value ? required_argument : no_argument,
                                NULL, FIRST_CODE + id};
        }
    }
    char **vector = words - 1;
    int count = 1;
    while (vector[count]) {
        count++;
    }
    char letters[16];
    snprintf(letters, sizeof letters, "%c:h%s%s", subcommand->ends_in_program ? '+' : '-',
             subcommand->takes[OPTION_PROTOCOL] ? "p:" : "",
             subcommand->takes[OPTION_OUTPUT] ? "o:" : "");
    for (;;) {
        const char *word = vector[optind];
        int code = getopt_long(count, vector, letters, known, NULL);
        if (code == -1) {
            break;
        }
        struct given_option given = {code == 'p'   ? OPTION_PROTOCOL
                                     : code == 'o' ? OPTION_OUTPUT
                                                   : (enum option_id)(code - FIRST_CODE),
                                     optarg ? optarg : ""};
        if (code == OPERAND) {
            add_operand(arguments, optarg);
        } else if (code == 'h') {
            arguments->wants_help = true;
        } else if (code == '?' || code == ':' || !is_spelt_out(word, given.id)) {
            return reject(subcommand, code, word, error);
        } else if (names_one_file(given.id) && arguments->values[given.id]) {
            return PNL_FAIL(error, "--%s is given twice", table[given.id].name);
        } else {
            arguments->values[given.id] = given.value;
            pnl_buffer_add(&arguments->given, &given, sizeof given);
        }
    }
    for (int i = optind; i <= count; i++) {
        add_operand(arguments, vector[i]);
    }
    return (!arguments->given.failed && !arguments->operands.failed) || PNL_NO_MEMORY(error);
}

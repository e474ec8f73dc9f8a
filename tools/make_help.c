/* `make-help man|bash` writes the man page or the bash completion from the program's own tables. */
#include "cli/cli.h"

static void print_roff(const char *text)
{
    fputs(*text == '.' || *text == '\'' ? "\\&" : "", stdout);
    for (; *text; text++) {
        const char *escape = *text == '-'    ? "\\-"
                             : *text == '\\' ? "\\e"
                             : *text == '\'' ? "\\(aq"
                                             : NULL;
        printf("%.*s", escape ? 8 : 1, escape ? escape : text);
    }
}

static void print_man_section(const struct subcommand *subcommand)
{
    printf(".SS panelcheck %s ", subcommand->name);
    print_roff(subcommand->usage);
    puts("");
    print_roff(subcommand->summary);
    puts(".");
    for (enum option_id id = OPTION_PROTOCOL; id < OPTION_COUNT; id++) {
        if (subcommand->takes[id]) {
            fputs(".TP\n\\fB\\-\\-", stdout);
            print_roff(option_name(id));
            fputs("\\fR \\fI", stdout);
            print_roff(option_value_name(id) ? option_value_name(id) : "");
            puts("\\fR");
            print_roff(option_help(id));
            puts("");
        }
    }
    printf(".PP\nExample:\n.B panelcheck %s ", subcommand->name);
    print_roff(subcommand->example);
    puts("");
}

static void print_man(void)
{
    puts(".TH PANELCHECK 1 \"\" \"panelcheck " PNL_VERSION "\" \"User Commands\"\n.ad l\n"
         ".SH NAME\npanelcheck \\- conformance harness and fuzzer for smart display panels\n"
         ".SH SYNOPSIS\n.B panelcheck\n.I SUBCOMMAND\n.RI [ OPTION ]..\n"
         ".SH DESCRIPTION\nIt judges a display panel, a port of its firmware or a host driver by "
         "the\n"
         "panel's manual. It has not been tried on a physical panel. The protocols are:");
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        fputs(".TP\n.B ", stdout);
        print_roff(pnl_protocol_at(i)->name);
        puts("");
        print_roff(pnl_protocol_at(i)->title);
        puts("");
    }
    puts(".SH SUBCOMMANDS");
    for (size_t i = 0; subcommands[i]; i++) {
        print_man_section(subcommands[i]);
    }
    puts(".SH EXIT STATUS\n.TP\n0\nNothing was found.\n.TP\n1\nThere are findings or differences.\n"
         ".TP\n2\nBad usage or input, or an output could not be written.\n"
         ".TP\n3\nThe target cannot be reached, or stopped answering.\n.TP\n130\nInterrupted.\n"
         ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns colour off.\n"
         ".TP\n.BR PANELCHECK_PORT \", \" PANELCHECK_CONTROL\n"
         "Set by emulate for the host program: the panel's port, and the control channel.\n"
         ".SH SEE ALSO\nThe manual, from share/doc/panelcheck/README.md under the install prefix.");
}

static void print_bash(void)
{
    puts("# Completion for panelcheck. In zsh, run 'autoload bashcompinit; bashcompinit' first.\n"
         "_panelcheck() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices='' "
         "chosen=() i\n"
         "    for ((i = 2; i < COMP_CWORD - 1; i++)); do\n"
         "        case ${COMP_WORDS[i]} in -p | --protocol) chosen=(-p \"${COMP_WORDS[i + 1]}\") "
         ";; esac\n"
         "    done\n"
         "    case $before in\n"
         "    -p | --protocol) choices=protocols ;;\n    --set) choices=settings ;;\n"
         "    --have) choices=assets ;;\n    --fault) choices=faults ;;\n    --profile) "
         "choices=profiles ;;\n"
         "    esac\n"
         "    if [[ -n $choices ]]; then\n"
         "        choices=$(\"${COMP_WORDS[0]}\" list \"${chosen[@]}\" \"$choices\" 2>/dev/null | "
         "cut -f 1)\n"
         "    elif [[ $before == --allow ]]; then\n        choices='hazardous erase unsupported'\n"
         "    elif ((COMP_CWORD == 1)); then");
    fputs("        choices='--help --version", stdout);
    for (size_t i = 0; subcommands[i]; i++) {
        printf(" %s", subcommands[i]->name);
    }
    puts("'\n    elif [[ $word == -* ]]; then\n        case ${COMP_WORDS[1]} in");
    for (size_t i = 0; subcommands[i]; i++) {
        printf("        %s) choices='--help", subcommands[i]->name);
        for (enum option_id id = OPTION_PROTOCOL; id < OPTION_COUNT; id++) {
            if (subcommands[i]->takes[id]) {
                printf(" --%s", option_name(id));
            }
        }
        puts("' ;;");
    }
    puts("        esac\n    fi\n    COMPREPLY=()\n"
         "    while read -r i; do COMPREPLY+=(\"$i\"); done < <(compgen -W \"$choices\" -- "
         "\"$word\")\n"
         "    if [[ $before == --set && ${#COMPREPLY[@]} == 1 ]]; then\n"
         "        COMPREPLY[0]+='='\n        compopt -o nospace 2>/dev/null\n    fi\n"
         "    return 0\n}\ncomplete -o default -F _panelcheck panelcheck");
}

int main(int count, char **words)
{
    if (count != 2) {
        fputs("usage: make-help man|bash\n", stderr);
        return 2;
    }
    (strcmp(words[1], "man") == 0 ? print_man : print_bash)();
    return fflush(stdout) != 0 || ferror(stdout);
}

/*
 * This writes the Coverage section: how much of the command table and the manual the runs reached.
 */
#include "reports/html/page.h"

enum { COMMANDS_UNFOLDED = 24 };

static void start_table(struct pnl_page *page, const struct pnl_protocol *protocol,
                        const char *second_head)
{
    pnl_html(page,
             "</summary>\n<div class=\"scroll\"><table><thead><tr>"
             "<th class=\"number\">Section</th><th>%s</th>",
             second_head);
    pnl_html_column_heads(page, protocol);
    pnl_html(page, "</tr></thead><tbody>\n");
}

static void add_command(struct pnl_page *page, const struct pnl_protocol *protocol,
                        const struct pnl_command *command)
{
    pnl_html(page, "<tr><td>%s</td><td><code>%s</code><small>%s</small></td>",
             command->section ? command->section : "", command->name,
             command->summary ? command->summary : "");
    for (size_t i = 0; i < page->column_count; i++) {
        const struct pnl_command_use *use = pnl_column_use(&page->columns[i], command);
        if (pnl_report_settings(page->columns[i].report, protocol)) {
            pnl_html(page, "<td>");
            pnl_html_share(page, use ? &use->cases : &(struct pnl_grades){{0}});
            pnl_html(page, "</td>");
        }
    }
    pnl_html(page, "</tr>\n");
}

static void add_commands(struct pnl_page *page, const struct pnl_protocol *protocol)
{
    const struct pnl_codec *codec = protocol->codec;
    size_t count = 0;
    for (size_t i = 0; i < codec->command_count; i++) {
        count += codec->commands[i].sender == codec->asker;
    }
    pnl_html(page, "<details%s><summary><span class=\"title\">%s by command</span>",
             count <= COMMANDS_UNFOLDED ? " open" : "", protocol->title);
    for (size_t i = 0; i < page->column_count; i++) {
        size_t verified = 0;
        for (size_t j = 0; j < codec->command_count; j++) {
            const struct pnl_command_use *use =
                pnl_column_use(&page->columns[i], &codec->commands[j]);
            verified += use && use->cases.counts[PNL_GRADE_VERIFIED] > 0;
        }
        if (pnl_report_settings(page->columns[i].report, protocol)) {
            pnl_html(page, "<span class=\"share\">%zu of %zu in a verified case</span>", verified,
                     count);
        }
    }
    start_table(page, protocol, "Command");
    for (size_t i = 0; i < codec->command_count; i++) {
        if (codec->commands[i].sender == codec->asker) {
            add_command(page, protocol, &codec->commands[i]);
        }
    }
    pnl_html(page, "</tbody></table></div></details>\n");
}

static bool has_case_under(const struct pnl_page *page, size_t first, size_t end,
                           const char *number)
{
    size_t length = strlen(number);
    for (size_t row = first; row < end; row++) {
        const char *section = page->rows[row]->section;
        if (strncmp(section, number, length) == 0 && (!section[length] || section[length] == '.')) {
            return true;
        }
    }
    return false;
}

static void add_sections_without_case(struct pnl_page *page, size_t first, size_t end)
{
    const struct pnl_protocol *protocol = page->rows[first]->protocol;
    size_t listed = 0;
    for (size_t i = 0; i < protocol->section_count; i++) {
        const struct pnl_section *section = &protocol->sections[i];
        if (!has_case_under(page, first, end, section->number)) {
            pnl_html(page, listed++ == 0 ? "<p class=\"dim\">No case here for %s %s" : "; %s %s",
                     section->number, section->title);
        }
    }
    pnl_html(page, listed > 0 ? ".</p>\n" : "\n");
}

static void add_sections(struct pnl_page *page, size_t first, size_t end)
{
    const struct pnl_protocol *protocol = page->rows[first]->protocol;
    pnl_html(page, "<details><summary><span class=\"title\">%s by section of the manual</span>",
             protocol->title);
    start_table(page, protocol, "Title");
    for (size_t from = first, to = first; from < end; from = to) {
        const char *section = page->rows[from]->section;
        while (to < end && strcmp(page->rows[to]->section, section) == 0) {
            to++;
        }
        pnl_html(page, "<tr><td>%s</td><td>%s</td>", section,
                 *section ? pnl_section_title(protocol, section) : "No section");
        for (size_t i = 0; i < page->column_count; i++) {
            if (pnl_report_settings(page->columns[i].report, protocol)) {
                struct pnl_grades grades = pnl_grade_rows(page, &page->columns[i], from, to);
                pnl_html(page, "<td>");
                pnl_html_share(page, &grades);
                pnl_html(page, "</td>");
            }
        }
        pnl_html(page, "</tr>\n");
    }
    pnl_html(page, "</tbody></table></div>");
    add_sections_without_case(page, first, end);
    pnl_html(page, "</details>\n");
}

void pnl_html_coverage(struct pnl_page *page)
{
    pnl_html(page, "<section id=\"coverage\"><h2>Coverage</h2>\n<p>A command counts the cases "
                   "that sent it, even if only to set up another. The runner's own polls do not "
                   "count.</p>\n");
    for (size_t first = 0, end = 0; first < page->row_count; first = end) {
        while (end < page->row_count && page->rows[end]->protocol == page->rows[first]->protocol) {
            end++;
        }
        add_commands(page, page->rows[first]->protocol);
        add_sections(page, first, end);
    }
    pnl_html(page, "</section>\n");
}

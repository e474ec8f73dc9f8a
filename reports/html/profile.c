/* This writes a profile's values, each beside the comment that holds its evidence. */
#include "reports/html/page.h"

static const char *const headings[PNL_PART_COUNT] = {
    [PNL_PART_LINK] = "Link",
    [PNL_PART_SETTINGS] = "Where the manual leaves a choice",
    [PNL_PART_LATENCY] = "Latency, in microseconds",
    [PNL_PART_RULES] = "Related and assumed rules that it breaks",
    [PNL_PART_CASES] = "Cases in which it differs",
    [PNL_PART_OBSERVED] = "Also observed",
    [PNL_PART_OPEN] = "Open questions",
};

static void add_notes(struct pnl_page *page, const char *notes)
{
    pnl_html(page, *notes ? "<pre>" : "<span class=\"dim\">none given</span>");
    for (const char *line = notes; *line;) {
        struct pnl_buffer text = {0};
        size_t length = strcspn(line, "\n");
        pnl_buffer_add(&text, line, length);
        pnl_html_take(page, &text);
        line += length + (line[length] != '\0');
        pnl_html(page, *line ? "\n" : "</pre>");
    }
}

static void add_entry(struct pnl_page *page, const struct pnl_profile *profile,
                      const struct pnl_profile_entry *entry)
{
    struct pnl_error ignored;
    size_t index = 0;
    pnl_html(page, "<tr><td><code>%s</code>", entry->key);
    if (entry->part == PNL_PART_SETTINGS &&
        pnl_setting_find(profile->protocol, entry->key, &index, &ignored)) {
        pnl_html(page, "<small>%s</small>", pnl_setting_at(profile->protocol, index)->summary);
    }
    pnl_html(page, "</td><td>%s</td><td>", entry->value);
    add_notes(page, entry->notes ? entry->notes : "");
    pnl_html(page, "</td></tr>\n");
}

static void add_part(struct pnl_page *page, const struct pnl_profile *profile,
                     enum pnl_profile_part part)
{
    size_t count = 0;
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        count += pnl_profile_entry(profile, i)->part == part;
    }
    if (count == 0) {
        return;
    }
    pnl_html(page,
             "<details%s><summary><span class=\"title\">%s</span><span class=\"dim\">%zu</span>"
             "</summary>\n<table class=\"profile\"><thead><tr><th>Name</th><th>%s</th>"
             "<th>Evidence</th></tr></thead><tbody>\n",
             part == PNL_PART_LINK || part == PNL_PART_LATENCY || part == PNL_PART_OPEN ? ""
                                                                                        : " open",
             headings[part], count, part == PNL_PART_OPEN ? "Why" : "Value");
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        if (pnl_profile_entry(profile, i)->part == part) {
            add_entry(page, profile, pnl_profile_entry(profile, i));
        }
    }
    pnl_html(page, "</tbody></table></details>\n");
}

void pnl_html_profile(struct pnl_page *page, const struct pnl_profile *profile)
{
    static const char *const keys[][2] = {
        {"about", "About"}, {"measured", "Measured"}, {"target", "Target"}};
    pnl_html(page, "<h3>Profile <bdi>%s</bdi></h3>\n<dl><dt>Protocol</dt><dd>%s</dd>",
             profile->name, profile->protocol->title);
    for (size_t i = 0; i < PNL_COUNT(keys); i++) {
        const struct pnl_profile_entry *entry =
            pnl_profile_find(profile, PNL_PART_PROFILE, keys[i][0]);
        if (entry) {
            pnl_html(page, "<dt>%s</dt><dd>%s</dd>", keys[i][1], entry->value);
        }
    }
    pnl_html(page, "</dl>\n");
    for (enum pnl_profile_part part = PNL_PART_LINK; part < PNL_PART_COUNT; part++) {
        add_part(page, profile, part);
    }
}

/* These tests check the reader of the vLcds layout file. */
#include "tests/unit/helpers.h"

#include "oracles/vlcds/layout.h"
#include "support/encoding.h"

#include <string.h>

static struct pnl_project project;
static struct pnl_error error;

static const struct vl_layout *load(const char *name, const void *bytes, size_t length)
{
    struct pnl_buffer contents = {0};
    pnl_buffer_add(&contents, bytes, length);
    project = (struct pnl_project){.name = "p"};
    ck_assert(pnl_project_add(&project, name, &contents));
    return pnl_vl_prepare_project(&project, &error) ? project.prepared : NULL;
}

static void unload(void)
{
    pnl_project_free(&project);
}

static const struct {
    const char *text;
    const char *error;
} mistakes[] = {
    {"", ":1: the layout has no page"},
    {"format 2\npage 0", ":1: this panelcheck reads format 1, not '2'"},
    {"label 1 0 0 9 9", ":1: a control belongs on a page"},
    {"page 255", ":1: a page's id takes 0 to 254, not '255'"},
    {"page 1\npage 1", ":2: page 1 is given twice"},
    {"page 1 fg=000000", ":1: this kind has no fg"},
    {"page 1 bg=red", ":1: bg takes RRGGBB"},
    {"page 0\nslidr 1 0 0 9 9", ":2: unknown kind 'slidr'; did you mean 'slider'?"},
    {"page 0\nlabel 1 0 0 9", ":2: in 'label ID X Y WIDTH HEIGHT', HEIGHT takes 1 to 4096, not ''"},
    {"page 0\nlabel 1 0 0 9 9 9", ":2: '9' is not KEY=VALUE"},
    {"page 0\nlabel 1 0 0 9 9 txet=\"a\"", ":2: unknown key 'txet'"},
    {"page 0\nlabel 1 0 0 9 9 text=a", ":2: text goes in quotes"},
    {"page 0\nlabel 1 0 0 9 9 text=\"a", ":2: the closing quote is missing"},
    {"page 0\nlabel 1 0 0 9 9 text=\"12345678901234567890123456789012345678901234567890123456789\"",
     ":2: text can have at most 58 bytes"},
    {"page 0\nlabel 1 0 0 9 9 font=12", ":2: font takes one of 16, 24, 32, 48, 64; not '12'"},
    {"page 0\nlabel 1 0 0 9 9 font=16 font=24", ":2: font is given twice"},
    {"page 0\nslider 1 0 0 9 9 value=101", ":2: value takes 0 to 100"},
    {"page 0\nbar 1 0 0 9 9\nbar 1 9 9 9 9", ":3: this page already has bar 1, on line 2"},
    {"page 0\nwaveform 1 0 0 9 9\nwaveform 2 9 9 9 9", "and can have only one"},
    {"page 0\nwaveform 1 0 0 401 9", "WIDTH takes 1 to 400"},
    {"page 0\nbutton 1 0 0 9 9 key=char", ":2: key=char, and no other, needs one character"},
    {"page 0\nbutton 1 0 0 9 9 key=enter", ":2: this key needs target=ID"},
    {"page 0\nbutton 1 0 0 9 9 target=1", ":2: a target needs a key other than id"},
    {"page 0\nbutton 1 0 0 9 9 key=page target=1\npage 2", ":2: there is no page 1"},
    {"page 0\nedit 1 0 0 9 9\npage 1\nbutton 1 0 0 9 9 key=clear target=1",
     ":4: this page has no edit 1"},
    {"page 0\n\x01", ":2: binary data"},
};

START_TEST(a_mistake_is_named_with_its_line)
{
    ck_assert_ptr_null(load("layout.txt", mistakes[_i].text, strlen(mistakes[_i].text)));
    ck_assert_msg(strncmp(error.text, "p/layout.txt:", 13) == 0 &&
                      strstr(error.text, mistakes[_i].error),
                  "%s", error.text);
}
END_TEST

static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "GBK"};

START_TEST(any_encoding_and_letter_case_reads_the_same)
{
    static const char text[] =
        "FORMAT 1 # a\r\nPAGE 0x10 BG=00ff00\r\n\tLabel 3, 1, 2, 30, 40 "
        "Text = \"A#\xE4\xB8\xAD\" FILL=Transparent#b\r\nNUMBER 3 0 0 9 9 value=65535";
    struct pnl_buffer bytes = {0};
    ck_assert(pnl_transcode("UTF-8", encodings[_i], text, strlen(text), &bytes));
    const struct vl_layout *layout = load("LAYOUT.TXT", bytes.data, bytes.length);
    pnl_buffer_free(&bytes);
    ck_assert_msg(layout, "%s", error.text);
    const struct vl_control *label =
        pnl_vl_layout_find(layout, (struct vl_address){VL_LABEL, 16, 3});
    ck_assert_uint_eq(layout->pages[16].bg, 0x00FF00);
    ck_assert(label->is_transparent && label->box.right == 30 && label->box.bottom == 41);
    ck_assert_uint_eq(label->text.length, 4);
    /* The panel takes text in GBK, where D6 D0 is one character. */
    ck_assert_mem_eq(label->text.bytes, "A#\xD6\xD0", 4);
    ck_assert_uint_eq(pnl_vl_layout_find(layout, (struct vl_address){VL_NUMBER, 16, 3})->value,
                      65535);
}
END_TEST

START_TEST(limits_and_a_misnamed_file_are_refused)
{
    struct pnl_buffer text = {0};
    for (int i = 0; i <= VL_MOST_CONTROLS; i++) {
        if (i % 256 == 0) {
            pnl_buffer_printf(&text, "page %d\n", i / 256);
        }
        pnl_buffer_printf(&text, "bar %d 0 0 9 9\n", i % 256);
    }
    ck_assert_ptr_null(load("layout.txt", text.data, text.length));
    ck_assert_str_eq(error.text, "p/layout.txt:1030: a layout can have at most 1024 controls");
    unload();
    ck_assert_ptr_null(load("pages.txt", text.data, text.length));
    ck_assert_str_eq(error.text, "p: there is neither a layout.txt nor a numbered picture");
    pnl_buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, unload);
    ADD_TABLE_TEST(tests, a_mistake_is_named_with_its_line, mistakes);
    ADD_TABLE_TEST(tests, any_encoding_and_letter_case_reads_the_same, encodings);
    tcase_add_test(tests, limits_and_a_misnamed_file_are_refused);
}

/* These tests write declared objects out as a project, load it, and compare the two panels. */
#include "tests/unit/helpers.h"

#include "conformance/notation/object.h"
#include "conformance/vectors/projects.h"
#include "oracles/panel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The objects of one protocol's built-in cases, and the settings that they are declared under. */
static const struct {
    const char *cases;
    const char *settings;
    const char *plain; /* what the written project is loaded under */
} round_trips[] = {
    {"unicview", "", ""},
    {"unicview", "unicview project", ""},
    {"unicview", "header=AABB crc=both autosend=off cycle_ms=160 start_picture=258", ""},
    {"unicview", "variant=miniad", "variant=miniad"},
    {SLAVE, SLAVE " id=07", SLAVE},
    {SLAVE, MASTER " start_picture=1", MASTER},
    {SLAVE, MASTER " project", MASTER},
};

static bool add_file(void *project, const char *path, const struct pnl_buffer *contents,
                     struct pnl_error *error)
{
    struct pnl_buffer copy = {0};
    (void)error;
    return pnl_buffer_add(&copy, contents->data, contents->length) &&
           pnl_project_add(project, path, &copy);
}

static void *create_monitor(const struct pnl_settings *settings)
{
    struct pnl_oracle_setup setup = {.settings = *settings};
    return settings->protocol->oracle->create(&setup);
}

static void assert_same_bytes(const struct pnl_buffer *one, const struct pnl_buffer *other,
                              const char *id, const char *what)
{
    ck_assert_msg(one->length == other->length &&
                      memcmp(pnl_buffer_text(one), pnl_buffer_text(other), one->length) == 0,
                  "%s: %s differs", id, what);
}

static void assert_same_state(const struct pnl_protocol *protocol, struct pnl_panel *panels[2],
                              int64_t now_us, const char *id)
{
    for (size_t key = 0; key < protocol->state_key_count; key++) {
        struct pnl_query query = {key, 0, 0x800};
        struct pnl_buffer values[2] = {0};
        /* The written RAM image also has each PP's parameters. */
        if (strcmp(protocol->state_keys[key].name, "saved") == 0) {
            continue;
        }
        ck_assert(pnl_panel_state(panels[0], query, now_us, &values[0]) ==
                  pnl_panel_state(panels[1], query, now_us, &values[1]));
        assert_same_bytes(&values[0], &values[1], id, protocol->state_keys[key].name);
        pnl_buffer_free(&values[0]);
        pnl_buffer_free(&values[1]);
    }
    struct pnl_image screens[2] = {0};
    ck_assert(pnl_panel_screen(panels[0], now_us, &screens[0]) &&
              pnl_panel_screen(panels[1], now_us, &screens[1]));
    ck_assert_msg(pnl_pixel_count(&screens[0]) == pnl_pixel_count(&screens[1]) &&
                      memcmp(screens[0].pixels, screens[1].pixels,
                             pnl_pixel_count(&screens[0]) * sizeof(uint32_t)) == 0,
                  "%s: the screen differs", id);
    pnl_image_free(&screens[0]);
    pnl_image_free(&screens[1]);
    assert_same_bytes(pnl_panel_output(panels[0]), pnl_panel_output(panels[1]), id, "the output");
}

/* Plays the case's touches on both panels, and compares them before and after. */
static void assert_same_behaviour(const struct pnl_protocol *protocol, struct pnl_panel *panels[2],
                                  const struct pnl_case *test)
{
    int64_t now_us = 0;
    assert_same_state(protocol, panels, now_us, test->id);
    for (size_t i = 0; i < test->step_count; i++) {
        const struct pnl_step *step = &test->steps[i];
        if (step->kind != PNL_STEP_TOUCH && step->kind != PNL_STEP_PRESS) {
            continue;
        }
        for (size_t j = 0; j < 2; j++) {
            pnl_panel_press(panels[j], (uint16_t)step->point.x, (uint16_t)step->point.y, now_us);
            pnl_panel_release(panels[j], now_us + 700 * PNL_MS);
        }
        now_us += PNL_SECOND;
    }
    assert_same_state(protocol, panels, now_us + PNL_SECOND, test->id);
}

static bool has_object(struct pnl_objects objects, const struct pnl_object *wanted)
{
    for (size_t i = 0; i < objects.count; i++) {
        if (objects.list[i].kind == wanted->kind &&
            memcmp(objects.list[i].bytes, wanted->bytes, sizeof wanted->bytes) == 0) {
            return true;
        }
    }
    return false;
}

static const struct pnl_presets no_presets;

static void round_trip(const struct pnl_case *test, const struct pnl_settings *settings,
                       struct pnl_settings loaded)
{
    static struct pnl_project project;
    const struct pnl_protocol *protocol = settings->protocol;
    struct pnl_finding_sink nowhere = {0};
    struct pnl_panel *panels[2] = {pnl_panel_create(settings, nowhere, 0)};
    void *monitor = create_monitor(settings);
    struct pnl_error error = {""};
    size_t count = settings->project ? protocol->objects->of(settings->project).count : 0;
    for (size_t i = 0; i < test->step_count; i++) {
        const struct pnl_object *object = test->steps[i].object;
        count += object != NULL;
        ck_assert_msg(!object || (protocol->oracle->declare(monitor, object, 0, &error) &&
                                  pnl_panel_declare(panels[0], object, 0, &error)),
                      "%s: %s", test->id, error.text);
    }
    project = (struct pnl_project){.name = "written"};
    ck_assert_msg(protocol->objects->write_project(
                      monitor, no_presets, (struct pnl_file_sink){add_file, &project}, &error) &&
                      protocol->prepare_project(&project, &error),
                  "%s: %s", test->id, error.text);
    struct pnl_objects objects = protocol->objects->of(&project);
    ck_assert_uint_eq(objects.count, count);
    for (size_t i = 0; i < test->step_count; i++) {
        ck_assert_msg(!test->steps[i].object || has_object(objects, test->steps[i].object),
                      "%s: line %u is lost", test->id, test->steps[i].line);
    }
    loaded.project = &project;
    protocol->adopt_project(&loaded);
    ck_assert_mem_eq(loaded.values, settings->values, sizeof loaded.values);
    panels[1] = pnl_panel_create(&loaded, nowhere, 0);
    assert_same_behaviour(protocol, panels, test);
    pnl_panel_destroy(panels[0]);
    pnl_panel_destroy(panels[1]);
    protocol->oracle->destroy(monitor);
    pnl_project_free(&project);
}

static size_t objects_in(const struct pnl_case *test)
{
    size_t count = 0;
    for (size_t i = 0; i < test->step_count; i++) {
        count += test->steps[i].kind == PNL_STEP_OBJECT;
    }
    return count;
}

START_TEST(the_objects_of_every_built_in_case_come_back_from_the_files)
{
    struct pnl_suite suite = {0};
    struct pnl_error error = {""};
    struct pnl_settings plain = settings_with(round_trips[_i].plain);
    struct pnl_settings settings = settings_with(round_trips[_i].settings);
    size_t done = 0;
    ck_assert(
        pnl_suite_add_built_in(&suite, pnl_protocol_find(round_trips[_i].cases, &error), &error));
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        const struct pnl_case *test = pnl_suite_case(&suite, i);
        /* A case that fills a page has no room for the test project's variables. */
        if (objects_in(test) > 0 && (!settings.project || objects_in(test) < 100)) {
            round_trip(test, &settings, plain);
            done++;
        }
    }
    ck_assert_uint_gt(done, 0);
    pnl_suite_free(&suite);
}
END_TEST

static void *monitor_with(const struct pnl_settings *settings, const char *line, size_t copies)
{
    const struct pnl_protocol *protocol = settings->protocol;
    void *model = create_monitor(settings);
    struct pnl_error error = {""};
    struct pnl_object object;
    ck_assert_msg(pnl_parse_object(protocol->objects->table, line, &object, &error), "%s",
                  error.text);
    for (size_t i = 0; i < copies; i++) {
        ck_assert(protocol->oracle->declare(model, &object, 0, &error));
    }
    return model;
}

static const struct {
    const char *line;
    size_t copies;
    const char *error;
} refusals[] = {
    {"basic_touch page=65535 area=0,0,9,9", 1,
     "no project can hold the basic_touch on page 65535: that page number marks the end"},
    {"basic_touch area=0,0,9,9 code=0xFE05", 1, "its code would make it another kind of control"},
    {"numeric_input area=0,0,9,9 vp=1", 4096, "the control file is full"},
    {"qr_code page=512 vp=1", 1, "the variable file ends with page 511"},
};

START_TEST(an_object_that_no_file_can_hold_is_refused)
{
    static struct pnl_project project;
    struct pnl_settings settings = settings_with("");
    void *model = monitor_with(&settings, refusals[_i].line, refusals[_i].copies);
    struct pnl_error error = {""};
    ck_assert(!settings.protocol->objects->write_project(
        model, no_presets, (struct pnl_file_sink){add_file, &project}, &error));
    ck_assert_msg(strstr(error.text, refusals[_i].error), "%s", error.text);
    ck_assert_uint_eq(pnl_project_count(&project), 0);
    settings.protocol->oracle->destroy(model);
}
END_TEST

static const char *contents_of(const struct pnl_project *project, const char *name)
{
    ck_assert_ptr_nonnull(pnl_project_find(project, name));
    return pnl_buffer_text(&pnl_project_find(project, name)->contents);
}

START_TEST(a_folder_gets_the_layouts_of_the_manual_and_loses_no_file)
{
    /* 8.3.16: the mark, the code, the PP and its length, the VP, the corner and the pixel size. */
    static const char slot[] = "\x5A\x25\x02\x00\x00\x04\x01\x00\x00\x0A\x00\x14\x00\x03";
    static struct pnl_project project;
    struct pnl_settings settings = settings_with("");
    void *model =
        monitor_with(&settings, "qr_code page=2 pp=0x200 vp=0x100 at=10,20 pixel_size=3", 1);
    struct pnl_error error = {""};
    char folder[] = "/tmp/panelcheck-project-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_msg(pnl_project_write(settings.protocol, model, no_presets, folder, &error) &&
                      pnl_project_read(&project, settings.protocol, folder, &error),
                  "%s", error.text);
    ck_assert(!pnl_project_write(settings.protocol, model, no_presets, folder, &error));
    ck_assert_ptr_nonnull(strstr(error.text, "CONFIG.txt: File exists"));
    for (size_t i = 0; i < pnl_project_count(&project); i++) {
        char path[256];
        snprintf(path, sizeof path, "%s/%s", folder, pnl_project_file(&project, i)->path);
        unlink(path);
    }
    rmdir(folder);
    ck_assert_mem_eq(contents_of(&project, "14_variables.bin") + 0x2000, slot, sizeof slot - 1);
    ck_assert_mem_eq(contents_of(&project, "22_ram.bin") + 0x400, slot + 6, 8);
    ck_assert_str_eq(contents_of(&project, "13_controls.bin"), "\xFF\xFF");
    ck_assert_ptr_nonnull(strstr(contents_of(&project, "CONFIG.txt"), "R1=07\r\nR2=0F\r\nR3=5A"));
    pnl_project_free(&project);
    settings.protocol->oracle->destroy(model);
}
END_TEST

static void write_in_memory(struct pnl_project *project, const char *words, const char *line)
{
    struct pnl_settings settings = settings_with(words);
    void *model = monitor_with(&settings, line, 1);
    struct pnl_error error = {""};
    ck_assert_msg(settings.protocol->objects->write_project(
                      model, no_presets, (struct pnl_file_sink){add_file, project}, &error) &&
                      settings.protocol->prepare_project(project, &error),
                  "%s", error.text);
    settings.protocol->oracle->destroy(model);
}

static const struct {
    const char *settings;
    const char *line;
    const char *pictures;
} picture_sets[] = {
    {"", "basic_touch page=4 area=0,0,9,9 jump=258 effect=7", "0 1 4 7 258 "},
    {"start_picture=300", "popup area=0,0,9,9 vp=1 keyboard=5", "0 1 5 300 "},
    {"", "image_animation page=3 first_page=6 last_page=8", "0 1 3 6 7 8 "},
    {"unicview project", "basic_touch page=20 area=0,0,9,9", "0 1 2 3 4 5 6 7 8 9 "},
};

START_TEST(a_project_with_no_pictures_gets_one_for_each_page_in_use)
{
    static struct pnl_project project;
    struct pnl_buffer numbers = {0};
    project = (struct pnl_project){.name = "written"};
    write_in_memory(&project, picture_sets[_i].settings, picture_sets[_i].line);
    for (uint32_t page = 0; page < PNL_MAX_PICTURES; page++) {
        if (pnl_project_has_picture(&project, page)) {
            pnl_buffer_printf(&numbers, "%u ", page);
        }
    }
    ck_assert_str_eq(pnl_buffer_text(&numbers), picture_sets[_i].pictures);
    pnl_buffer_free(&numbers);
    pnl_project_free(&project);
}
END_TEST

START_TEST(a_picture_that_is_added_is_black_and_fills_the_screen)
{
    static struct pnl_project project = {.name = "written"};
    write_in_memory(&project, "width=101 height=50", "basic_touch area=0,0,9,9");
    const struct pnl_image *picture = pnl_project_picture(&project, 1);
    static const uint32_t black[101 * 50];
    ck_assert(picture->width == 101 && picture->height == 50);
    ck_assert_mem_eq(picture->pixels, black, sizeof black);
    pnl_project_free(&project);
}
END_TEST

static void write_with(struct pnl_project *project, const struct pnl_settings *settings,
                       struct pnl_presets presets)
{
    struct pnl_error error = {""};
    void *model = create_monitor(settings);
    *project = (struct pnl_project){.name = "written"};
    ck_assert_msg(settings->protocol->objects->write_project(
                      model, presets, (struct pnl_file_sink){add_file, project}, &error) &&
                      settings->protocol->prepare_project(project, &error),
                  "%s", error.text);
    settings->protocol->oracle->destroy(model);
}

/* 5.3: with R2 bit 2 clear, the old image was never in RAM. */
START_TEST(presets_turn_the_ram_image_on_and_bring_in_nothing_else)
{
    static const struct pnl_preset list[] = {
        {PNL_RAM_IMAGE, 1, 0x1111}, {PNL_START_PICTURE, 0, 0x0102}, {PNL_RAM_IMAGE, 1, 0xABCD}};
    static struct pnl_project base;
    static struct pnl_project project;
    struct pnl_settings settings = settings_with("");
    struct pnl_error error = {""};
    struct pnl_buffer config = {0};
    struct pnl_buffer image = {0};
    pnl_buffer_add_text(&config, _i ? "R2=0F" : "R2=0B");
    pnl_buffer_add_text(&image, "\x12\x34\x56\x78");
    base = (struct pnl_project){.name = "base"};
    ck_assert(add_file(&base, "CONFIG.txt", &config, &error) &&
              add_file(&base, "22.bin", &image, &error) &&
              settings.protocol->prepare_project(&base, &error));
    settings.project = &base;
    write_with(&project, &settings, (struct pnl_presets){list, PNL_COUNT(list)});
    ck_assert_mem_eq(contents_of(&project, "22_ram.bin"),
                     _i ? "\x12\x34\xAB\xCD" : "\x00\x00\xAB\xCD", 4);
    ck_assert_ptr_nonnull(strstr(contents_of(&project, "CONFIG.txt"), "R2=0F"));
    ck_assert_ptr_nonnull(strstr(contents_of(&project, "CONFIG.txt"), "RD=01\r\nRE=02"));
    ck_assert(pnl_project_has_picture(&project, 0x0102));
    pnl_buffer_free(&config);
    pnl_buffer_free(&image);
    pnl_project_free(&project);
    pnl_project_free(&base);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, the_objects_of_every_built_in_case_come_back_from_the_files, round_trips);
    ADD_TABLE_TEST(tests, an_object_that_no_file_can_hold_is_refused, refusals);
    ADD_TABLE_TEST(tests, a_project_with_no_pictures_gets_one_for_each_page_in_use, picture_sets);
    tcase_add_test(tests, a_picture_that_is_added_is_black_and_fills_the_screen);
    tcase_add_test(tests, a_folder_gets_the_layouts_of_the_manual_and_loses_no_file);
    tcase_add_loop_test(tests, presets_turn_the_ram_image_on_and_bring_in_nothing_else, 0, 2);
}

/*
 * This file makes the fuzzer's tests of a project's controls and display variables. Each round goes
 * to a page, reads its VPs so that a monitor knows them, acts on it, and reads them again.
 */
#include "oracles/stimuli.h"
#include "oracles/unicview/model.h"

enum { MOST_ROUNDS = 3, MOST_READS = 6, LONGEST_READ = 120, LONGEST_GAP = 16, GRAPHICS_WORDS = 48 };
enum {
    DOT = 1,
    LINE,
    RECTANGLE,
    RECTANGLE_AREA,
    COPY = 6,
    ICON,
    SPECTRUM = 9,
    SEGMENT,
    BITMAP = 15
};
enum { SLIDER_HOLD_MS = 600, SKIP = 0xFE00, FINISH = 0xFF00 };

static uint32_t any_word(struct pnl_stimuli *stimuli)
{
    return pnl_any_below(stimuli, UINT16_MAX + 1);
}

static void add(struct pnl_stimulus *write, uint32_t word)
{
    if (write->item_count < PNL_MOST_STIMULUS_ITEMS) {
        write->items[write->item_count++] = word & UINT16_MAX;
    }
}

static void add_point(struct pnl_stimulus *write, struct pnl_point point)
{
    add(write, (uint32_t)point.x);
    add(write, (uint32_t)point.y);
}

static void write_registers(struct pnl_stimuli *stimuli, uint32_t first, size_t length,
                            uint32_t value)
{
    struct pnl_stimulus write = {.row = UV_WRITE_REG, .values = {first}};
    while (length-- > 0) {
        add(&write, value >> 8 * length & UINT8_MAX);
    }
    pnl_stimulate(stimuli, &write);
}

static bool is_usable(const struct pnl_object *object, uint32_t page)
{
    return uv_field(object, UV_F_PAGE) == page &&
           (!uv_is_control(object) || pnl_hmi_touch_area(object).right >= 0);
}

/* A key does nothing by itself, so it is seldom chosen. Returns NULL if the page has no object. */
static const struct pnl_object *any_object_on(struct pnl_stimuli *stimuli, uint32_t page,
                                              bool wants_control)
{
    const struct pnl_object *chosen = NULL;
    uint32_t total = 0;
    for (size_t i = 0; i < stimuli->object_count; i++) {
        const struct pnl_object *object = &stimuli->objects[i];
        bool is_key = uv_kind_of(object) == UV_BASIC_TOUCH &&
                      uv_field(object, UV_F_JUMP) >= HMI_FIRST_NO_PICTURE;
        uint32_t weight = is_key ? 1 : 16;
        if (is_usable(object, page) && (!wants_control || uv_is_control(object)) &&
            pnl_any_below(stimuli, total += weight) < weight) {
            chosen = object;
        }
    }
    return chosen;
}

/* The words beside each span show a write that goes too far. */
static void mark(bool *is_used, uint32_t first, uint32_t words)
{
    for (uint32_t vp = first > 0 ? first - 1 : 0; vp <= first + words && vp < HMI_RAM_WORDS; vp++) {
        is_used[vp] = true;
    }
}

static void mark_object(bool *is_used, const struct pnl_object *object)
{
    uint32_t words =
        uv_kind_of(object) == UV_GRAPHICS
            ? GRAPHICS_WORDS
            : HMI_NUMBER_WORDS + uv_field(object, UV_F_WORDS) + uv_field(object, UV_F_LENGTH) / 2;
    if (uv_has(object, UV_F_VP)) {
        mark(is_used, uv_field(object, UV_F_VP), words);
    }
    if (uv_has(object, UV_F_PP) && uv_field(object, UV_F_PP) != UV_NO_PP) {
        mark(is_used, uv_field(object, UV_F_PP), pnl_uv_parameter_words(object->kind));
    }
    for (enum uv_field when = UV_F_PRESS_OP; when <= UV_F_RELEASE_OP; when += HMI_COPY_FIELDS) {
        struct hmi_copying copy = pnl_hmi_copying(object, when);
        if (copy.operation == HMI_COPY_TO_RAM) {
            mark(is_used, copy.from, copy.bytes / 2);
            mark(is_used, copy.to, copy.bytes / 2);
        }
    }
}

static void read_page(struct pnl_stimuli *stimuli, uint32_t page)
{
    bool is_used[HMI_RAM_WORDS] = {false};
    for (size_t i = 0; i < stimuli->object_count; i++) {
        if (is_usable(&stimuli->objects[i], page)) {
            mark_object(is_used, &stimuli->objects[i]);
        }
    }
    for (uint32_t first = 0, reads = 0; first < HMI_RAM_WORDS && reads < MOST_READS; first++) {
        if (!is_used[first]) {
            continue;
        }
        uint32_t last = first;
        for (uint32_t vp = first;
             vp < HMI_RAM_WORDS && vp < first + LONGEST_READ && vp <= last + LONGEST_GAP; vp++) {
            last = is_used[vp] ? vp : last;
        }
        PNL_SEND(stimuli, UV_READ_VP, first, last - first + 1);
        first = last;
        reads++;
    }
}

/* Most values are at or between the object's limits, or have just as many digits as it shows. */
static uint64_t any_value_for(struct pnl_stimuli *stimuli, const struct pnl_object *object)
{
    uint32_t least = uv_field(object, UV_F_MIN);
    uint32_t most = uv_field(object, UV_F_MAX);
    uint32_t way = pnl_any_below(stimuli, 8);
    if (way > 0 && uv_has(object, UV_F_DIGITS)) {
        uint64_t lowest = 1;
        for (uint32_t i = 1; i < uv_field(object, UV_F_DIGITS) + uv_field(object, UV_F_DECIMALS);
             i++) {
            lowest *= 10;
        }
        uint64_t value = lowest + pnl_random_next(stimuli->random) % (9 * lowest + (lowest == 0));
        return way < 3 ? 0 - value : value;
    }
    if (way > 0 && uv_has(object, UV_F_STOP_VALUE)) {
        return uv_field(object, way < 6 ? UV_F_STOP_VALUE : UV_F_START_VALUE);
    }
    if (way == 0 || least >= most) {
        return pnl_one_in(stimuli->random, 2) ? least : pnl_random_next(stimuli->random);
    }
    return way < 3   ? least + pnl_any_below(stimuli, 3) - 1
           : way < 5 ? most + pnl_any_below(stimuli, 3) - 1
                     : least + pnl_any_below(stimuli, (uint64_t)most - least + 1);
}

static void add_number(struct pnl_stimuli *stimuli, struct pnl_stimulus *write,
                       const struct pnl_object *object)
{
    struct hmi_number_form form = pnl_hmi_number_form(object);
    uint64_t value = any_value_for(stimuli, object);
    if (form.bits < 16) {
        uint32_t mask = ((1U << form.bits) - 1) << form.shift;
        add(write, (any_word(stimuli) & ~mask) | ((uint32_t)value << form.shift & mask));
    }
    for (uint32_t left = form.bits / 16U; left-- > 0;) {
        add(write, (uint32_t)(value >> 16 * left));
    }
}

static void add_text(struct pnl_stimuli *stimuli, struct pnl_stimulus *write, uint32_t bytes)
{
    for (uint32_t left = 1 + pnl_any_below(stimuli, bytes / 2 + 1); left > 0; left--) {
        uint32_t high = '!' + pnl_any_below(stimuli, '~' - '!' + 1);
        add(write, high << 8 | ('!' + pnl_any_below(stimuli, '~' - '!' + 1)));
    }
    uint32_t terminator = pnl_one_in(stimuli->random, 2) ? UINT8_MAX : 0;
    if (pnl_one_in(stimuli->random, 2)) {
        write->items[write->item_count - 1] &= 0xFF00;
        write->items[write->item_count - 1] |= terminator;
    }
    add(write, terminator * 0x0101);
}

/* Returns the index of the word that starts with the control byte. Lines are level or upright. */
static size_t add_primitive(struct pnl_stimuli *stimuli, struct pnl_stimulus *write,
                            uint32_t function, struct pnl_box room)
{
    struct pnl_box box = pnl_any_box_in(stimuli, room);
    struct pnl_point first = {box.left, box.top};
    struct pnl_point last = {box.right, box.bottom};
    size_t start = write->item_count;
    if (function == COPY || function == SPECTRUM || function == SEGMENT) {
        add(write, function == COPY ? pnl_any_below(stimuli, 10) : any_word(stimuli));
        start++;
    }
    add_point(write, first);
    if (function == SPECTRUM) {
        add(write, (uint32_t)last.y);
    } else if (function == SEGMENT) {
        add_point(write, pnl_one_in(stimuli->random, 2) ? (struct pnl_point){first.x, last.y}
                                                        : (struct pnl_point){last.x, first.y});
    } else if (function == COPY) {
        struct pnl_box corners = pnl_whole_screen(stimuli);
        corners.right -= last.x - first.x;
        corners.bottom -= last.y - first.y;
        add_point(write, last);
        add_point(write, pnl_any_point_in(stimuli, corners));
    } else if (function == BITMAP) {
        struct pnl_point size = {1 + (last.x - first.x) % 4, 1 + (last.y - first.y) % 3};
        add_point(write, size);
        for (int left = size.x * size.y; left > 0; left--) {
            add(write, any_word(stimuli));
        }
    } else {
        if (function == RECTANGLE || function == RECTANGLE_AREA) {
            add_point(write, last);
        }
        add(write, function == ICON ? pnl_any_below(stimuli, 10) : any_word(stimuli));
    }
    return start;
}

static void add_path(struct pnl_stimuli *stimuli, struct pnl_stimulus *write, uint32_t segments,
                     struct pnl_box room)
{
    struct pnl_point point = pnl_any_point_in(stimuli, room);
    add(write, any_word(stimuli));
    for (uint32_t i = 0; i <= segments; i++) {
        add_point(write, point);
        struct pnl_point next = pnl_any_point_in(stimuli, room);
        point = i % 2 ? (struct pnl_point){point.x, next.y} : (struct pnl_point){next.x, point.y};
    }
}

/* Returns an icon library that some variable uses. */
static uint32_t any_library(const struct pnl_stimuli *stimuli)
{
    for (size_t i = 0; i < stimuli->object_count; i++) {
        if (uv_has(&stimuli->objects[i], UV_F_LIBRARY)) {
            return uv_field(&stimuli->objects[i], UV_F_LIBRARY);
        }
    }
    return 0;
}

/* Shapes may cross the edge of the variable's area, which must clip them (8.3.15). */
static void add_graphics(struct pnl_stimuli *stimuli, struct pnl_stimulus *write,
                         const struct pnl_object *variable)
{
    static const uint8_t functions[] = {DOT,  LINE,     RECTANGLE, RECTANGLE_AREA, COPY,
                                        ICON, SPECTRUM, SEGMENT,   BITMAP};
    struct pnl_box room = pnl_box_overlap(pnl_box_grown(pnl_hmi_box(variable, UV_F_AREA), 8),
                                          pnl_whole_screen(stimuli));
    uint32_t function = functions[pnl_any_below(stimuli, sizeof functions)];
    uint32_t count = 1 + pnl_any_below(stimuli, 6);
    room = room.left <= room.right && room.top <= room.bottom ? room : pnl_whole_screen(stimuli);
    add(write, function | (function == ICON ? any_library(stimuli) << 8 : 0));
    add(write, count);
    if (function == LINE) {
        add_path(stimuli, write, count, room);
        return;
    }
    /* The last one is past the count, and must not be drawn. */
    for (uint32_t i = 0; i <= count; i++) {
        size_t control = add_primitive(stimuli, write, function, room);
        uint32_t way = pnl_any_below(stimuli, 16);
        if (way < 2 && function != COPY && function != BITMAP && control < write->item_count) {
            write->items[control] |= way == 0 ? SKIP : FINISH;
        }
    }
}

/* Moves a variable through its PP. */
static void move(struct pnl_stimuli *stimuli, const struct pnl_object *variable)
{
    size_t offset = pnl_record_field(variable->kind, UV_F_AT)->offset - UV_FIRST_PARAMETER;
    struct pnl_stimulus write = {.row = UV_WRITE_VP,
                                 .values = {uv_field(variable, UV_F_PP) + (uint32_t)offset / 2}};
    add_point(&write, pnl_any_point_in(stimuli, pnl_whole_screen(stimuli)));
    pnl_stimulate(stimuli, &write);
}

static void write_to(struct pnl_stimuli *stimuli, const struct pnl_object *object)
{
    struct pnl_stimulus write = {.row = UV_WRITE_VP, .values = {uv_field(object, UV_F_VP)}};
    if (uv_has(object, UV_F_PP) && uv_field(object, UV_F_PP) != UV_NO_PP &&
        uv_has(object, UV_F_AT) && pnl_one_in(stimuli->random, 2)) {
        move(stimuli, object);
    }
    switch (uv_kind_of(object)) {
    case UV_GRAPHICS:
        add_graphics(stimuli, &write, object);
        break;
    case UV_TEXT_DISPLAY:
    case UV_HEX_DISPLAY:
        add_text(stimuli, &write, uv_field(object, UV_F_LENGTH));
        break;
    case UV_TOUCH_STATUS_CONTROL:
        write.values[0] =
            uv_field(object, pnl_one_in(stimuli->random, 2) ? UV_F_PRESS_FROM : UV_F_RELEASE_FROM);
        add(&write, any_word(stimuli));
        add(&write, any_word(stimuli));
        break;
    default:
        if (!uv_has(object, UV_F_VP)) {
            return;
        }
        add_number(stimuli, &write, object);
    }
    pnl_stimulate(stimuli, &write);
}

/* Taps any key of the input's keyboard whose code is in this range, if there is one. */
static void tap_key(struct pnl_stimuli *stimuli, const struct pnl_object *input, uint32_t least,
                    uint32_t most)
{
    bool is_own = pnl_hmi_has_own_keyboard(input);
    struct pnl_box part =
        is_own ? pnl_hmi_box(input, UV_F_KEYBOARD_AREA) : pnl_whole_screen(stimuli);
    struct pnl_point corner =
        is_own ? pnl_hmi_point(input, UV_F_KEYBOARD_AT) : (struct pnl_point){0, 0};
    struct pnl_box chosen = {0};
    uint32_t count = 0;
    for (const struct pnl_object *key = stimuli->objects;
         key < stimuli->objects + stimuli->object_count; key++) {
        struct pnl_box area = pnl_box_overlap(pnl_hmi_touch_area(key), part);
        uint32_t code = uv_field(key, UV_F_CODE) & UINT8_MAX;
        if (uv_kind_of(key) == UV_BASIC_TOUCH &&
            is_usable(key, uv_field(input, is_own ? UV_F_KEYBOARD : UV_F_PAGE)) &&
            area.right - area.left > 2 && area.bottom - area.top > 2 && code >= least &&
            code <= most && pnl_one_in(stimuli->random, ++count)) {
            chosen =
                pnl_box_moved(area, (struct pnl_point){corner.x - part.left, corner.y - part.top});
        }
    }
    if (count > 0) {
        pnl_stimulate_at(stimuli, PNL_STIMULUS_TAP,
                         pnl_any_point_in(stimuli, pnl_box_grown(chosen, -PNL_TOUCH_EDGE)));
    }
}

static void type(struct pnl_stimuli *stimuli, const struct pnl_object *input)
{
    bool is_text = uv_kind_of(input) == UV_TEXT_INPUT;
    uint32_t room = is_text ? 2 * uv_field(input, UV_F_WORDS) : uv_field(input, UV_F_DIGITS);
    if (uv_kind_of(input) == UV_POPUP) {
        tap_key(stimuli, input, 0, UINT8_MAX);
        return;
    }
    tap_key(stimuli, input, '1', is_text ? '~' : '9');
    for (uint32_t left = pnl_any_below(stimuli, (uint64_t)pnl_earlier(pnl_later(room, 1), 8));
         left > 0; left--) {
        if (!pnl_one_in(stimuli->random, 4)) {
            tap_key(stimuli, input, '0', is_text ? '~' : '9');
        } else if (is_text || pnl_one_in(stimuli->random, 3)) {
            tap_key(stimuli, input, HMI_KEY_BACKSPACE, is_text ? HMI_KEY_RIGHT : HMI_KEY_BACKSPACE);
        } else {
            tap_key(stimuli, input, '-', uv_field(input, UV_F_DECIMALS) > 0 ? '.' : '-');
        }
    }
    uint32_t last = pnl_one_in(stimuli->random, 6) ? HMI_KEY_CANCEL : HMI_KEY_RETURN;
    tap_key(stimuli, input, last, last);
}

/* Returns the page that is shown afterwards. */
static uint32_t touch(struct pnl_stimuli *stimuli, const struct pnl_object *control)
{
    struct pnl_box area = pnl_hmi_touch_area(control);
    struct pnl_point point = pnl_aim_at(stimuli, area);
    bool holds = uv_kind_of(control) == UV_SLIDER_INPUT || pnl_one_in(stimuli->random, 8);
    pnl_stimulate_at(stimuli, holds ? PNL_STIMULUS_PRESS : PNL_STIMULUS_TAP, point);
    if (holds) {
        pnl_stimulate_with(stimuli, PNL_STIMULUS_WAIT, SLIDER_HOLD_MS);
        pnl_stimulate_with(stimuli, PNL_STIMULUS_RELEASE, 0);
    }
    if (!pnl_box_holds(area, point)) {
        return uv_field(control, UV_F_PAGE);
    }
    if (uv_has(control, UV_F_KEYBOARD)) {
        type(stimuli, control);
    }
    bool jumps = uv_field(control, UV_F_JUMP) < HMI_FIRST_NO_PICTURE;
    return uv_field(control, jumps ? UV_F_JUMP : UV_F_PAGE);
}

void pnl_uv_touch_controls(struct pnl_stimuli *stimuli, uint32_t page)
{
    const struct pnl_object *control = NULL;
    for (uint32_t left = 1 + pnl_any_below(stimuli, 4);
         left > 0 && stimuli->can_touch && (control = any_object_on(stimuli, page, true)); left--) {
        page = touch(stimuli, control);
        pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    }
}

static void feed_curves(struct pnl_stimuli *stimuli)
{
    write_registers(stimuli, UV_CURVE_CLEAR, 1, UV_CLEAR_ALL_CURVES);
    pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    for (uint32_t writes = 1 + pnl_any_below(stimuli, 3); writes > 0; writes--) {
        uint32_t channels = 1 + pnl_any_below(stimuli, UINT8_MAX);
        struct pnl_stimulus write = {.row = UV_WRITE_CURVE, .values = {channels}};
        for (uint32_t left =
                 (uint32_t)__builtin_popcount(channels) * (1 + pnl_any_below(stimuli, 4));
             left > 0; left--) {
            add(&write, any_word(stimuli));
        }
        pnl_stimulate(stimuli, &write);
    }
}

/* Returns false once the page may have changed. */
static bool act(struct pnl_stimuli *stimuli, uint32_t page)
{
    const struct pnl_object *object = any_object_on(stimuli, page, false);
    if (!object || pnl_one_in(stimuli->random, 12)) {
        pnl_stimulate_at(stimuli, PNL_STIMULUS_TAP,
                         pnl_any_point_in(stimuli, pnl_whole_screen(stimuli)));
        return false;
    }
    if (!uv_is_control(object) || pnl_one_in(stimuli->random, 2)) {
        write_to(stimuli, object);
    }
    return !uv_is_control(object) || !stimuli->can_touch || touch(stimuli, object) == page;
}

static void play_round(struct pnl_stimuli *stimuli, bool is_first)
{
    uint32_t page =
        stimuli->object_count > 0
            ? uv_field(&stimuli->objects[pnl_any_below(stimuli, stimuli->object_count)], UV_F_PAGE)
            : pnl_any_below(stimuli, 2);
    write_registers(stimuli, UV_PICTURE, 2, page);
    read_page(stimuli, page);
    if (is_first) {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_READY, 0, UV_WRITE_CURVE);
    }
    if (stimuli->can_touch && (is_first || pnl_one_in(stimuli->random, 2))) {
        write_registers(stimuli, UV_TOUCH_ENABLE, 1,
                        pnl_one_in(stimuli->random, 12) ? 0 : UINT8_MAX);
        write_registers(stimuli, UV_TOUCH_FLAG, 1, 0);
    }
    for (uint32_t left = 1 + pnl_any_below(stimuli, 4); left > 0 && act(stimuli, page); left--) {
    }
    if (pnl_one_in(stimuli->random, 12)) {
        feed_curves(stimuli);
    }
    read_page(stimuli, page);
    PNL_SEND(stimuli, UV_READ_REG, UV_PICTURE, UV_TOUCH_ENABLE - UV_PICTURE);
    pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
}

void pnl_uv_stimulate(struct pnl_stimuli *stimuli)
{
    if (!stimuli->is_powered_on) {
        write_registers(stimuli, UV_RESET, 2, UV_RESET_KEY);
    }
    for (uint32_t round = 0, rounds = 1 + pnl_any_below(stimuli, MOST_ROUNDS); round < rounds;
         round++) {
        play_round(stimuli, round == 0);
    }
    /* This closes a keyboard that a touch may have left open. */
    if (!stimuli->is_powered_on && stimuli->can_touch) {
        write_registers(stimuli, UV_RESET, 2, UV_RESET_KEY);
    }
}

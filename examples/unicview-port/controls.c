/* Which control a touch or a software code activates, and when it acts (6.2, 8.2). */
#include "firmware.h"

/* Every control starts with these fields. */
enum { PICTURE = 0x00, AREA = 0x02, JUMP = 0x0A, EFFECT = 0x0C };
enum { SOFTWARE_CODE = AREA + 2, SOFTWARE_X = 0xFFFF, DISABLED = 0xFF };

/* Assumed: the length of the click. */
enum { CLICK_MS = 20, OPTIONS_2_NO_CLICK = 0x20 };

static const uint8_t *pressed;
static bool clicked;
static uint8_t software_code; /* It waits for the end of the cycle. Assumed: 0 is no code. */

static bool is_on_screen(const uint8_t *control)
{
    return word_at(&control[PICTURE]) == registers_picture();
}

static bool is_software(const uint8_t *control)
{
    return word_at(&control[AREA]) == SOFTWARE_X;
}

static void set_pressed(const uint8_t *control)
{
    pressed = control;
    display_invalidate();
}

/* Assumed: a control jumps when it is released, or its pressed effect could never be seen. */
static void finish(const uint8_t *control)
{
    action_release(control);
    if (control[JUMP] != DISABLED) {
        registers_set_picture(word_at(&control[JUMP]));
    }
}

void controls_press(Point point)
{
    clicked = false;
    for (const uint8_t *control = NULL; (control = project_next_control(control)) != NULL;) {
        if (is_on_screen(control) && !is_software(control) &&
            contains(area_at(&control[AREA]), point)) {
            clicked = !(saved_config[CONFIG_OPTIONS_2] & OPTIONS_2_NO_CLICK);
            if (clicked) {
                registers_sound_buzzer(CLICK_MS);
            }
            set_pressed(control);
            action_press(control);
            return;
        }
    }
}

/* Assumed: sliding off a control cancels it. */
void controls_move(Point point)
{
    if (pressed && !contains(area_at(&pressed[AREA]), point)) {
        controls_cancel();
    }
}

void controls_hold(Point point, uint32_t held_ms)
{
    if (pressed) {
        action_hold(pressed, point, held_ms);
    }
}

void controls_release(void)
{
    const uint8_t *control = pressed;
    if (control) {
        set_pressed(NULL);
        finish(control);
    }
}

void controls_cancel(void)
{
    set_pressed(NULL);
}

void controls_reset(void)
{
    pressed = NULL;
    clicked = false;
    software_code = 0;
}

void controls_request_software(uint8_t code)
{
    software_code = code;
}

void controls_run_software(void)
{
    uint8_t code = software_code;
    software_code = 0;
    for (const uint8_t *control = NULL; code && (control = project_next_control(control));) {
        if (is_on_screen(control) && is_software(control) && control[SOFTWARE_CODE] == code) {
            action_press(control);
            finish(control);
            return;
        }
    }
}

void controls_draw_effect(void)
{
    if (pressed && pressed[EFFECT] != DISABLED) {
        Area area = area_at(&pressed[AREA]);
        draw_picture_part(project_picture(word_at(&pressed[EFFECT])), area, area.first);
    }
}

bool controls_clicked(void)
{
    return clicked;
}

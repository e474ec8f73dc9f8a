/* What can be told of controls and display variables from their records alone. */
#ifndef PNL_ORACLES_UNICVIEW_OBJECTS_H
#define PNL_ORACLES_UNICVIEW_OBJECTS_H

#include "codecs/unicview/records.h"
#include "oracles/protocol.h"
#include "oracles/raster/raster.h"

enum { UV_FIRST_NO_PICTURE = 0xFF00, UV_TEXT_STATUS_ON = 0x55, UV_NUMBER_WORDS = 4 };
enum { UV_COPY_FIELDS = UV_F_HOLD_OP - UV_F_PRESS_OP };
enum uv_copy { UV_COPY_NOTHING, UV_COPY_TO_RAM, UV_COPY_TO_PORT, UV_COPY_TO_REGISTERS };
enum uv_key {
    UV_KEY_CANCEL = 0xF0,
    UV_KEY_RETURN,
    UV_KEY_BACKSPACE,
    UV_KEY_DELETE,
    UV_KEY_CAPS_LOCK,
    UV_KEY_LEFT = 0xF7,
    UV_KEY_RIGHT,
    UV_KEY_CLOSE_POPUP = 0xFF,
};

/* Where a number lies in the words from its VP on. */
struct uv_number_form {
    uint8_t bits;
    uint8_t shift;
    bool is_signed;
};

/* One of the three copies of a touch status control. */
struct uv_copying {
    enum uv_copy operation;
    uint32_t from;
    uint32_t to;
    uint32_t bytes;
};

static inline uint32_t uv_form_words(struct uv_number_form form)
{
    return (form.bits + 15U) / 16;
}

/* Objects are kept by page, with controls first. Returns a sign, as strcmp does. */
int pnl_uv_order(const struct pnl_object *left, const struct pnl_object *right);
struct pnl_objects pnl_uv_page(struct pnl_objects all, uint32_t page);
struct pnl_point pnl_uv_point(const struct pnl_object *object, enum uv_field id);
/* As written, so it may be reversed. */
struct pnl_box pnl_uv_box(const struct pnl_object *object, enum uv_field id);

bool pnl_uv_is_soft(const struct pnl_object *control);
uint8_t pnl_uv_soft_code(const struct pnl_object *control);
/* The file that an audio control plays, or -1. */
int pnl_uv_audio_id(const struct pnl_object *control);
/* Without the audio's nibbles. Empty for a software control, or one marked invalid. */
struct pnl_box pnl_uv_touch_area(const struct pnl_object *control);
bool pnl_uv_has_own_keyboard(const struct pnl_object *control);
/* `when` is UV_F_PRESS_OP, UV_F_HOLD_OP or UV_F_RELEASE_OP. */
struct uv_copying pnl_uv_copying(const struct pnl_object *control, enum uv_field when);

/* What a bitwise icon shows for a bit of this value (8.3.5). Fixed, for any other object. */
enum uv_bit_look { UV_BIT_FIXED, UV_BIT_HIDDEN, UV_BIT_ANIMATED };
enum uv_bit_look pnl_uv_bit_look(const struct pnl_object *object, unsigned bit);

/* By the codes of 8.3.7. */
struct uv_number_form pnl_uv_sized_form(uint32_t code);
/* By the object's own mode; a word, if it has none. */
struct uv_number_form pnl_uv_number_form(const struct pnl_object *object);
int64_t pnl_uv_read_number(struct uv_number_form form, const uint16_t *words);
/* Its min and max, as its number form reads them. */
void pnl_uv_limits(const struct pnl_object *object, int64_t *least, int64_t *most);
/* Where `value`, kept between two inputs, falls between two outputs. Rounds towards the first. */
int64_t pnl_uv_scale(int64_t value, int64_t input_from, int64_t input_to, int64_t from, int64_t to);

#endif

/* These functions read controls and display variables. They need only the records, and no state. */
#ifndef PNL_ORACLES_HMI_OBJECTS_H
#define PNL_ORACLES_HMI_OBJECTS_H

#include "codecs/unicview/records.h"
#include "oracles/protocol.h"
#include "oracles/raster/raster.h"

enum { HMI_FIRST_NO_PICTURE = 0xFF00, HMI_TEXT_STATUS_ON = 0x55, HMI_NUMBER_WORDS = 4 };
enum { HMI_COPY_FIELDS = UV_F_HOLD_OP - UV_F_PRESS_OP };
enum hmi_copy { HMI_COPY_NOTHING, HMI_COPY_TO_RAM, HMI_COPY_TO_PORT, HMI_COPY_TO_REGISTERS };
enum hmi_key {
    HMI_KEY_CANCEL = 0xF0,
    HMI_KEY_RETURN,
    HMI_KEY_BACKSPACE,
    HMI_KEY_DELETE,
    HMI_KEY_CAPS_LOCK,
    HMI_KEY_LEFT = 0xF7,
    HMI_KEY_RIGHT,
    HMI_KEY_CLOSE_POPUP = 0xFF,
};

/* A number form says where a number's bits lie in the words that start at its VP. */
struct hmi_number_form {
    uint8_t bits;
    uint8_t shift;
    bool is_signed;
};

/* This is the copy that a touch status control makes on a press, a hold or a release. */
struct hmi_copying {
    enum hmi_copy operation;
    uint32_t from;
    uint32_t to;
    uint32_t bytes;
};

static inline uint32_t hmi_form_words(struct hmi_number_form form)
{
    return (form.bits + 15U) / 16;
}

/* Compares as strcmp does. Objects are sorted by page, with a page's controls first. */
int pnl_hmi_order(const struct pnl_object *left, const struct pnl_object *right);
struct pnl_objects pnl_hmi_objects_on(struct pnl_objects all, uint32_t page);
struct pnl_point pnl_hmi_point(const struct pnl_object *object, enum uv_field id);
/* Returns the corners as the record has them, so they may be the wrong way round. */
struct pnl_box pnl_hmi_box(const struct pnl_object *object, enum uv_field id);

bool pnl_hmi_is_soft(const struct pnl_object *control);
uint8_t pnl_hmi_soft_code(const struct pnl_object *control);
/* The file that an audio control plays, or -1. */
int pnl_hmi_audio_id(const struct pnl_object *control);
/*
 * Returns the area without the bits that hold an audio file's number. It is empty for a software
 * control, and for one that is marked invalid.
 */
struct pnl_box pnl_hmi_touch_area(const struct pnl_object *control);
bool pnl_hmi_has_own_keyboard(const struct pnl_object *control);
/* `when` is UV_F_PRESS_OP, UV_F_HOLD_OP or UV_F_RELEASE_OP. */
struct hmi_copying pnl_hmi_copying(const struct pnl_object *control, enum uv_field when);

/*
 * Says how a bitwise icon shows a bit that is 0 or 1 (8.3.5). Any other object gives HMI_BIT_FIXED.
 */
enum hmi_bit_look { HMI_BIT_FIXED, HMI_BIT_HIDDEN, HMI_BIT_ANIMATED };
enum hmi_bit_look pnl_hmi_bit_look(const struct pnl_object *object, unsigned bit);

/* Returns the form that a size code of 8.3.7 stands for. */
struct hmi_number_form pnl_hmi_sized_form(uint32_t code);
/* Returns the form that the object's mode selects, or one word if it has no mode. */
struct hmi_number_form pnl_hmi_number_form(const struct pnl_object *object);
int64_t pnl_hmi_read_number(struct hmi_number_form form, const uint16_t *words);
/* Gives the object's min and max, with a sign if its number form has one. */
void pnl_hmi_limits(const struct pnl_object *object, int64_t *least, int64_t *most);
/* Clamps `value` to the input range, and maps it onto the output range. Rounds towards `from`. */
int64_t pnl_hmi_scale(int64_t value, int64_t input_from, int64_t input_to, int64_t from,
                      int64_t to);

#endif

/* Each Modbus firmware has a UnicView panel inside. These are the functions that the two share. */
#ifndef PNL_ORACLES_MODBUS_FIRMWARE_H
#define PNL_ORACLES_MODBUS_FIRMWARE_H

#include "codecs/modbus/modbus.h"
#include "oracles/unicview/descriptor.h"
#include "oracles/unicview/model.h"

/* Each model starts with this. */
struct mb_firmware {
    struct pnl_core core;
    struct uv_model *panel;
};

/* Returns the inner panel's settings. The first `shared` are copied from the firmware's. */
struct pnl_settings pnl_mb_panel_settings(const struct pnl_settings *settings, size_t shared);
/* These suit either model, and pass the call to the panel inside. */
void pnl_mb_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us);
void pnl_mb_release(void *opaque, int64_t now_us);
bool pnl_mb_declare(void *opaque, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error);
bool pnl_mb_screen(void *opaque, int64_t now_us, struct pnl_image *raster);

extern const struct pnl_object_support pnl_mb_object_support;

/* Returns the framing for codes 0 to 3 of RA (10.2), and PNL_FRAMING_AS_GIVEN for any other. */
enum pnl_framing pnl_mb_framing(uint32_t code);
/* Frames a body under a slave id, and leaves it in `frame`. A simulator also sends it. */
void pnl_mb_send(struct pnl_core *core, uint8_t id, const uint8_t *body, size_t length,
                 struct pnl_message *frame);

/* These report a fault of the message that is being handled. */
void pnl_mb_report_damage(struct pnl_core *core, size_t rule, size_t crc_rule);
void pnl_mb_report_mismatch(struct pnl_core *core, size_t rule, const struct pnl_message *request);

#endif

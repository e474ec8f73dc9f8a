/* What the parts that act on controls share (8.2). */
#ifndef PNL_ORACLES_UNICVIEW_CONTROLS_CONTROLS_H
#define PNL_ORACLES_UNICVIEW_CONTROLS_CONTROLS_H

#include "oracles/unicview/model.h"

/* values.c */
int64_t pnl_uv_get_number(const struct uv_model *model, const struct pnl_object *control);
/* Writes the control's VP, and uploads it. */
void pnl_uv_put_number(struct uv_model *model, const struct pnl_object *control, int64_t value);
void pnl_uv_upload(struct uv_model *model, const struct pnl_object *control, uint32_t words);
void pnl_uv_step(struct uv_model *model, const struct pnl_object *control);
void pnl_uv_slide(struct uv_model *model, const struct pnl_object *control,
                  struct pnl_point finger);
/* `when` is as for pnl_uv_copying. */
void pnl_uv_copy(struct uv_model *model, const struct pnl_object *control, enum uv_field when);

/* keyboard.c */
void pnl_uv_open_keyboard(struct uv_model *model, const struct pnl_object *control);
void pnl_uv_type(struct uv_model *model, const struct pnl_object *key);

/* entry.c. Each is for the open keyboard's control. The last returns false to refuse the entry. */
void pnl_uv_start_entry(struct uv_model *model);
void pnl_uv_edit_entry(struct uv_keyboard *keyboard, uint32_t code);
bool pnl_uv_accept_entry(struct uv_model *model);

#endif

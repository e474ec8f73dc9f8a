/* These functions carry out what controls do: writing values, and running keyboards (8.2). */
#ifndef PNL_ORACLES_HMI_CONTROLS_CONTROLS_H
#define PNL_ORACLES_HMI_CONTROLS_CONTROLS_H

#include "oracles/hmi/hmi.h"

/* values.c */
int64_t pnl_hmi_get_number(const struct hmi *hmi, const struct pnl_object *control);
/* Writes the control's VP, and uploads it. */
void pnl_hmi_put_number(struct hmi *hmi, const struct pnl_object *control, int64_t value);
void pnl_hmi_upload(struct hmi *hmi, const struct pnl_object *control, uint32_t words);
void pnl_hmi_step(struct hmi *hmi, const struct pnl_object *control);
void pnl_hmi_slide(struct hmi *hmi, const struct pnl_object *control, struct pnl_point finger);
/* Carries out one copy of a touch status control. `when` is as for pnl_hmi_copying. */
void pnl_hmi_copy(struct hmi *hmi, const struct pnl_object *control, enum uv_field when);

/* keyboard.c */
void pnl_hmi_open_keyboard(struct hmi *hmi, const struct pnl_object *control);
void pnl_hmi_type(struct hmi *hmi, const struct pnl_object *key);

/* entry.c. These work on the open keyboard's entry. The last returns false if it refuses it. */
void pnl_hmi_start_entry(struct hmi *hmi);
void pnl_hmi_edit_entry(struct hmi_keyboard *keyboard, uint32_t code);
bool pnl_hmi_accept_entry(struct hmi *hmi);

#endif

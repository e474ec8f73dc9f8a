/* These functions parse what follows the first word of a line in layout.txt. Both modify the
 * text. */
#ifndef PNL_ORACLES_VLCDS_LAYOUT_LINE_H
#define PNL_ORACLES_VLCDS_LAYOUT_LINE_H

#include "oracles/vlcds/layout.h"

bool pnl_vl_read_page(char *text, uint32_t *id, struct vl_page *page, struct pnl_error *error);
/* The address gives the kind and the page. */
bool pnl_vl_read_control(char *text, struct vl_address address, struct vl_control *control,
                         struct pnl_error *error);

#endif

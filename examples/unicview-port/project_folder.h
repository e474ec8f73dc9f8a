/* This reads a project from a folder on a PC. It stands in for a board's download from USB. */
#ifndef UNICVIEW_PORT_PROJECT_FOLDER_H
#define UNICVIEW_PORT_PROJECT_FOLDER_H

#include "panel.h"

/*
 * Reads CONFIG.txt, 13*.bin, 14*.bin, 22*.bin, N*.ICO and N*.bmp, and passes over other files.
 * Returns NULL, with the reason on standard error, if one is damaged or a picture is not a BMP.
 */
Project *project_folder_read(const char *folder);

/* Takes NULL too. */
void project_folder_free(Project *project);

#endif

/* A project is the set of files that a panel holds. They are read into memory beforehand, so that
 * oracles need no I/O. */
#ifndef PNL_ORACLES_PROJECT_H
#define PNL_ORACLES_PROJECT_H

#include "support/arena.h"
#include "support/image/image.h"

enum { PNL_MAX_PICTURES = 8192 };

struct pnl_project_file {
    const char *path; /* from the project's top, with / between its parts */
    bool is_folder;
    struct pnl_buffer contents;
    int width; /* of a picture that has a number */
    int height;
    struct pnl_image decoded; /* a cache, because decoding costs more than drawing */
};

/* To make an empty project, zero it and set its name. */
struct pnl_project {
    const char *name;   /* for messages */
    bool omits_objects; /* its controls and display variables are left out when it is prepared */
    struct pnl_buffer files;
    struct pnl_arena arena;
    const struct pnl_project_file *pictures[PNL_MAX_PICTURES]; /* by number, or NULL */
    const void *prepared; /* what its protocol has read from the files, or NULL */
};

/* Takes the files of a project that is written out. A folder comes before the files in it. */
struct pnl_file_sink {
    /* `contents` is NULL for a folder. */
    bool (*take)(void *context, const char *path, const struct pnl_buffer *contents,
                 struct pnl_error *error);
    void *context;
};

/* Takes ownership of `contents`, or adds a folder if that is NULL. Add every file before numbering
 * any picture. */
bool pnl_project_add(void *project, const char *path, struct pnl_buffer *contents);
size_t pnl_project_count(const struct pnl_project *project);
const struct pnl_project_file *pnl_project_file(const struct pnl_project *project, size_t index);
/* Ignores letter case. NULL if there is none. */
const struct pnl_project_file *pnl_project_find(const struct pnl_project *project,
                                                const char *path);
/* Gives a picture its number. Fails if the number is taken or above `last`, or if the file is not a
 * picture. */
bool pnl_project_number(struct pnl_project *project, const struct pnl_project_file *file,
                        uint32_t number, uint32_t last, struct pnl_error *error);

/* Numbers the pictures at the project's top whose names start with digits: "10_Main.bmp". A number
 * past `last` is an error, unless the panel also takes files by name. */
bool pnl_project_number_by_name(struct pnl_project *project, uint32_t last, bool takes_any_file,
                                struct pnl_error *error);
/* False if there is no such picture, as with a NULL project. */
bool pnl_project_has_picture(const struct pnl_project *project, uint32_t number);
/* Returns the picture, reduced to the colours of RGB565 and valid until the next call. Returns NULL
 * if there is no such picture, or if memory runs out. */
const struct pnl_image *pnl_project_picture(const struct pnl_project *project, uint32_t number);
void pnl_project_free(struct pnl_project *project);

#endif

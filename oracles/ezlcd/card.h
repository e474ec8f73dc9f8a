/* A card holds the files of an SD card in memory. A monitor's card has only the files that it has
 * seen. */
#ifndef PNL_ORACLES_EZLCD_CARD_H
#define PNL_ORACLES_EZLCD_CARD_H

#include "oracles/project.h"

enum { EZ_PATH_LIMIT = 64, EZ_ENTRY_LIMIT = 8192 };

struct ez_entry {
    char *path; /* in the form that pnl_ez_plain_path returns */
    bool is_folder;
    bool is_gone;
    bool is_unseen;                    /* a monitor does not know its contents */
    const struct pnl_buffer *borrowed; /* from the project, until the first write */
    struct pnl_buffer own;
};

/* A zeroed struct is an empty card. Entries never move in memory. */
struct ez_card {
    struct pnl_buffer entries; /* of pointers */
    uint64_t used;
};

/* Removes the drive, and the slashes at either end, in place. */
char *pnl_ez_plain_path(char *path);
/* Whether a name matches a pattern with * and ?, ignoring letter case. */
bool pnl_ez_name_matches(const char *pattern, const char *name);
/* The vendor's own picture formats are not documented, so such a file is assumed to be valid. */
bool pnl_ez_is_vendor_picture(const char *name);

size_t pnl_ez_entry_count(const struct ez_card *card);
struct ez_entry *pnl_ez_entry_at(const struct ez_card *card, size_t index);
/* Also finds an entry that has been deleted. */
struct ez_entry *pnl_ez_entry_find(const struct ez_card *card, const char *path);
/* The entry's name if it is directly in that folder, else NULL. The top folder is "". */
const char *pnl_ez_name_in(const struct ez_entry *entry, const char *folder);
/* Creates the entry, or empties it if it exists. Returns NULL past the limit, or if memory runs
 * out. */
struct ez_entry *pnl_ez_entry_make(struct ez_card *card, const char *path, bool is_folder);
void pnl_ez_entry_remove(struct ez_card *card, struct ez_entry *entry);
/* For a monitor. No path finds the entry any more, though an open file id may still refer to it. */
void pnl_ez_entry_disown(struct ez_entry *entry);
const struct pnl_buffer *pnl_ez_contents(const struct ez_entry *entry);
/* `position` must be at most the file's size. Returns false if memory runs out. */
bool pnl_ez_entry_write(struct ez_card *card, struct ez_entry *entry, size_t position,
                        const uint8_t *bytes, size_t length);

bool pnl_ez_card_fill(struct ez_card *card, const struct pnl_project *project);
void pnl_ez_card_erase(struct ez_card *card);

#endif

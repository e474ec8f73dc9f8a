#include "support/folder.h"

#include "support/file.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>

struct walk {
    const char *root;
    pnl_entry_taker *take; /* NULL in the pass that only checks the limits */
    void *context;
    struct pnl_error *error;
    size_t entries;
    uint64_t size;
};

static int by_name(const FTSENT **left, const FTSENT **right)
{
    return strcmp((*left)->fts_name, (*right)->fts_name);
}

static bool take_entry(struct walk *walk, const FTSENT *entry)
{
    bool is_file = entry->fts_info == FTS_F;
    walk->size += is_file ? (uint64_t)entry->fts_statp->st_size : 0;
    if (++walk->entries > PNL_FOLDER_LIMIT_ENTRIES || walk->size > PNL_FOLDER_LIMIT_MIB << 20) {
        return PNL_FAIL(walk->error, "%s: past the limit of %d files and folders, or of %d MiB",
                        walk->root, PNL_FOLDER_LIMIT_ENTRIES, PNL_FOLDER_LIMIT_MIB);
    }
    if (!walk->take) {
        return true;
    }
    const char *path = entry->fts_path + strlen(walk->root);
    struct pnl_buffer contents = {0};
    bool ok = (!is_file ||
               pnl_read_file(entry->fts_path, PNL_FOLDER_LIMIT_MIB, &contents, walk->error)) &&
              (walk->take(walk->context, path + strspn(path, "/"), is_file ? &contents : NULL) ||
               PNL_NO_MEMORY(walk->error));
    pnl_buffer_free(&contents);
    return ok;
}

static bool visit(struct walk *walk, FTS *tree, FTSENT *entry)
{
    int kind = entry->fts_info;
    bool is_root = entry->fts_level == 0;
    if (kind == FTS_DP || (is_root && kind == FTS_D)) {
        return true;
    }
    if (!is_root && entry->fts_name[0] == '.') {
        fts_set(tree, entry, FTS_SKIP);
        return true;
    }
    if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS) {
        return PNL_FAIL(walk->error, "%s: cannot read: %s", entry->fts_path,
                        strerror(entry->fts_errno));
    }
    if (is_root) {
        return PNL_FAIL(walk->error, "%s: not a folder", entry->fts_path);
    }
    return kind == FTS_F || kind == FTS_D
               ? take_entry(walk, entry)
               : PNL_FAIL(walk->error,
                          "%s: not a plain file or folder, or a link that is broken "
                          "or loops",
                          entry->fts_path);
}

static bool walk_tree(struct walk walk)
{
    char *roots[] = {(char *)walk.root, NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!tree) {
        return PNL_FAIL(walk.error, "%s: cannot read: %s", walk.root, strerror(errno));
    }
    bool ok = true;
    for (FTSENT *entry = NULL; ok && (entry = fts_read(tree));) {
        ok = visit(&walk, tree, entry);
    }
    fts_close(tree);
    return ok;
}

bool pnl_read_folder(const char *root, pnl_entry_taker *take, void *context,
                     struct pnl_error *error)
{
    return walk_tree((struct walk){.root = root, .error = error}) &&
           walk_tree((struct walk){.root = root, .take = take, .context = context, .error = error});
}

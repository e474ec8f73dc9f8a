/*
 * The `export` subcommand writes out the built-in vectors and test projects. This file also has the
 * notes that point to it.
 */
#include "cli/cli.h"

#include "conformance/vectors/projects.h"
#include "support/embedded.h"
#include "support/file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#define CORPUS "corpus/"

enum { CONFLICTS_LISTED = 10 };

enum copy_state { COPY_ABSENT, COPY_SAME, COPY_DIFFERENT };

struct job {
    const char *folder;
    int folder_length;                   /* without any slashes at the end */
    const struct pnl_protocol *protocol; /* NULL for all */
    size_t counts[COPY_DIFFERENT + 1];
};

static enum copy_state state_of(const char *path, const struct pnl_embedded_file *file)
{
    struct stat status;
    if (lstat(path, &status) != 0) {
        return COPY_ABSENT;
    }
    struct pnl_buffer contents = {0};
    struct pnl_error ignored;
    bool is_same = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                   (size_t)status.st_size == file->length &&
                   pnl_read_file(path, (file->length >> 20) + 1, &contents, &ignored) &&
                   contents.length == file->length &&
                   memcmp(pnl_buffer_text(&contents), file->bytes, file->length) == 0;
    pnl_buffer_free(&contents);
    return is_same ? COPY_SAME : COPY_DIFFERENT;
}

static bool is_file_of(const struct pnl_embedded_file *file, const struct pnl_protocol *protocol)
{
    return strncmp(file->path, CORPUS, strlen(CORPUS)) == 0 &&
           (!protocol || strcmp(file->folder, protocol->name) == 0);
}

static bool make_path(const struct job *job, const struct pnl_embedded_file *file, char *path,
                      struct pnl_error *error)
{
    return snprintf(path, PATH_MAX, "%.*s/%s", job->folder_length, job->folder, file->path) <
               PATH_MAX ||
           PNL_FAIL(error, "%.300s: the folder's name is too long", job->folder);
}

/* Every file is looked at before any is written, so that a refusal leaves nothing half done. */
static bool check_destinations(const struct job *job, bool may_replace, struct pnl_error *error)
{
    size_t conflicts = 0;
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        char path[PATH_MAX];
        struct stat status;
        if (!is_file_of(file, job->protocol)) {
            continue;
        }
        if (!make_path(job, file, path, error)) {
            return false;
        }
        bool exists = stat(path, &status) == 0;
        if (!exists && errno != ENOENT) {
            return PNL_FAIL(error, "%.500s: cannot write: %s", path, strerror(errno));
        }
        if (exists && !S_ISREG(status.st_mode)) {
            return PNL_FAIL(error, "%.500s: not a plain file, so nothing was written", path);
        }
        if (!may_replace && state_of(path, file) == COPY_DIFFERENT &&
            conflicts++ < CONFLICTS_LISTED) {
            say("%s differs from the built-in file", path);
        }
    }
    return conflicts == 0 || PNL_FAIL(error, "nothing was written, as %zu %s; --force replaces %s",
                                      conflicts, conflicts == 1 ? "file differs" : "files differ",
                                      conflicts == 1 ? "it" : "them");
}

static bool make_parents(char *path, struct pnl_error *error)
{
    bool ok = true;
    for (char *slash = path; ok && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        ok = mkdir(path, 0777) == 0 || errno == EEXIST ||
             PNL_FAIL(error, "%.500s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    return ok;
}

static bool write_copy(struct job *job, const struct pnl_embedded_file *file,
                       struct pnl_error *error)
{
    char path[PATH_MAX];
    if (!make_path(job, file, path, error)) {
        return false;
    }
    enum copy_state state = state_of(path, file);
    job->counts[state]++;
    if (state == COPY_SAME) {
        return true;
    }
    struct pnl_buffer contents = {0};
    pnl_buffer_add(&contents, file->bytes, file->length);
    bool ok = make_parents(path, error) && pnl_write_file(path, &contents, error);
    pnl_buffer_free(&contents);
    if (ok && state == COPY_DIFFERENT) {
        print_to(stdout, "replaced %s", path);
    }
    return ok;
}

static bool write_protocol(struct job *job, const struct pnl_protocol *protocol,
                           struct pnl_error *error)
{
    size_t vectors = 0;
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        if (!is_file_of(file, protocol)) {
            continue;
        }
        if (!write_copy(job, file, error)) {
            return false;
        }
        vectors += has_vector_suffix(file->path);
    }
    print_to(stdout, "%.*s/" CORPUS "%s: %zu vectors%s", job->folder_length, job->folder,
             protocol->name, vectors,
             pnl_test_project_bit(protocol) != 0 ? ", and the test project in project/" : "");
    return true;
}

static int export_files(const struct arguments *arguments, struct pnl_error *error)
{
    struct job job = {.folder = operands(arguments)[0]};
    if (arguments->operand_count != 1 || !*job.folder || strcmp(job.folder, "-") == 0) {
        pnl_error_set(error, "give one folder to write to, as in 'panelcheck export .'");
        return EXIT_USAGE;
    }
    job.folder_length = (int)strnlen(job.folder, PATH_MAX);
    while (job.folder_length > 0 && job.folder[job.folder_length - 1] == '/') {
        job.folder_length--;
    }
    bool ok = choose_protocol(arguments, false, &job.protocol, error) &&
              check_destinations(&job, arguments->values[OPTION_OVERWRITE] != NULL, error);
    for (size_t i = 0; ok && pnl_protocol_at(i); i++) {
        ok = (job.protocol && job.protocol != pnl_protocol_at(i)) ||
             write_protocol(&job, pnl_protocol_at(i), error);
    }
    if (!ok) {
        return EXIT_USAGE;
    }
    size_t written = job.counts[COPY_ABSENT] + job.counts[COPY_DIFFERENT];
    printf("%zu file%s written, %zu already up to date\n", written, written == 1 ? "" : "s",
           job.counts[COPY_SAME]);
    return EXIT_CLEAN;
}

const struct subcommand export_subcommand = {
    .name = "export",
    .summary = "Write the built-in vectors and test projects to DIR/corpus/PROTOCOL",
    .usage = "[-p PROTO] [--force] DIR",
    .example = "-p unicview .",
    .takes = {TAKES(PROTOCOL), TAKES(OVERWRITE)},
    .run = export_files,
};

/* Whether the terminal has shown a line of a vector that is inside the program. */
static bool cites_vector(const struct pnl_result *result)
{
    return result->test->is_built_in && !result->test->is_from_disk &&
           pnl_result_headline(result) && result->verdict != PNL_XFAIL && !result->is_accepted;
}

void point_to_cited_vectors(const struct pnl_report *report)
{
    const struct pnl_case *first = NULL;
    bool is_one_protocol = true;
    bool has_other_version = false;
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        const struct pnl_case *test = result->test;
        enum copy_state state =
            cites_vector(result) ? state_of(test->file, pnl_embedded_file(test->file)) : COPY_SAME;
        if (state != COPY_SAME) {
            first = !first || (state == COPY_DIFFERENT && !has_other_version) ? test : first;
            has_other_version |= state == COPY_DIFFERENT;
        }
        is_one_protocol &= test->protocol == pnl_report_result(report, 0)->test->protocol;
    }
    if (!first) {
        return;
    }
    const char *option = is_one_protocol ? " -p " : "";
    const char *name = is_one_protocol ? first->protocol->name : "";
    if (has_other_version) {
        say("%s differs from the built-in vector that was run; 'panelcheck export%s%s DIR' writes "
            "out the built-in ones",
            first->file, option, name);
    } else {
        say("the vectors are built in; to open the lines cited, run 'panelcheck export%s%s .'",
            option, name);
    }
}

void point_to_test_projects(const struct pnl_protocol *chosen)
{
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        if (is_file_of(file, chosen) && strstr(file->path, "/project/") &&
            !pnl_is_file(file->path)) {
            say(CORPUS " is built in; to get its files, run 'panelcheck export%s%s .'",
                chosen ? " -p " : "", chosen ? chosen->name : "");
            return;
        }
    }
}

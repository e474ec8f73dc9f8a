/* This file reads a live panel's screen back. It makes the panel save a screen capture, finds the
 * new file by listing the folder before and after, reads it, and deletes it. No other file is
 * opened or changed. */
#include "oracles/ezlcd/model.h"

#include <stdio.h>
#include <string.h>

enum { FILE_ID = 2, CHUNK = 4096, NUMBERS = 10000, SIZE_LIMIT = 4 * PNL_MAX_IMAGE_SIDE * 1024 };

struct job {
    const struct pnl_dialogue *dialogue;
    struct pnl_buffer reply;
    struct pnl_error *why;
    char path[EZ_PATH_LIMIT];
};

int pnl_ez_capture_number(const char *name, size_t length)
{
    static const char form[] = "Scr_0000.bmp";
    int number = 0;
    if (length != strlen(form) || strncasecmp(name, form, 4) != 0 ||
        strncasecmp(name + 8, form + 8, 4) != 0) {
        return -1;
    }
    for (size_t i = 4; i < 8 && number >= 0; i++) {
        number = name[i] >= '0' && name[i] <= '9' ? 10 * number + name[i] - '0' : -1;
    }
    return number;
}

/* Sends a command with whichever of a file id, `count` and `path` it takes. Returns true if it
 * succeeds. */
static bool ask(struct job *job, enum pnl_ez_command id, uint32_t count, const char *path)
{
    const struct pnl_command *command = &pnl_ez_commands[id];
    uint8_t body[2 + EZ_PATH_LIMIT] = {command->opcode, FILE_ID};
    size_t length = pnl_command_head_length(command, 0);
    if (id == EZ_SD_FILE_READ) {
        pnl_store_as(body + 2, pnl_field_form(&command->fields[1], 0), count);
    } else if (path) {
        length += 1 + (size_t)snprintf((char *)body + length, EZ_PATH_LIMIT, "%s", path);
    }
    const struct pnl_command *said = job->dialogue->exchange(job->dialogue->context, body, length,
                                                             command->reply ? &job->reply : NULL);
    if (!said) {
        pnl_buffer_clear(&job->reply);
    }
    return said && said == command->reply;
}

static bool was_refused(const struct job *job)
{
    return job->reply.length > 0;
}

/* The panel may refuse to list the folder if it does not exist yet. */
static bool list_captures(struct job *job, bool *is_there)
{
    if (!ask(job, EZ_SD_FILE_LIST, 0, EZ_CAPTURE_FOLDER)) {
        return was_refused(job) || PNL_FAIL(job->why, "sd_file_list got no answer");
    }
    for (const char *at = pnl_buffer_text(&job->reply) + 1; *at; at += strspn(at, "\r\n")) {
        int number = pnl_ez_capture_number(at, strcspn(at, "\r\n"));
        if (number >= 0) {
            is_there[number] = true;
        }
        at += strcspn(at, "\r\n");
    }
    return true;
}

static enum pnl_capture make_file(struct job *job)
{
    bool before[NUMBERS] = {false};
    bool after[NUMBERS] = {false};
    if (!ask(job, EZ_SD_INSERTED, 0, NULL)) {
        pnl_error_set(job->why, was_refused(job) ? "the panel reports no SD card"
                                                 : "sd_inserted got no answer");
        return PNL_CAPTURE_NOT_NOW;
    }
    if (!list_captures(job, before)) {
        return PNL_CAPTURE_BROKEN;
    }
    /* The manual does not rule out that numbering restarts, and overwrites an earlier capture. */
    bool has_earlier = memchr(before, true, sizeof before);
    if (has_earlier && !job->dialogue->allows_hazardous) {
        pnl_error_set(
            job->why, EZ_CAPTURE_FOLDER
            " holds captures that a new one might replace; move them, or give --allow hazardous");
        return PNL_CAPTURE_NOT_NOW;
    }
    if (!ask(job, EZ_SD_SCREEN_CAPTURE, 0, NULL)) {
        pnl_error_set(job->why, was_refused(job)
                                    ? "the panel refused; the card may be full or locked"
                                    : "sd_screen_capture got no answer");
        return was_refused(job) ? PNL_CAPTURE_UNAVAILABLE : PNL_CAPTURE_BROKEN;
    }
    if (!list_captures(job, after)) {
        return PNL_CAPTURE_BROKEN;
    }
    int fresh = 0;
    for (int number = 0; number < NUMBERS; number++) {
        if (after[number] && !before[number]) {
            snprintf(job->path, sizeof job->path, EZ_CAPTURE_FOLDER "/Scr_%04d.bmp", number);
            fresh++;
        }
    }
    if (fresh == 1) {
        return PNL_CAPTURED;
    }
    pnl_error_set(job->why,
                  "after a capture, " EZ_CAPTURE_FOLDER " lists %d new files Scr_NNNN.bmp, not one",
                  fresh);
    return fresh == 0 && has_earlier ? PNL_CAPTURE_UNAVAILABLE : PNL_CAPTURE_BROKEN;
}

static enum pnl_capture read_file(struct job *job, struct pnl_buffer *file)
{
    if (!ask(job, EZ_SD_FILE_OPEN, 0, job->path) || pnl_buffer_text(&job->reply)[1] == 0 ||
        !ask(job, EZ_SD_FILE_GET_SIZE, 0, NULL)) {
        pnl_error_set(job->why, "%s is listed, but cannot be opened and measured", job->path);
        return PNL_CAPTURE_BROKEN;
    }
    uint32_t size = pnl_load_as((const uint8_t *)job->reply.data + 1,
                                pnl_field_form(&pnl_ez_commands[EZ_NUMBER].fields[0], 0));
    if (size > SIZE_LIMIT) {
        pnl_error_set(job->why, "%s has %u bytes, which is more than a screen", job->path, size);
        return PNL_CAPTURE_BROKEN;
    }
    for (uint32_t done = 0; done < size; done += CHUNK) {
        uint32_t count = size - done < CHUNK ? size - done : CHUNK;
        if (job->dialogue->is_interrupted(job->dialogue->context) ||
            !ask(job, EZ_SD_FILE_READ, count, NULL)) {
            pnl_error_set(job->why, "%s could not be read from byte %u on", job->path, done);
            return PNL_CAPTURE_BROKEN;
        }
        pnl_buffer_add(file, (const uint8_t *)job->reply.data + 1, count);
    }
    return PNL_CAPTURED;
}

enum pnl_capture pnl_ez_capture(const struct pnl_dialogue *dialogue, struct pnl_image *screen,
                                struct pnl_error *why)
{
    struct job job = {.dialogue = dialogue, .why = why};
    struct pnl_buffer file = {0};
    enum pnl_capture result = make_file(&job);
    if (result == PNL_CAPTURED) {
        ask(&job, EZ_SD_FILE_CLOSE, 0, NULL);
        result = read_file(&job, &file);
        ask(&job, EZ_SD_FILE_CLOSE, 0, NULL);
        if (!ask(&job, EZ_SD_FILE_DELETE, 0, job.path)) {
            pnl_error_set(why, "%s could not be deleted, and is left on the card", job.path);
            result = PNL_CAPTURE_LEFT_BEHIND;
        }
    }
    if (result == PNL_CAPTURED && !pnl_decode_bmp(screen, file.data, file.length, why)) {
        pnl_image_free(screen);
        pnl_error_prefix(why, "%s: ", job.path);
        /* The manual says only that it is a BMP. */
        result = strncmp(pnl_buffer_text(&file), "BM", 2) == 0 ? PNL_CAPTURE_UNAVAILABLE
                                                               : PNL_CAPTURE_BROKEN;
    }
    pnl_buffer_free(&file);
    pnl_buffer_free(&job.reply);
    return result;
}

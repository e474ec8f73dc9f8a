/* libserialport can list ports too, but it opens each 8250 port to see whether it exists. */
#include "conformance/links/ports.h"

#include <dirent.h>
#include <errno.h>
#include <grp.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define TERMINALS "/sys/class/tty"

/* Reads the first line of a sysfs file. Returns false if there is no such file. */
static bool read_attribute(const char *folder, const char *name, char *text, size_t capacity)
{
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file || !fgets(text, (int)capacity, file)) {
        *text = '\0';
    }
    text[strcspn(text, "\n")] = '\0';
    return file && fclose(file) == 0;
}

/* The ids belong to the USB device, which is one or more folders above the serial port. */
static void describe_usb(char *folder, struct pnl_port *port)
{
    char vendor[5];
    char product[5];
    for (char *slash = NULL; (slash = strrchr(folder, '/')); *slash = '\0') {
        if (read_attribute(folder, "idVendor", vendor, sizeof vendor) &&
            read_attribute(folder, "idProduct", product, sizeof product)) {
            snprintf(port->usb_id, sizeof port->usb_id, "%s:%s", vendor, product);
            read_attribute(folder, "product", port->product, sizeof port->product);
            read_attribute(folder, "serial", port->serial, sizeof port->serial);
            return;
        }
    }
}

/* Consoles and ptys have no device, and a UART that the kernel did not find has type 0. */
static bool describe(const char *name, struct pnl_port *port)
{
    char terminal[PATH_MAX];
    char link[PATH_MAX + 8];
    char device[PATH_MAX];
    char type[8];
    snprintf(terminal, sizeof terminal, TERMINALS "/%s", name);
    snprintf(link, sizeof link, "%s/device", terminal);
    if (*name == '.' || !realpath(link, device) ||
        (read_attribute(terminal, "type", type, sizeof type) && strcmp(type, "0") == 0)) {
        return false;
    }
    snprintf(port->path, sizeof port->path, "/dev/%s", name);
    describe_usb(device, port);
    return true;
}

static int by_path(const void *left, const void *right)
{
    return strverscmp(((const struct pnl_port *)left)->path,
                      ((const struct pnl_port *)right)->path);
}

bool pnl_list_ports(struct pnl_buffer *ports, struct pnl_error *error)
{
    DIR *folder = opendir(TERMINALS);
    if (!folder) {
        return errno == ENOENT || PNL_FAIL(error, TERMINALS ": cannot read: %s", strerror(errno));
    }
    for (const struct dirent *entry = NULL; (entry = readdir(folder));) {
        struct pnl_port port = {.path = ""};
        if (describe(entry->d_name, &port)) {
            pnl_buffer_add(ports, &port, sizeof port);
        }
    }
    closedir(folder);
    if (ports->length > 0) {
        qsort(ports->data, PNL_BUFFER_COUNT(ports, struct pnl_port), sizeof(struct pnl_port),
              by_path);
    }
    return !ports->failed || PNL_NO_MEMORY(error);
}

void pnl_add_access_advice(struct pnl_error *error, const char *path, int cause)
{
    struct stat status;
    const struct pnl_error failure = *error;
    bool is_shared = stat(path, &status) == 0 && status.st_gid != 0 && status.st_mode & S_IWGRP;
    const struct group *group = is_shared ? getgrgid(status.st_gid) : NULL;
    if (cause == EACCES && group) {
        pnl_error_set(
            error, "%.600s; join its group with 'sudo usermod -aG %.60s $USER', and log in again",
            failure.text, group->gr_name);
    } else if (cause == EACCES) {
        pnl_error_set(error,
                      "%.600s; give yourself access with a udev rule, or for now with 'sudo "
                      "setfacl -m u:$USER:rw %.200s'",
                      failure.text, path);
    } else if (cause == ENOENT && strncmp(path, "/dev/tty", 8) == 0) {
        pnl_error_set(error, "%.600s; 'panelcheck ports' lists those that there are", failure.text);
    }
}

/*
 * These functions load a project, which is the set of files that a panel holds, from a folder or
 * from the test project that is built into the program.
 */
#ifndef PNL_CONFORMANCE_VECTORS_PROJECTS_H
#define PNL_CONFORMANCE_VECTORS_PROJECTS_H

#include "oracles/protocol.h"

/* Loads a project from a folder. The caller frees the project even after a failure. */
bool pnl_project_read(struct pnl_project *project, const struct pnl_protocol *protocol,
                      const char *folder, struct pnl_error *error);
/* Loads it likewise, attaches it to the settings, and applies any settings that it contains. */
bool pnl_project_use(struct pnl_project *project, const char *folder, struct pnl_settings *settings,
                     struct pnl_error *error);
/* Loads the built-in project that the asset PNL_TEST_PROJECT stands for. */
bool pnl_project_built_in(struct pnl_project *project, const struct pnl_protocol *protocol,
                          struct pnl_error *error);

/* Adds the built-in project's files, but does not call the protocol's prepare_project. */
bool pnl_project_add_built_in(struct pnl_project *project, const struct pnl_protocol *protocol,
                              struct pnl_error *error);

/*
 * Writes the project of one of the protocol's models into an empty folder, with the objects that
 * were declared to that model, and the presets. The protocol must have objects. No existing file is
 * replaced.
 */
bool pnl_project_write(const struct pnl_protocol *protocol, const void *model,
                       struct pnl_presets presets, const char *folder, struct pnl_error *error);

/* Returns the test project's bit among the protocol's assets, or 0 if it has none. */
uint32_t pnl_test_project_bit(const struct pnl_protocol *protocol);
/* Whether the test project is among `assets`, which has a bit for each of the protocol's assets. */
bool pnl_has_test_project(const struct pnl_protocol *protocol, uint32_t assets);
/* Says how to get the test project as a folder. */
void pnl_advise_export(struct pnl_error *advice, const struct pnl_protocol *protocol);
/* Writes the files as they are into an empty folder. A NULL project has none. */
bool pnl_project_copy(const struct pnl_project *project, const char *folder,
                      struct pnl_error *error);

#endif

/* Loads a panel's files, for an oracle. The caller frees the project even after a failure. */
#ifndef PNL_CONFORMANCE_VECTORS_PROJECTS_H
#define PNL_CONFORMANCE_VECTORS_PROJECTS_H

#include "oracles/protocol.h"

bool pnl_project_read(struct pnl_project *project, const struct pnl_protocol *protocol,
                      const char *folder, struct pnl_error *error);
/* The same, and gives it to the settings, which follow what it says. */
bool pnl_project_use(struct pnl_project *project, const char *folder, struct pnl_settings *settings,
                     struct pnl_error *error);
/* The one that the asset PNL_TEST_PROJECT stands for. */
bool pnl_project_built_in(struct pnl_project *project, const struct pnl_protocol *protocol,
                          struct pnl_error *error);

/* Only its files, which are not prepared yet. */
bool pnl_project_add_built_in(struct pnl_project *project, const struct pnl_protocol *protocol,
                              struct pnl_error *error);

/* Whether it is among these assets. */
bool pnl_has_test_project(const struct pnl_protocol *protocol, uint32_t assets);

#endif

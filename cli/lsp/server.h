// The language server.
#ifndef CLI_LSP_SERVER_H
#define CLI_LSP_SERVER_H

#include <stdbool.h>

// Returns whether the client asked it to shut down before it left.
bool serve_editor(void);

#endif

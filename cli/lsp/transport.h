// JSON-RPC messages on standard input and output, framed as the language server protocol has them.
#ifndef CLI_LSP_TRANSPORT_H
#define CLI_LSP_TRANSPORT_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

typedef enum {
  RPC_PARSE_ERROR = -32700,
  RPC_INVALID_REQUEST = -32600,
  RPC_METHOD_NOT_FOUND = -32601,
  RPC_INVALID_PARAMS = -32602,
  RPC_NOT_INITIALIZED = -32002,
} RpcError;

// Takes standard input for itself, so that no model can read from it. NULL if that fails.
FILE *open_transport(void);

// Returns false at the end of the input. The message is NULL if it is not JSON.
bool read_message(FILE *in, json_t **message);

bool has_message_waiting(FILE *in);

// Each takes over its last argument, which may be NULL. The id may be NULL too.
void send_result(json_t *id, json_t *result);
void send_notification(const char *method, json_t *params);
void send_request(const char *method, json_t *params);

void send_error(json_t *id, RpcError code, const char *message);

#endif

#include "cli/lsp/transport.h"

#include "base/source.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const char LENGTH_HEADER[] = "Content-Length:";

FILE *open_transport(void) {
  FILE *in = fdopen(dup(STDIN_FILENO), "rb");
  // Without a buffer, the descriptor tells whether more has come.
  if (in && setvbuf(in, NULL, _IONBF, 0) == 0 && freopen("/dev/null", "r", stdin))
    return in;
  if (in)
    fclose(in);
  return NULL;
}

// The header may follow the rest of a message whose length was wrong. Returns -1 if there is none.
static long length_in(const char *line, size_t size) {
  for (const char *at = line; at < line + size; at++) {
    if (strncasecmp(at, LENGTH_HEADER, strlen(LENGTH_HEADER)) != 0)
      continue;
    char *end = NULL;
    long length = strtol(at + strlen(LENGTH_HEADER), &end, 10);
    if (text_trim(text_of(end)).length == 0 && length >= 0 && length <= 2L * MAX_SOURCE_BYTES)
      return length;
  }
  return -1;
}

// Skips whatever is no header. Returns -1 at the end of the input.
static long read_header(FILE *in) {
  char *line = NULL;
  size_t room = 0;
  long length = -1;
  ssize_t size = 0;
  while ((size = getline(&line, &room, in)) > 0) {
    if (length >= 0 && line[strspn(line, "\r")] == '\n')
      break;
    long stated = length_in(line, (size_t)size);
    length = stated >= 0 ? stated : length;
  }
  free(line);
  return size > 0 ? length : -1;
}

bool read_message(FILE *in, json_t **message) {
  long length = read_header(in);
  char *body = length < 0 ? NULL : malloc((size_t)length + 1);
  bool is_whole = body && fread(body, 1, (size_t)length, in) == (size_t)length;
  if (is_whole)
    *message = json_loadb(body, (size_t)length, JSON_ALLOW_NUL | JSON_DECODE_ANY, NULL);
  free(body);
  return is_whole;
}

bool has_message_waiting(FILE *in) {
  struct pollfd input = {.fd = fileno(in), .events = POLLIN};
  return poll(&input, 1, 0) > 0 && (input.revents & POLLIN);
}

static void send_message(json_t *message) {
  json_object_set_new(message, "jsonrpc", json_string("2.0"));
  char *body = json_dumps(message, JSON_COMPACT);
  if (body)
    printf("%s %zu\r\n\r\n%s", LENGTH_HEADER, strlen(body), body);
  fflush(stdout);
  free(body);
  json_decref(message);
}

void send_result(json_t *id, json_t *result) {
  send_message(json_pack("{s:O?, s:o?}", "id", id, "result", result));
}

void send_notification(const char *method, json_t *params) {
  send_message(json_pack("{s:s, s:o*}", "method", method, "params", params));
}

// The server asks for each thing once, and needs no answer.
void send_request(const char *method, json_t *params) {
  send_message(json_pack("{s:s, s:s, s:o*}", "id", method, "method", method, "params", params));
}

void send_error(json_t *id, RpcError code, const char *message) {
  send_message(
      json_pack("{s:O?, s:{s:i, s:s}}", "id", id, "error", "code", (int)code, "message", message));
}

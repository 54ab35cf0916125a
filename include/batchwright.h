// Batchwright's library: compiles a model, solves it, and writes the plan in any format.
//
// It never prints or exits, ignores the locale, and keeps all that it owns in a session. Sessions
// share nothing, so several threads may each work on their own. Text is UTF-8. What a function
// returns by pointer lives until the session is closed.
#ifndef BATCHWRIGHT_H
#define BATCHWRIGHT_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bw_session bw_session;

// The first six are the program's exit codes. The diagnostics say more.
typedef enum {
  BW_OK,
  BW_BAD_INPUT,
  BW_WRONG_CALL,
  BW_INFEASIBLE, // no plan exists, or the given one breaks the model
  BW_NOT_FOUND,
  BW_FAULT,
  BW_NO_MEMORY, // the session is then only good for bw_close
} bw_code;

const char *bw_version(void);

// NULL if memory has run out.
bw_session *bw_open(void);
void bw_close(bw_session *session);

// Sets an option by its name on the command line, such as "time-limit" or "define". A switch takes
// "", and NULL clears an option. Those that shape the model must come before bw_compile, but for
// "now" and "progress", after which it is compiled again.
bw_code bw_set(bw_session *session, const char *option, const char *value);

// Supplies a file's bytes, which must last until the loader is called again. Returns NULL, or why
// it cannot. Without a loader, files are read from the file system.
typedef const char *bw_loader(void *context, const char *path, const char **bytes, size_t *length);
void bw_set_loader(bw_session *session, bw_loader *loader, void *context);

// Messages name parts of a command line, such as "--now" or "`solve --from`". A speller returns
// what the program's users know in its place, which must last as long as the session, or NULL for
// the same. It may be called from any thread of a solve.
typedef const char *bw_speller(void *context, const char *flag);
void bw_set_speller(bw_session *session, bw_speller *speller, void *context);

// Takes output. Returns 0, or an errno, which ends the writing.
typedef int bw_sink(void *context, const char *bytes, size_t length);

// Numbers are exact decimals, and so come as text.
typedef struct {
  double seconds;
  const char *value; // of the first objective; NULL until there is a plan
  const char *bound; // NULL if none is proved
  const char *plan;  // in the format of the option "interim", if it has improved; otherwise NULL
} bw_progress;

// Both are called during a solve, from any of its threads but never from two at once. They may call
// bw_cancel, and nothing else of the session.
typedef void bw_watcher(void *context, const bw_progress *progress);
void bw_set_watcher(bw_session *session, bw_watcher *watcher, void *context);
void bw_set_solver_log(bw_session *session, bw_sink *sink, void *context);

// Makes the running call, or else the next, end soon with the best that it has. It may be called
// from any thread, and from a signal handler.
void bw_cancel(bw_session *session);

// With NULL for the bytes, each loads the named file. A plan is JSON, CSV or xlsx.
bw_code bw_compile(bw_session *session, const char *name, const char *text, size_t length);
bw_code bw_read_plan(bw_session *session, const char *name, const char *bytes, size_t length);

// Finds a plan, starting from the one that has been read, if any.
bw_code bw_solve(bw_session *session);

// Takes the plan that has been read as it stands, and verifies and scores it.
bw_code bw_check(bw_session *session);

// Writes the result of bw_solve or bw_check: "text", "json", "csv", "svg", "html", "xlsx", or
// "rows", which is the CSV plan's rows as JSON.
bw_code bw_write(bw_session *session, const char *format, bw_sink *sink, void *context);

// Runs another command: "check", "why", "promise", "explain", "emit", "relax", "compare", "sweep",
// "fmt", "generate", "list" or "columns", which describes an order book. `argument` is its last
// operand, if it has one besides the model and the plan. It and the format may be NULL.
// "translate" is "emit" for a MathProg model: the option "model" names it, and `argument` its data.
// "start" writes a start for the option "solver", to go with what "emit" writes in that format.
// For editors there are "words", "outline", and "complete" and "describe", whose argument is a
// cursor's LINE:COLUMN. They write JSON, and take a model with errors. "text" writes the file that
// `argument` names as UTF-8.
bw_code bw_report(bw_session *session, const char *command, const char *argument,
                  const char *format, bw_sink *sink, void *context);

// What the latest call that returns a code has found.
typedef struct {
  bool is_error;
  int code;         // as in the manual; 0 for a fault of the call, or a notice
  const char *file; // NULL if it has no place
  int line;         // from 1, as is the column
  int column;
  int length; // in characters
  const char *message;
  const char *hint; // may be NULL
} bw_diagnostic;

// Each returns false past the last.
bool bw_diagnostic_at(const bw_session *session, int index, bw_diagnostic *diagnostic);
// The files are those that have been read, and those that a model names.
bool bw_file_at(const bw_session *session, int index, const char **path);

// As the program prints them.
bw_code bw_write_diagnostics(bw_session *session, bool in_colour, bw_sink *sink, void *context);

typedef struct {
  const char *name;
  double value; // NAN where there is none, as for the bound
  double bound;
} bw_objective;

typedef struct {
  const char *machine;
  int unit; // from 1
  double start;
  double end;
  int item_count;
} bw_batch;

typedef struct {
  const char *order;
  int step; // from 1, as are the next two, which are 0 where the order is not so divided
  int part;
  int copy;
  double amount;
} bw_item;

// "optimal", "feasible", "infeasible", "unknown" or, after bw_check, "broken"; NULL before a
// result.
const char *bw_status(const bw_session *session);

// Each returns false past the last. A unit's batches come in running order.
bool bw_objective_at(const bw_session *session, int index, bw_objective *objective);
bool bw_batch_at(const bw_session *session, int index, bw_batch *batch);
bool bw_item_at(const bw_session *session, int batch, int index, bw_item *item);

#ifdef __cplusplus
}
#endif

#endif

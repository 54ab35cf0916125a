// The command that gives a file's text as the compiler reads it, for an editor to hold.
#include "library/session.h"

bw_code write_decoded(Session *s, const char *argument, const char *format, Writer *out) {
  (void)format;
  const Source *source = argument ? read_source(&s->diagnostics, argument, (Span){0}) : NULL;
  if (!argument)
    complain(s, "there is no file");
  if (source && (source->is_workbook || memchr(source->text.start, 0, source->text.length))) {
    diagnose(&s->diagnostics, E_UNREADABLE, (Span){0}, "%s is not text", argument);
    return BW_BAD_INPUT;
  }
  if (!source)
    return code_of_diagnostics(&s->diagnostics);
  put_text(out, source->text);
  return BW_OK;
}

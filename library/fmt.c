#include "grammar/layout.h"
#include "library/session.h"

// With the option "check", it writes nothing, and only reports a layout that would change.
bw_code write_layout(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  (void)format;
  Syntax syntax;
  const Source *source = model_source(s);
  if (!source || !parse_model(&s->arena, source, true, &s->diagnostics, &syntax))
    return BW_BAD_INPUT;
  Writer *canonical = option(s, OPTION_CHECK) ? writer_to_memory(&s->arena) : out;
  put_layout(canonical, &syntax);
  if (canonical == out || text_equal(writer_text(canonical), source->text))
    return BW_OK;
  diagnose(&s->diagnostics, E_CALL, (Span){source, 0, 0},
           "the layout is not canonical; %s mends it", spelled("`batchwright fmt --write`"));
  return BW_BAD_INPUT;
}

// `emit` for a MathProg model, which may have nothing to do with batches.
#include "backends/mip/formats/format.h"
#include "backends/mip/mathprog/mathprog.h"
#include "library/session.h"

bw_code write_translation(Session *s, const char *argument, const char *format, Writer *out) {
  static const char *const names[] = {"lp", "cplex-lp", "mps"};
  static const Format *const formats[] = {&LP_SOLVE_FORMAT, &CPLEX_FORMAT, &MPS_FORMAT};
  int chosen = choose_format(s, format, names, COUNT_OF(names));
  if (chosen < 0)
    return BW_WRONG_CALL;
  const Source *source = model_source(s);
  const Source *data =
      source && argument ? read_source(&s->diagnostics, argument, (Span){0}) : NULL;
  MpModel model;
  if (!source || (argument && !data) || !mp_parse(&source, 1, &s->diagnostics, &model))
    return code_of_diagnostics(&s->diagnostics);
  Arena arena = {0};
  Linear linear = {.arena = &arena, .source = source->name, .is_plain = true};
  bool is_translated = mp_translate(&model, data, &s->diagnostics, &linear) != NULL;
  if (is_translated)
    formats[chosen]->write(out, &linear);
  arena_free(&arena);
  return is_translated ? BW_OK : code_of_diagnostics(&s->diagnostics);
}

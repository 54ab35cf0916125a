// `emit` for a MathProg model, which may have nothing to do with batches.
#include "backends/mip/formats/format.h"
#include "backends/mip/mathprog/mathprog.h"
#include "library/session.h"

const Format *choose_emitted_format(Session *s, const char *format) {
  const char **names = NEW(&s->arena, const char *, FORMAT_COUNT);
  for (int i = 0; i < FORMAT_COUNT; i++)
    names[i] = FORMATS[i]->name;
  int index = choose_format(s, format, names, FORMAT_COUNT);
  return index < 0 ? NULL : FORMATS[index];
}

static bool lacks_data(const MpModel *model) {
  for (const MpStatement *s = model->statements.items; s < END_OF(model->statements); s++)
    if ((s->kind == MP_SET || s->kind == MP_PARAM) && !s->has_value && !s->has_default)
      return model->data_sections.count == 0;
  return false;
}

void put_program(Session *s, Writer *out, const Format *format, const MpModel *model,
                 const Linear *linear) {
  static const MpStyle styles[] = {[SHOWS_LATEX] = MP_LATEX,
                                   [SHOWS_LATEX_FRAGMENT] = MP_LATEX_FRAGMENT,
                                   [SHOWS_MARKDOWN] = MP_MARKDOWN};
  if (format == &LP_SOLVE_FORMAT && option(s, OPTION_TO_FILE))
    notify(s,
           "only lp_solve reads this dialect; for other solvers add %s cplex-lp, or write "
           "a .mps file",
           spelled("--format"));
  if (format->shows == SHOWS_ROWS)
    format->write(out, linear);
  else
    mp_put_algebra(out, model, linear, styles[format->shows]);
}

static bool translate(Session *s, const Source *source, const Source *data, const Format *format,
                      Writer *out) {
  MpModel model;
  if (!mp_parse(&source, 1, &s->diagnostics, &model))
    return false;
  Arena arena = {0};
  const char *slash = strrchr(source->name, '/');
  Linear linear = {.arena = &arena, .source = slash ? slash + 1 : source->name, .is_plain = true};
  // The algebra alone needs no data.
  bool is_ready = (format->shows != SHOWS_ROWS && !data && lacks_data(&model)) ||
                  mp_translate(&model, data, &s->diagnostics, &linear);
  if (is_ready)
    put_program(s, out, format, &model, &linear);
  arena_free(&arena);
  return is_ready;
}

bw_code write_translation(Session *s, const char *argument, const char *format, Writer *out) {
  const Format *chosen = choose_emitted_format(s, format);
  if (!chosen)
    return BW_WRONG_CALL;
  if (chosen->shows == SHOWS_MATHPROG || chosen->shows == SHOWS_DATA) {
    complain(s, "this model is MathProg already; choose another format");
    return BW_WRONG_CALL;
  }
  const Source *source = model_source(s);
  const Source *data = argument ? read_source(&s->diagnostics, argument, (Span){0}) : NULL;
  if (!source || (argument && !data) || !translate(s, source, data, chosen, out))
    return code_of_diagnostics(&s->diagnostics);
  return BW_OK;
}

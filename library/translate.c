// `emit` for a MathProg model, which may have nothing to do with batches.
#include "backends/mip/formats/format.h"
#include "backends/mip/mathprog/mathprog.h"
#include "library/session.h"

static const struct {
  const char *name;
  const Format *of_rows; // NULL if it shows the algebra
  MpStyle style;
} OUTPUTS[] = {{"lp", .of_rows = &LP_SOLVE_FORMAT},
               {"cplex-lp", .of_rows = &CPLEX_FORMAT},
               {"mps", .of_rows = &MPS_FORMAT},
               {"latex", .style = MP_LATEX},
               {"latex-fragment", .style = MP_LATEX_FRAGMENT},
               {"markdown", .style = MP_MARKDOWN}};

static int choose_output(Session *s, const char *format) {
  const char *names[COUNT_OF(OUTPUTS)];
  for (int i = 0; i < COUNT_OF(OUTPUTS); i++)
    names[i] = OUTPUTS[i].name;
  if (!format || strcmp(format, "gmpl") != 0)
    return choose_format(s, format, names, COUNT_OF(names));
  complain(s, "this model is MathProg already; choose another format");
  return -1;
}

static bool lacks_data(const MpModel *model) {
  for (const MpStatement *s = model->statements.items; s < END_OF(model->statements); s++)
    if ((s->kind == MP_SET || s->kind == MP_PARAM) && !s->has_value && !s->has_default)
      return model->data_sections.count == 0;
  return false;
}

static bool translate(Session *s, const Source *source, const Source *data, int output,
                      Writer *out) {
  MpModel model;
  if (!mp_parse(&source, 1, &s->diagnostics, &model))
    return false;
  Arena arena = {0};
  const char *slash = strrchr(source->name, '/');
  Linear linear = {.arena = &arena, .source = slash ? slash + 1 : source->name, .is_plain = true};
  const Format *of_rows = OUTPUTS[output].of_rows;
  // The algebra alone needs no data.
  bool is_ready = (!of_rows && !data && lacks_data(&model)) ||
                  mp_translate(&model, data, &s->diagnostics, &linear);
  if (is_ready && of_rows)
    of_rows->write(out, &linear);
  else if (is_ready)
    mp_put_algebra(out, &model, &linear, OUTPUTS[output].style);
  arena_free(&arena);
  return is_ready;
}

bw_code write_translation(Session *s, const char *argument, const char *format, Writer *out) {
  int output = choose_output(s, format);
  if (output < 0)
    return BW_WRONG_CALL;
  const Source *source = model_source(s);
  const Source *data = argument ? read_source(&s->diagnostics, argument, (Span){0}) : NULL;
  if (!source || (argument && !data) || !translate(s, source, data, output, out))
    return code_of_diagnostics(&s->diagnostics);
  if (OUTPUTS[output].of_rows == &LP_SOLVE_FORMAT && option(s, OPTION_TO_FILE))
    notify(s, "only lp_solve reads this dialect; for other solvers add --format cplex-lp, or write "
              "a .mps file");
  return BW_OK;
}

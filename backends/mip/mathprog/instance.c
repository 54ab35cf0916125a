// What all evaluation rests on: failure, limits, temporary sets, texts and frames.
#include "backends/mip/mathprog/instance.h"

#include "base/deadline.h"

enum {
  STEPS_PER_POLL = 1 << 18,
  // In heights of expressions. A level takes under a kilobyte of the stack.
  MAX_DEPTH = 2500,
  CELLS_PER_SET = sizeof(MpSet) / sizeof(MpAtom)
};

bool mp_attempt(MpInstance *in, Diagnostics *diagnostics, void (*work)(MpInstance *, void *),
                void *context) {
  in->diagnostics = diagnostics;
  in->frame = NULL;
  in->depth = 0;
  in->recursion = NULL;
  in->temporaries_used = 0;
  in->terms.count = 0;
  in->steps = 0;
  in->next_poll = min64(STEPS_PER_POLL, in->model->limits.steps);
  if (setjmp(in->failure))
    return false;
  work(in, context);
  return true;
}

void mp_fail(MpInstance *in, Code code, Span place, const char *advice, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(in->diagnostics->arena, format, arguments);
  va_end(arguments);
  diagnose(in->diagnostics, code, place, "%s", message);
  if (advice)
    hint(in->diagnostics, "%s", advice);
  longjmp(in->failure, 1);
}

void mp_exceed(MpInstance *in, Span place, int64_t limit, const char *what) {
  mp_fail(in, E_LIMIT, place, "run over a set of just the tuples that are needed, or use less data",
          "the model needs more than %s %s", decimal(limit, 0).text, what);
}

void mp_poll(MpInstance *in, const Span *place) {
  if (in->steps > in->model->limits.steps)
    mp_exceed(in, *place, in->model->limits.steps, "steps");
  if (seconds_now() > in->model->limits.deadline)
    mp_fail(in, E_LIMIT, *place, "raise the time limit",
            "the time limit was reached in building this");
  if (is_cancelled())
    mp_fail(in, E_CALL, (Span){0}, NULL, "the translation was interrupted");
  in->next_poll = min64(in->steps + STEPS_PER_POLL, in->model->limits.steps + 1);
}

void mp_require_room(MpInstance *in, int64_t members, int dimension, const Span *place) {
  const MpLimits *limits = &in->model->limits;
  if (members > limits->members)
    mp_exceed(in, *place, limits->members, "members in one set or param");
  if (in->cells + members * dimension > limits->cells)
    mp_exceed(in, *place, limits->cells, "values in its sets and params");
}

void mp_count_cells(MpInstance *in, int64_t cells, Span place) {
  in->cells += cells;
  mp_require_room(in, 0, 0, &place);
}

MpSet *mp_temporary(MpInstance *in, int dimension) {
  if (in->temporaries_used == in->temporaries.count)
    PUSH(in->arena, in->temporaries, NEW(in->arena, MpSet, 1));
  MpSet *set = in->temporaries.items[in->temporaries_used++];
  mp_set_clear(set, dimension);
  return set;
}

MpSet *mp_keep(MpInstance *in, MpSet *set, Span place) {
  if (set->is_kept)
    return set;
  mp_count_cells(in, set->atoms.count + CELLS_PER_SET, place);
  MpSet *kept = CLONE(in->arena, MpSet, set, 1);
  *set = (MpSet){0};
  kept->is_kept = true;
  if (kept->shape == SHAPE_PRODUCT) {
    kept->left = mp_keep(in, kept->left, place);
    kept->right = mp_keep(in, kept->right, place);
  }
  return kept;
}

MpAtom mp_intern(MpInstance *in, Text text, Span place) {
  enum { CELLS_PER_TEXT = 8 };
  int number = names_find(&in->texts, text);
  if (number >= 0)
    return mp_text_atom(number);
  if (text.length > MP_MAX_TEXT)
    mp_fail(in, E_LIMIT, place, "use a shorter name", "this text is longer than %d bytes",
            MP_MAX_TEXT);
  mp_count_cells(in, CELLS_PER_TEXT + text.length / (int)sizeof(MpAtom), place);
  text.start = text_copy(in->arena, text);
  return mp_text_atom(names_intern(&in->texts, in->arena, text));
}

Text mp_spell(const MpInstance *in, MpAtom atom, Digits *digits) {
  if (mp_is_text(atom))
    return in->texts.keys.items[atom - MP_TEXT_TAG];
  double number = mp_atom_number(atom);
  if (fabs(number) < 1e15 && number == floor(number))
    *digits = decimal((int64_t)number, 0);
  else
    snprintf(digits->text, sizeof digits->text, "%.15g", number);
  return text_of(digits->text);
}

// Quotes tell the text '1' from the number.
static const char *show_atom(const MpInstance *in, MpAtom atom) {
  Digits digits;
  Text text = mp_spell(in, atom, &digits);
  const char *shown = text_excerpt(in->diagnostics->arena, text);
  if (mp_is_text(atom) && (!is_ascii_letter(shown[0]) || strpbrk(shown, " ,")))
    return arena_printf(in->diagnostics->arena, "'%s'", shown);
  return shown;
}

const char *mp_show_tuple(const MpInstance *in, const MpAtom *tuple, int dimension) {
  const char *shown = "";
  for (int i = 0; i < dimension; i++)
    shown = arena_printf(in->diagnostics->arena, "%s%s%s", shown, i > 0 ? ", " : "",
                         show_atom(in, tuple[i]));
  return shown;
}

const char *mp_show_member(const MpInstance *in, int statement, const MpAtom *subscripts) {
  const MpStatement *declared = mp_statement(in, statement);
  if (declared->dimension == 0)
    return declared->name;
  return arena_printf(in->diagnostics->arena, "%s[%s]", declared->name,
                      mp_show_tuple(in, subscripts, declared->dimension));
}

void mp_enter(MpInstance *in, MpFrame *frame, int statement, Span place) {
  enum { FRAME_DEPTH = 2 };
  frame->outer = in->frame;
  frame->outer_depth = in->depth;
  in->frame = frame->slots;
  in->depth += mp_statement(in, statement)->tree->height + FRAME_DEPTH;
  if (in->depth > MAX_DEPTH)
    mp_fail(in, E_LIMIT, place, "let fewer sets and params rest on each other",
            "the definitions that this needs are nested more than %d deep", MAX_DEPTH);
  mp_count_steps(in, 1, &place);
}

void mp_leave(MpInstance *in, const MpFrame *frame) {
  in->frame = frame->outer;
  in->depth = frame->outer_depth;
}

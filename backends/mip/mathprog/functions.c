// The built-in functions, and the joining of texts.
#include "backends/mip/mathprog/instance.h"

#include <float.h>

// Spelling and interning take about as long as this many other steps.
enum { STEPS_PER_TEXT = 20 };

static double argument(MpInstance *in, const MpNode *call, int position) {
  return mp_number(in, call->call.arguments.items[position]);
}

static double whole_argument(MpInstance *in, const MpNode *call, int position) {
  double number = argument(in, call, position);
  if (number != floor(number))
    mp_fail(in, E_OUT_OF_RANGE, call->call.arguments.items[position]->place,
            "round it with `floor` or `ceil`", "this is %.15g, where a whole number is needed",
            number);
  return number;
}

static double cardinality(MpInstance *in, const MpNode *set) {
  int64_t count = 0;
  if (set->kind == NODE_BRACES && !set->cache && !set->iterated.domain->is_product) {
    MpLoop loop;
    for (mp_loop_open(in, &loop, set->iterated.domain); mp_loop_next(in, &loop);)
      count++;
  } else {
    int temporaries_used = in->temporaries_used;
    count = mp_set(in, set)->count;
    in->temporaries_used = temporaries_used;
  }
  return (double)count;
}

static double extreme(MpInstance *in, const MpNode *call, double (*choose_of)(double, double)) {
  double best = argument(in, call, 0);
  for (int i = 1; i < call->call.arguments.count; i++)
    best = choose_of(best, argument(in, call, i));
  return best;
}

static double round_half_up(double number) {
  return floor(number + 0.5);
}

static double to_places(MpInstance *in, const MpNode *call, double (*to_whole)(double)) {
  double number = argument(in, call, 0);
  if (call->call.arguments.count == 1)
    return to_whole(number);
  double places = whole_argument(in, call, 1);
  double scale = pow(10, places);
  if (places > DBL_DIG + 2 || isinf(number * scale))
    return number;
  double scaled = to_whole(number * scale);
  return scaled == 0 ? 0 : scaled / scale;
}

static double arctangent(MpInstance *in, const MpNode *call) {
  double first = argument(in, call, 0);
  return call->call.arguments.count == 1 ? atan(first) : atan2(first, argument(in, call, 1));
}

static double text_length(MpInstance *in, const MpNode *call) {
  Digits digits;
  return mp_spell(in, mp_atom(in, call->call.arguments.items[0]), &digits).length;
}

double mp_call(MpInstance *in, const MpNode *node) {
  static double (*const of_one_number[])(double) = {
      [FUNCTION_ABS] = fabs,    [FUNCTION_CEIL] = ceil,   [FUNCTION_COS] = cos,
      [FUNCTION_EXP] = exp,     [FUNCTION_FLOOR] = floor, [FUNCTION_LOG] = log,
      [FUNCTION_LOG10] = log10, [FUNCTION_SIN] = sin,     [FUNCTION_SQRT] = sqrt,
      [FUNCTION_TAN] = tan};
  switch (node->call.function) {
  case FUNCTION_ATAN:
    return arctangent(in, node);
  case FUNCTION_CARD:
    return cardinality(in, node->call.arguments.items[0]);
  case FUNCTION_LENGTH:
    return text_length(in, node);
  case FUNCTION_MAX:
    return extreme(in, node, fmax);
  case FUNCTION_MIN:
    return extreme(in, node, fmin);
  case FUNCTION_ROUND:
    return to_places(in, node, round_half_up);
  case FUNCTION_TRUNC:
    return to_places(in, node, trunc);
  case FUNCTION_RANDOM:
  case FUNCTION_TIME:
    mp_fail(in, E_UNSUPPORTED, node->call.name,
            "functions of chance and of time are left out; give the values in a data section",
            "`%s` is not supported", text_copy(in->diagnostics->arena, span_text(node->call.name)));
  default:
    return of_one_number[node->call.function](argument(in, node, 0));
  }
}

MpAtom mp_substring(MpInstance *in, const MpNode *node) {
  Digits digits;
  Text text = mp_spell(in, mp_atom(in, node->call.arguments.items[0]), &digits);
  double skipped = whole_argument(in, node, 1) - 1;
  double length = text.length - skipped;
  if (node->call.arguments.count == 3)
    length = whole_argument(in, node, 2);
  if (skipped < 0 || length < 0 || skipped + length > text.length)
    mp_fail(in, E_OUT_OF_RANGE, node->place, "positions count from 1", "this reaches outside `%s`",
            text_excerpt(in->diagnostics->arena, text));
  in->steps += STEPS_PER_TEXT + (int)length;
  return mp_intern(in, (Text){text.start + (int)skipped, (int)length}, node->place);
}

// Its buffer must not be on the stack while the operands are evaluated.
__attribute__((noinline)) static MpAtom join(MpInstance *in, const MpAtom parts[2], Span place) {
  char joined[2 * MP_MAX_TEXT];
  int length = 0;
  for (int i = 0; i < 2; i++) {
    Digits digits;
    Text text = mp_spell(in, parts[i], &digits);
    memcpy(joined + length, text.start, (size_t)text.length);
    length += text.length;
  }
  in->steps += STEPS_PER_TEXT + length;
  return mp_intern(in, (Text){joined, length}, place);
}

MpAtom mp_concatenate(MpInstance *in, const MpNode *node) {
  MpAtom parts[2];
  parts[0] = mp_atom(in, node->binary.left);
  parts[1] = mp_atom(in, node->binary.right);
  return join(in, parts, node->place);
}

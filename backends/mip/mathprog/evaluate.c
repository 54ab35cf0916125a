// Evaluates expressions to numbers, texts and truth values.
#include "backends/mip/mathprog/instance.h"

#include <stdlib.h>

double mp_finite(MpInstance *in, const MpNode *node, double result) {
  if (isnan(result))
    mp_fail(in, E_OUT_OF_RANGE, node->place, "guard it with `if`",
            "this is not defined for these values");
  if (isinf(result))
    mp_fail(in, E_TOO_LARGE, node->place, "guard it with `if`, or use smaller numbers",
            "this is too large to compute");
  return result;
}

double mp_divisor(MpInstance *in, const MpNode *node) {
  double divisor = mp_number(in, node);
  if (divisor == 0)
    mp_fail(in, E_DIVISION_BY_ZERO, node->place, "guard the division with `if`",
            "division by zero");
  return divisor;
}

static double read_number(MpInstance *in, const MpNode *node, MpAtom atom) {
  Digits digits;
  Text text = mp_spell(in, atom, &digits);
  char *end = NULL;
  double number = strtod(text.start, &end);
  bool is_decimal = strspn(text.start, "0123456789+-.eE") == (size_t)text.length;
  if (text.length == 0 || !is_decimal || *end != '\0')
    mp_fail(in, E_NOT_A_NUMBER, node->place, "texts can be compared, and joined with `&`",
            "this is `%s`, which is not a number", mp_show_tuple(in, &atom, 1));
  return mp_finite(in, node, number);
}

static double as_number(MpInstance *in, const MpNode *node, MpAtom atom) {
  return mp_is_text(atom) ? read_number(in, node, atom) : mp_atom_number(atom);
}

// It has the sign of the divisor, and x mod 0 is x.
static double modulo(double x, double y) {
  if (y == 0)
    return x;
  double rest = fmod(x, y);
  return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

static double arithmetic(MpInstance *in, const MpNode *node) {
  double left = mp_number(in, node->binary.left);
  switch (node->kind) {
  case NODE_MULTIPLY:
    return left * mp_number(in, node->binary.right);
  case NODE_DIVIDE:
    return left / mp_divisor(in, node->binary.right);
  case NODE_DIV:
    return trunc(left / mp_divisor(in, node->binary.right));
  case NODE_MOD:
    return modulo(left, mp_number(in, node->binary.right));
  case NODE_POWER:
    return pow(left, mp_number(in, node->binary.right));
  default:
    return fmax(left - mp_number(in, node->binary.right), 0);
  }
}

static double add_operands(MpInstance *in, const MpNode *node) {
  double sum = 0;
  for (int i = 0; i < node->operands.count; i++) {
    const MpNode *operand = node->operands.items[i];
    double value = mp_number(in, operand);
    sum += operand->is_subtracted ? -value : value;
  }
  return sum;
}

static double accumulate(MpNodeKind kind, double total, double value) {
  switch (kind) {
  case NODE_SUM:
    return total + value;
  case NODE_PRODUCT:
    return total * value;
  case NODE_MINIMUM:
    return value < total ? value : total;
  default:
    return value > total ? value : total;
  }
}

static double iterate(MpInstance *in, const MpNode *node) {
  MpLoop loop;
  mp_loop_open(in, &loop, node->iterated.domain);
  if (!mp_loop_next(in, &loop)) {
    if (node->kind == NODE_MINIMUM || node->kind == NODE_MAXIMUM)
      mp_fail(in, E_OUT_OF_RANGE, node->place, "guard it with `if card(…) > 0`",
              "this runs over an empty set, and so has no value");
    return node->kind == NODE_PRODUCT;
  }
  double total = mp_number(in, node->iterated.body);
  while (mp_loop_next(in, &loop))
    total = accumulate(node->kind, total, mp_number(in, node->iterated.body));
  return mp_finite(in, node, total);
}

static double iterate_once(MpInstance *in, const MpNode *node) {
  MpCache *cache = &in->caches[node->cache];
  if (!cache->is_known) {
    cache->number = iterate(in, node);
    cache->is_known = true;
  }
  return cache->number;
}

double mp_number(MpInstance *in, const MpNode *node) {
  in->steps++;
  switch (node->kind) {
  case NODE_NUMBER:
    return node->number;
  case NODE_PARAM:
    return as_number(in, node, mp_referenced(in, node).atom);
  case NODE_VARIABLE:
  case NODE_ROW:
    return mp_suffixed_value(in, node);
  case NODE_NEGATE:
    return -mp_number(in, node->operand);
  case NODE_MULTIPLY:
  case NODE_DIVIDE:
  case NODE_DIV:
  case NODE_MOD:
  case NODE_POWER:
  case NODE_LESS:
    return mp_finite(in, node, arithmetic(in, node));
  case NODE_ADD:
    return mp_finite(in, node, add_operands(in, node));
  case NODE_SUM:
  case NODE_PRODUCT:
  case NODE_MINIMUM:
  case NODE_MAXIMUM:
    return node->cache ? iterate_once(in, node) : iterate(in, node);
  default:
    return as_number(in, node, mp_atom(in, node));
  }
}

MpAtom mp_computed_atom(MpInstance *in, const MpNode *node) {
  switch (node->kind) {
  case NODE_TEXT:
    return mp_text_atom(node->text);
  case NODE_PARAM:
    return mp_referenced(in, node).atom;
  case NODE_CONCATENATE:
    return mp_concatenate(in, node);
  case NODE_CALL:
    if (node->call.function == FUNCTION_SUBSTR)
      return mp_substring(in, node);
    return mp_number_atom(mp_finite(in, node, mp_call(in, node)));
  case NODE_IF:
    if (mp_holds(in, node->choice.condition))
      return mp_atom(in, node->choice.then);
    return node->choice.otherwise ? mp_atom(in, node->choice.otherwise) : mp_number_atom(0);
  default:
    return mp_number_atom(mp_number(in, node));
  }
}

void mp_tuple(MpInstance *in, const MpNode *node, MpAtom *tuple) {
  if (node->kind == NODE_TUPLE)
    mp_atoms(in, &node->operands, tuple);
  else
    tuple[0] = mp_atom(in, node);
}

// Numbers come before texts, and texts are in the order of their bytes.
static bool precedes(const MpInstance *in, MpAtom left, MpAtom right) {
  if (!mp_is_text(left))
    return mp_is_text(right) || mp_atom_number(left) < mp_atom_number(right);
  const Text *texts = in->texts.keys.items;
  return mp_is_text(right) &&
         strcmp(texts[left - MP_TEXT_TAG].start, texts[right - MP_TEXT_TAG].start) < 0;
}

bool mp_compare(const MpInstance *in, MpAtom left, MpRelation relation, MpAtom right) {
  switch (relation) {
  case RELATION_BELOW:
    return precedes(in, left, right);
  case RELATION_AT_MOST:
    return !precedes(in, right, left);
  case RELATION_AT_LEAST:
    return !precedes(in, left, right);
  case RELATION_ABOVE:
    return precedes(in, right, left);
  case RELATION_EQUAL:
    return left == right;
  default:
    return left != right;
  }
}

// The manual reads `not within` as the opposite of `within`, but glpsol as having no member in
// common. Where the two differ, either would be a trap.
static bool is_outside(MpInstance *in, const MpNode *node, const MpSet *set) {
  int64_t inside = 0;
  MpAtom tuple[MP_MAX_DIMENSION];
  for (int64_t i = 0; i < set->count; i++) {
    mp_count_steps(in, 1, &node->place);
    mp_set_member(set, i, tuple);
    inside += mp_contains(in, node->binary.right, tuple);
  }
  if ((inside == 0) != (inside < set->count))
    mp_fail(in, E_AMBIGUOUS, node->place, "write `not (A within B)`, or `card(A inter B) = 0`",
            "for these sets, glpsol and its manual differ on `not within`");
  return inside == 0;
}

static bool set_relation_holds(MpInstance *in, const MpNode *node) {
  MpRelation relation = node->binary.relation;
  MpAtom tuple[MP_MAX_DIMENSION];
  if (relation == RELATION_IN || relation == RELATION_NOT_IN) {
    mp_tuple(in, node->binary.left, tuple);
    return mp_contains(in, node->binary.right, tuple) == (relation == RELATION_IN);
  }
  int temporaries_used = in->temporaries_used;
  const MpSet *set = mp_set(in, node->binary.left);
  bool holds = relation == RELATION_WITHIN ? mp_contains_all(in, node->binary.right, set, tuple)
                                           : is_outside(in, node, set);
  in->temporaries_used = temporaries_used;
  return holds;
}

static bool relation_holds(MpInstance *in, const MpNode *node) {
  if (node->binary.relation >= RELATION_IN)
    return set_relation_holds(in, node);
  MpAtom left = mp_atom(in, node->binary.left);
  return mp_compare(in, left, node->binary.relation, mp_atom(in, node->binary.right));
}

static bool some_operand_is(MpInstance *in, const MpNode *node, bool truth) {
  for (int i = 0; i < node->operands.count; i++)
    if (mp_holds(in, node->operands.items[i]) == truth)
      return true;
  return false;
}

// The dummy indices are left at the member that is found.
static bool some_member_makes(MpInstance *in, const MpNode *node, bool truth) {
  MpLoop loop;
  for (mp_loop_open(in, &loop, node->iterated.domain); mp_loop_next(in, &loop);) {
    if (mp_holds(in, node->iterated.body) == truth) {
      mp_loop_close(in, &loop);
      return true;
    }
  }
  return false;
}

static _Noreturn void fail_check(MpInstance *in, const MpNode *node) {
  const MpDomain *domain = node->iterated.domain;
  MpAtom tuple[MP_MAX_DIMENSION];
  mp_current_tuple(in, domain, tuple);
  mp_fail(in, E_CHECK_FAILS, node->iterated.body->place, "the model is not meant for such data",
          "this check fails%s%s", domain->slots.count > 0 ? " for " : "",
          mp_show_tuple(in, tuple, domain->slots.count));
}

bool mp_holds(MpInstance *in, const MpNode *node) {
  in->steps++;
  switch (node->kind) {
  case NODE_RELATION:
    return relation_holds(in, node);
  case NODE_NOT:
    return !mp_holds(in, node->operand);
  case NODE_AND:
    return !some_operand_is(in, node, false);
  case NODE_OR:
    return some_operand_is(in, node, true);
  case NODE_FORALL:
    return !some_member_makes(in, node, false);
  case NODE_EXISTS:
    return some_member_makes(in, node, true);
  case NODE_CHECK:
    if (some_member_makes(in, node, false))
      fail_check(in, node);
    return true;
  default:
    return mp_number(in, node) != 0;
  }
}

// The members of sets and params. Each is computed when it is first asked for, checked against its
// declaration, and kept.
#include "backends/mip/mathprog/instance.h"

enum {
  SEGMENT_DEPTH = 250, // in heights of expressions
  MAX_RECURSION = 1000000
};

// A member that is being computed, within others of its statement.
typedef struct Pending {
  const MpAtom *subscripts;
  const struct Pending *outer;
} Pending;

typedef struct {
  MpAtom subscripts[MP_MAX_DIMENSION];
  int depth; // in the whole recursion
} Postponed;

// A recursion may be deeper than the stack allows. When it is SEGMENT_DEPTH deep, it starts anew
// from the member halfway down, and comes back to the earlier one when that is known.
// Everything is declared before its use, so a statement can come back only to itself.
typedef struct MpRecursion {
  int statement;
  int start_depth;
  const Pending *pending;
  ARRAY(Postponed) postponed; // a stack
  jmp_buf restart;
} MpRecursion;

void mp_out_of_domain(MpInstance *in, int statement, const MpAtom *subscripts, Span place) {
  const MpStatement *declared = mp_statement(in, statement);
  Arena *arena = in->diagnostics->arena;
  const char *domain = text_excerpt(arena, span_text(declared->tree->domain->place));
  mp_fail(in, E_OUT_OF_DOMAIN, place, arena_printf(arena, "it is declared over %s", domain),
          "there is no `%s`", mp_show_member(in, statement, subscripts));
}

static bool meets(MpInstance *in, const MpStatement *param, const MpAttribute *attribute,
                  MpAtom value) {
  double number = mp_atom_number(value);
  if (attribute->kind == ATTRIBUTE_INTEGER)
    return number == floor(number);
  if (attribute->kind == ATTRIBUTE_BINARY)
    return number == 0 || number == 1;
  if (attribute->kind != ATTRIBUTE_RELATION)
    return true;
  if (attribute->relation == RELATION_IN)
    return mp_contains(in, attribute->operand, &value);
  MpAtom limit = param->is_symbolic ? mp_atom(in, attribute->operand)
                                    : mp_number_atom(mp_number(in, attribute->operand));
  return mp_compare(in, value, attribute->relation, limit);
}

// The dummy indices are bound to the subscripts.
static void check_attributes(MpInstance *in, int statement, const MpAtom *subscripts, MpDatum value,
                             Span place) {
  const MpStatement *declared = mp_statement(in, statement);
  const MpTree *tree = declared->tree;
  bool is_set = declared->kind == MP_SET;
  MpAtom culprit[MP_MAX_DIMENSION];
  for (const MpAttribute *a = tree->attributes.items; a < END_OF(tree->attributes); a++) {
    if (is_set &&
        (a->kind != ATTRIBUTE_RELATION || mp_contains_all(in, a->operand, value.set, culprit)))
      continue;
    if (!is_set && meets(in, declared, a, value.atom))
      continue;
    Arena *arena = in->diagnostics->arena;
    const char *shown = is_set ? mp_show_tuple(in, culprit, declared->member_dimension)
                               : mp_show_tuple(in, &value.atom, 1);
    mp_fail(in, E_CHECK_FAILS, place,
            arena_printf(arena, "it is declared so at %s:%d", a->place.source->name,
                         span_line(a->place).line),
            "`%s` %s %s, which is not `%s`", mp_show_member(in, statement, subscripts),
            is_set ? "holds" : "is", shown, text_excerpt(arena, span_text(a->place)));
  }
}

static void check_data(MpInstance *in, int statement) {
  MpStore *store = &in->stores[statement];
  store->is_checked = true;
  MpFrame frame;
  MpAtom subscripts[MP_MAX_DIMENSION];
  for (int i = 0; i < store->places.count; i++) {
    Span place = store->places.items[i];
    mp_enter(in, &frame, statement, place);
    mp_set_member(&store->keys, i, subscripts);
    if (!mp_bind(in, mp_statement(in, statement)->tree->domain, subscripts))
      mp_out_of_domain(in, statement, subscripts, place);
    check_attributes(in, statement, subscripts, store->values.items[i], place);
    mp_leave(in, &frame);
  }
}

static _Noreturn void fail_for_lack(MpInstance *in, int statement, const MpAtom *subscripts,
                                    Span place) {
  const MpTree *tree = mp_statement(in, statement)->tree;
  const char *advice = "give it in the data section, or declare a `default`";
  for (const MpAttribute *a = tree->attributes.items; a < END_OF(tree->attributes); a++)
    if (a->kind == ATTRIBUTE_RELATION && a->relation == RELATION_EQUAL)
      advice = "`=` in its declaration is only a condition; `:=` gives a value";
  mp_fail(in, E_NO_VALUE, place, advice, "`%s` has no value",
          mp_show_member(in, statement, subscripts));
}

static MpDatum evaluate_definition(MpInstance *in, const MpStatement *declared,
                                   const MpNode *definition) {
  if (declared->is_symbolic)
    return (MpDatum){.atom = mp_atom(in, definition)};
  if (declared->kind == MP_PARAM)
    return (MpDatum){.atom = mp_number_atom(mp_number(in, definition))};
  int temporaries_used = in->temporaries_used;
  MpSet *set = mp_keep(in, mp_set(in, definition), definition->place);
  in->temporaries_used = temporaries_used;
  return (MpDatum){.set = set};
}

static MpDatum compute(MpInstance *in, int statement, const MpAtom *subscripts, Span place) {
  const MpStatement *declared = mp_statement(in, statement);
  const MpTree *tree = declared->tree;
  const MpNode *definition = tree->value ? tree->value : tree->default_value;
  MpStore *store = &in->stores[statement];
  MpFrame frame;
  mp_enter(in, &frame, statement, place);
  if (!mp_bind(in, tree->domain, subscripts))
    mp_out_of_domain(in, statement, subscripts, place);
  if (!definition && !store->has_data_default)
    fail_for_lack(in, statement, subscripts, place);
  MpDatum value = {.atom = store->data_default};
  if (definition)
    value = evaluate_definition(in, declared, definition);
  check_attributes(in, statement, subscripts, value, declared->place);
  mp_leave(in, &frame);
  // A sparse table would be filled with its default.
  bool is_constant = !definition || definition->kind == NODE_NUMBER;
  if (is_constant && declared->dimension > 1 && !tree->is_recursive)
    return value;
  mp_require_room(in, store->keys.count + 1, 0, &place);
  mp_count_cells(in, declared->dimension + 1, place);
  mp_set_append(in->arena, &store->keys, subscripts);
  PUSH(in->arena, store->values, value);
  return value;
}

static _Noreturn void postpone(MpInstance *in, const Pending *latest, Span place) {
  MpRecursion *recursion = in->recursion;
  int dimension = mp_statement(in, recursion->statement)->dimension;
  int length = 0;
  for (const Pending *pending = latest->outer; pending; pending = pending->outer, length++)
    if (memcmp(pending->subscripts, latest->subscripts, (size_t)dimension * sizeof(MpAtom)) == 0)
      mp_fail(in, E_CYCLIC_PARAM, place, "end the recursion with `if`", "`%s` is defined by itself",
              mp_show_member(in, recursion->statement, latest->subscripts));
  // The latest could have many siblings, each of which would mean another start.
  const Pending *halfway = latest;
  for (int i = 0; i < length / 2 && halfway->outer; i++)
    halfway = halfway->outer;
  Postponed member = {.depth = length - length / 2};
  memcpy(member.subscripts, halfway->subscripts, (size_t)dimension * sizeof(MpAtom));
  if (recursion->postponed.count > 0)
    member.depth += LAST(recursion->postponed).depth;
  if (member.depth > MAX_RECURSION)
    mp_fail(in, E_LIMIT, place, "end the recursion with `if`",
            "this recursion is more than %d deep", MAX_RECURSION);
  PUSH(in->arena, recursion->postponed, member);
  longjmp(recursion->restart, 1);
}

static MpDatum recurse(MpInstance *in, const MpAtom *subscripts, Span place) {
  MpRecursion *recursion = in->recursion;
  Pending pending = {subscripts, recursion->pending};
  if (in->depth - recursion->start_depth > SEGMENT_DEPTH)
    postpone(in, &pending, place);
  recursion->pending = &pending;
  MpDatum value = compute(in, recursion->statement, subscripts, place);
  recursion->pending = pending.outer;
  return value;
}

// Returns false if another member has to be computed first.
static bool try_segment(MpInstance *in, const MpAtom *subscripts, Span place, MpDatum *value) {
  if (setjmp(in->recursion->restart))
    return false;
  *value = recurse(in, subscripts, place);
  return true;
}

static MpDatum start_recursion(MpInstance *in, int statement, const MpAtom *subscripts,
                               Span place) {
  MpRecursion *outer = in->recursion;
  MpAtom *frame = in->frame;
  int temporaries_used = in->temporaries_used;
  MpRecursion recursion = {.statement = statement, .start_depth = in->depth};
  in->recursion = &recursion;
  MpDatum value = {0};
  for (;;) {
    bool is_postponed = recursion.postponed.count > 0;
    // The stack moves when it grows, but only just before a restart.
    const MpAtom *wanted = is_postponed ? LAST(recursion.postponed).subscripts : subscripts;
    if (!try_segment(in, wanted, place, &value)) {
      recursion.pending = NULL;
      in->frame = frame;
      in->depth = recursion.start_depth;
      in->temporaries_used = temporaries_used;
    } else if (is_postponed) {
      recursion.postponed.count--;
    } else {
      in->recursion = outer;
      return value;
    }
  }
}

MpDatum mp_member(MpInstance *in, int statement, const MpAtom *subscripts, const Span *place) {
  MpStore *store = &in->stores[statement];
  if (!store->is_checked)
    check_data(in, statement);
  int64_t position = mp_set_find(in->arena, &store->keys, subscripts);
  if (position >= 0)
    return store->values.items[position];
  if (!mp_statement(in, statement)->tree->is_recursive)
    return compute(in, statement, subscripts, *place);
  if (in->recursion && in->recursion->statement == statement)
    return recurse(in, subscripts, *place);
  return start_recursion(in, statement, subscripts, *place);
}

MpDatum mp_referenced(MpInstance *in, const MpNode *reference) {
  MpAtom subscripts[MP_MAX_DIMENSION];
  in->steps++;
  mp_atoms(in, &reference->reference.subscripts, subscripts);
  return mp_member(in, reference->reference.target, subscripts, &reference->place);
}

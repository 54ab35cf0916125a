// Checks a statement that has been parsed, sorts out its attributes, and adds it to the model.
#include "backends/mip/mathprog/reader.h"
#include "backends/mip/mathprog/resolve.h"

static _Noreturn void reject_attribute(MpResolver *r, const MpAttribute *attribute) {
  static const char *const advice[] = {
      [MP_SET] = "a set takes `dimen`, `within`, `:=` and `default`",
      [MP_PARAM] = "a param takes a type such as `integer`, a comparison, `in`, `:=` and `default`",
      [MP_VARIABLE] = "a variable takes `integer`, `binary`, `>=`, `<=` and `=`"};
  mp_reject(r, E_SYNTAX, attribute->place, advice[r->statement->kind],
            "`%s` cannot have this attribute", r->statement->name);
}

static void take_definition(MpResolver *r, const MpAttribute *attribute) {
  MpStatement *statement = r->statement;
  if (statement->has_value || statement->has_default)
    mp_reject(r, E_REPEATED, attribute->place, "give one `:=` or one `default`",
              "`%s` has a value already", statement->name);
  if (attribute->kind == ATTRIBUTE_VALUE) {
    statement->has_value = true;
    statement->tree->value = attribute->operand;
  } else {
    statement->has_default = true;
    statement->tree->default_value = attribute->operand;
  }
}

static void take_dimen(MpResolver *r, const MpAttribute *attribute) {
  const MpNode *operand = attribute->operand;
  double dimension = operand->kind == NODE_NUMBER ? operand->number : 0;
  if (dimension < 1 || dimension > MP_MAX_DIMENSION || dimension != floor(dimension))
    mp_reject(r, E_OUT_OF_RANGE, operand->place, "a set of pairs has `dimen 2`",
              "a dimension is a whole number from 1 to %d", MP_MAX_DIMENSION);
  if (r->statement->member_dimension > 0)
    mp_reject(r, E_REPEATED, attribute->place, "keep one of them", "`dimen` is repeated");
  r->statement->member_dimension = (int)dimension;
}

// These come first, since an attribute's expression may mention the statement itself.
static void take_types(MpResolver *r) {
  MpStatement *statement = r->statement;
  MpTree *tree = statement->tree;
  for (const MpAttribute *a = tree->attributes.items; a < END_OF(tree->attributes); a++) {
    bool is_numeric = statement->kind != MP_SET && !statement->is_symbolic;
    if (a->kind == ATTRIBUTE_DIMEN && statement->kind == MP_SET)
      take_dimen(r, a);
    else if (a->kind == ATTRIBUTE_INTEGER && is_numeric)
      tree->is_integer = true;
    else if (a->kind == ATTRIBUTE_BINARY && is_numeric)
      tree->is_integer = tree->is_binary = true;
    else if (a->kind == ATTRIBUTE_SYMBOLIC && statement->kind == MP_PARAM && !tree->is_integer)
      statement->is_symbolic = true;
    else if (a->kind <= ATTRIBUTE_DEFAULT && statement->kind != MP_VARIABLE)
      take_definition(r, a);
    else if (a->kind != ATTRIBUTE_RELATION)
      reject_attribute(r, a);
  }
}

static void resolve_set_attribute(MpResolver *r, MpAttribute *attribute) {
  if (attribute->kind == ATTRIBUTE_RELATION) {
    if (attribute->relation < RELATION_IN)
      reject_attribute(r, attribute);
    attribute->relation = RELATION_WITHIN;
  }
  mp_resolve_as(r, attribute->operand, TYPE_SET);
  if (r->statement->member_dimension == 0)
    r->statement->member_dimension = attribute->operand->dimension;
  mp_require_dimension(r, attribute->operand, r->statement->member_dimension);
}

static void resolve_param_attribute(MpResolver *r, const MpAttribute *attribute) {
  bool is_set = attribute->kind == ATTRIBUTE_RELATION && attribute->relation >= RELATION_IN;
  if (is_set && attribute->relation != RELATION_IN)
    reject_attribute(r, attribute);
  MpType scalar = r->statement->is_symbolic ? TYPE_SYMBOL : TYPE_NUMBER;
  mp_resolve_as(r, attribute->operand, is_set ? TYPE_SET : scalar);
  mp_require_dimension(r, attribute->operand, 1);
}

static bool is_linear_relation(MpRelation relation) {
  return relation >= RELATION_AT_MOST && relation <= RELATION_AT_LEAST;
}

static void resolve_bound(MpResolver *r, const MpAttribute *attribute) {
  MpTree *tree = r->statement->tree;
  if (!is_linear_relation(attribute->relation))
    reject_attribute(r, attribute);
  bool is_lower = attribute->relation != RELATION_AT_MOST;
  bool is_upper = attribute->relation != RELATION_AT_LEAST;
  if ((is_lower && tree->lower) || (is_upper && tree->upper))
    mp_reject(r, E_REPEATED, attribute->place, "join them with `max(…)` or `min(…)`",
              "`%s` has this bound already", r->statement->name);
  mp_resolve_as(r, attribute->operand, TYPE_NUMBER);
  if (is_lower)
    tree->lower = attribute->operand;
  if (is_upper)
    tree->upper = attribute->operand;
}

static void resolve_attributes(MpResolver *r) {
  MpTree *tree = r->statement->tree;
  for (MpAttribute *a = tree->attributes.items; a < END_OF(tree->attributes); a++) {
    if (!a->operand || a->kind == ATTRIBUTE_DIMEN)
      continue;
    if (r->statement->kind == MP_SET)
      resolve_set_attribute(r, a);
    else if (r->statement->kind == MP_PARAM)
      resolve_param_attribute(r, a);
    else
      resolve_bound(r, a);
  }
}

static void resolve_constraint(MpResolver *r) {
  MpTree *tree = r->statement->tree;
  const MpAttribute *sides = tree->attributes.items;
  mp_resolve_as(r, tree->value, TYPE_LINEAR);
  for (int i = 0; i < tree->attributes.count; i++) {
    if (!is_linear_relation(sides[i].relation))
      mp_reject(r, E_SYNTAX, sides[i].place, "write `<=`, `>=` or `=`",
                "a constraint cannot be a strict inequality");
    mp_resolve_as(r, sides[i].operand, TYPE_LINEAR);
  }
  if (tree->attributes.count == 1)
    return;
  static const char ADVICE[] = "write `LOW <= … <= HIGH`, or two constraints";
  if (sides[0].relation != sides[1].relation || sides[0].relation == RELATION_EQUAL)
    mp_reject(r, E_SYNTAX, sides[1].place, ADVICE, "a double inequality must point one way");
  const MpNode *end = tree->value->type == TYPE_LINEAR ? tree->value : sides[1].operand;
  if (end->type == TYPE_LINEAR)
    mp_reject(r, E_WRONG_TYPE, end->place, ADVICE,
              "only the middle of a double inequality may have variables");
}

static void resolve_fields(MpResolver *r) {
  MpTree *tree = r->statement->tree;
  for (MpField *field = tree->fields.items; field < END_OF(tree->fields); field++) {
    if (!field->name && field->value->kind != NODE_NAME)
      mp_reject(r, E_SYNTAX, field->value->place, "add `~ NAME`", "this field has no name");
    if (!field->name)
      field->name = text_copy(r->arena, span_text(field->value->reference.name));
    mp_resolve_as(r, field->value, TYPE_SYMBOL);
  }
}

static void note_domain(MpResolver *r) {
  MpStatement *statement = r->statement;
  const MpDomain *domain = statement->tree->domain;
  statement->dimension = domain->slots.count;
  for (const MpEntry *entry = domain->entries.items; entry < END_OF(domain->entries); entry++) {
    const MpNode *set = entry->set;
    bool is_plain = set->kind == NODE_SET && set->reference.subscripts.count == 0;
    for (int i = 0; i < set->dimension; i++)
      if (!(entry->bound & (1U << i)))
        PUSH(r->arena, statement->domain,
             is_plain && set->dimension == 1 ? set->reference.target : -1);
  }
}

static bool is_given_a_value(const MpTree *tree) {
  for (const MpAttribute *a = tree->attributes.items; a < END_OF(tree->attributes); a++)
    if (a->kind <= ATTRIBUTE_DEFAULT)
      return true;
  return false;
}

// A file that is added to others cannot know which of its data they have declared.
static bool asks_for_same_data(const MpStatement *earlier, const MpStatement *later) {
  return earlier->place.source != later->place.source && earlier->kind == later->kind &&
         later->kind <= MP_PARAM && !is_given_a_value(later->tree);
}

static void claim_name(MpResolver *r) {
  MpModel *model = r->model;
  MpStatement *statement = r->statement;
  int earlier = mp_find(model, statement->name);
  if (earlier >= 0 && asks_for_same_data(&model->statements.items[earlier], statement)) {
    statement->is_dropped = true;
    return;
  }
  if (earlier >= 0) {
    Span place = model->statements.items[earlier].place;
    mp_reject(
        r, E_REPEATED, statement->place,
        arena_printf(r->arena, "the first is at %s:%d", place.source->name, span_line(place).line),
        "`%s` is declared twice", statement->name);
  }
  names_intern(&model->names, r->arena, text_of(statement->name));
  PUSH(r->arena, model->named, model->statements.count - 1);
}

static void resolve_statement(MpResolver *r) {
  MpStatement *statement = r->statement;
  MpKind kind = statement->kind;
  MpTree *tree = statement->tree;
  if (statement->name)
    claim_name(r);
  if (kind <= MP_VARIABLE)
    take_types(r);
  MpNode reads = {0};
  mp_resolve_domain(r, tree->domain, &reads);
  note_domain(r);
  if (tree->follows_solve && kind >= MP_VARIABLE && kind <= MP_OBJECTIVE)
    mp_reject(r, E_SYNTAX, statement->place, "move it above `solve;`",
              "`%s` comes too late to be part of the model", statement->name);
  if (kind <= MP_VARIABLE)
    resolve_attributes(r);
  else if (kind == MP_CONSTRAINT)
    resolve_constraint(r);
  else if (kind == MP_OBJECTIVE)
    mp_resolve_as(r, tree->value, TYPE_LINEAR);
  else if (kind == MP_CHECK)
    mp_resolve_as(r, tree->value, TYPE_LOGICAL);
  else if (kind == MP_TABLE)
    resolve_fields(r);
}

static bool try_to_resolve(MpResolver *r) {
  if (setjmp(r->failure))
    return false;
  resolve_statement(r);
  return true;
}

static void note_uses(MpReader *reader) {
  const MpModel *model = reader->model;
  for (int i = 0; i < reader->mentioned.count; i++) {
    int number = names_find(&model->names, reader->mentioned.items[i]);
    if (number < 0)
      continue;
    int used = model->named.items[number];
    MpTree *tree = model->statements.items[used].tree;
    if (tree->latest_user != model->statements.count)
      PUSH(reader->arena, reader->statement.uses, used);
    tree->latest_user = model->statements.count;
  }
}

static int height_of(const MpTree *tree) {
  int height = max_int(tree->domain->height, tree->value ? tree->value->height : 0);
  for (const MpAttribute *a = tree->attributes.items; a < END_OF(tree->attributes); a++)
    if (a->operand)
      height = max_int(height, a->operand->height);
  return height;
}

void mp_declare(MpReader *reader) {
  MpModel *model = reader->model;
  note_uses(reader);
  PUSH(reader->arena, model->statements, reader->statement);
  MpStatement *statement = &LAST(model->statements);
  MpTree *tree = statement->tree;
  tree->height = height_of(tree);
  tree->follows_solve = reader->follows_solve || statement->kind == MP_TABLE;
  statement->dimension = -1; // until its domain is resolved
  MpResolver resolver = {.arena = reader->arena,
                         .diagnostics = reader->diagnostics,
                         .model = model,
                         .statement = statement};
  // Without its dimensions, each use of a faulty statement would be another error.
  bool is_resolved = try_to_resolve(&resolver);
  bool lacks_dimen = statement->kind == MP_SET && statement->member_dimension == 0;
  if (!is_resolved && statement->kind <= MP_VARIABLE)
    reader->gives_up |= statement->dimension < 0 || lacks_dimen;
  statement->dimension = max_int(statement->dimension, 0);
  if (lacks_dimen)
    statement->member_dimension = 1;
}

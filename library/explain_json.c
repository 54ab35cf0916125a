// What `explain` says of a model, as data.
#include "backends/mip/formulations/formulation.h"
#include "core/complexity.h"
#include "library/session.h"

static void put_entry(Writer *out, int index, const char *name, const char *summary,
                      const char *objection) {
  put(out, index > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
  put_json_string(out, name);
  put_json_member(out, "summary", summary);
  put_json_member(out, "ruled_out", objection);
}

static void put_methods(Writer *out, const Jobs *jobs) {
  put(out, ",\n \"methods\": [");
  for (int i = 0; i < METHOD_COUNT; i++) {
    const Method *method = METHODS[i];
    put_entry(out, i, method->name, method->summary,
              scope_excludes(&method->scope, &jobs->problem, &jobs->class));
    put_format(out, ", \"in_auto\": %s}",
               json_truth(auto_uses(method, &jobs->problem, &jobs->class)));
  }
  put_char(out, ']');
}

static void put_formulations(Writer *out, Arena *arena, const Jobs *jobs) {
  const char *reason = NULL;
  const Formulation *chosen =
      choose_formulation(arena, &(Settings){0}, &jobs->problem, &jobs->class, &reason);
  put(out, ",\n \"formulations\": [");
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    const char *name = FORMULATIONS[i]->name;
    if (!is_first_of_its_name(i))
      continue;
    const Formulation *named = named_formulation(name, &jobs->problem, &jobs->class);
    put_entry(out, i, name, named->summary,
              scope_excludes(&named->scope, &jobs->problem, &jobs->class));
    put_format(out, ", \"is_default\": %s}", json_truth(named == chosen));
  }
  put_char(out, ']');
}

void put_json_explanation(Writer *out, Session *s, const Jobs *jobs) {
  Writer *story = writer_to_memory(&s->arena);
  put_story(story, &s->model);
  put(out, "{\"format\": 1");
  put_json_member(out, "words", writer_text(story).start);
  put_json_member(out, "notation", s->jobs.class.notation);
  if (jobs->problem.order_count > 0) {
    Complexity complexity = complexity_of(&jobs->problem, &jobs->class);
    put_json_member(out, "complexity", complexity.verdict);
    put_json_member(out, "source", complexity.source);
    put_methods(out, jobs);
    put_formulations(out, &s->arena, jobs);
  }
}

// Runs over the members of an indexing expression, and tests for one.
#include "backends/mip/mathprog/instance.h"

// Smaller sets are scanned.
enum { FEWEST_INDEXED = 8 };

static void evaluate_bound(MpInstance *in, const MpEntry *entry, MpAtom *tuple) {
  for (unsigned rest = entry->bound; rest != 0; rest &= rest - 1) {
    int position = __builtin_ctz(rest);
    tuple[position] = mp_atom(in, mp_component(entry->pattern, position));
  }
}

// Puts the bound components into their slots, and finds the chain of members that have them.
static void seek_bound(MpInstance *in, const MpEntry *entry, MpCursor *cursor) {
  MpSet *set = cursor->set;
  MpAtom tuple[MP_MAX_DIMENSION] = {0};
  evaluate_bound(in, entry, tuple);
  mp_copy_tuple(in->frame + entry->first_slot, tuple, set->dimension);
  if (!set->is_kept || set->count < FEWEST_INDEXED || set->count > in->model->limits.members)
    return;
  const MpSetIndex *latest = set->indexes;
  MpSetIndex *index = mp_set_index(in->arena, set, entry->bound);
  if (set->indexes != latest)
    mp_count_cells(in, set->count / 2 + index->keys.atoms.count, entry->set->place);
  int link = mp_index_first(in->arena, index, tuple);
  cursor->chain = index->next;
  cursor->next = link > 0 ? link - 1 : set->count;
}

// A loop that is sure to pass the limit is refused before it runs.
static void foresee_turns(MpInstance *in, MpLoop *loop, int level) {
  const MpDomain *domain = loop->domain;
  MpCursor *cursor = &loop->cursors[level];
  cursor->turns = cursor->chain ? 1 : (double)cursor->set->count;
  if (level > 0 && domain->entries.items[level].is_independent && !domain->has_early_filter)
    cursor->turns *= loop->cursors[level - 1].turns;
  if (cursor->turns > (double)in->model->limits.steps)
    mp_exceed(in, domain->place, in->model->limits.steps, "steps");
}

static void start_entry(MpInstance *in, MpLoop *loop, int level) {
  const MpEntry *entry = &loop->domain->entries.items[level];
  MpCursor *cursor = &loop->cursors[level];
  in->temporaries_used =
      level > 0 ? loop->cursors[level - 1].temporaries_used : loop->temporaries_used;
  *cursor = (MpCursor){.set = mp_set(in, entry->set)};
  cursor->temporaries_used = in->temporaries_used;
  if (entry->bound != 0 && cursor->set->count > 0)
    seek_bound(in, entry, cursor);
  foresee_turns(in, loop, level);
}

static bool scan_to_match(MpInstance *in, const MpEntry *entry, MpCursor *cursor) {
  MpAtom *slots = in->frame + entry->first_slot;
  MpAtom tuple[MP_MAX_DIMENSION];
  while (cursor->next < cursor->set->count) {
    mp_count_steps(in, 1, &entry->set->place);
    mp_set_member(cursor->set, cursor->next++, tuple);
    unsigned rest = entry->bound;
    while (rest != 0 && tuple[__builtin_ctz(rest)] == slots[__builtin_ctz(rest)])
      rest &= rest - 1;
    if (rest == 0) {
      mp_copy_tuple(slots, tuple, cursor->set->dimension);
      return true;
    }
  }
  return false;
}

static bool advance(MpInstance *in, const MpEntry *entry, MpCursor *cursor) {
  if (cursor->next >= cursor->set->count)
    return false;
  if (entry->bound != 0 && !cursor->chain)
    return scan_to_match(in, entry, cursor);
  cursor->set->latest = cursor->next;
  mp_set_member(cursor->set, cursor->next, in->frame + entry->first_slot);
  if (!cursor->chain)
    cursor->next++;
  else if (cursor->chain[cursor->next] > 0)
    cursor->next = cursor->chain[cursor->next] - 1;
  else
    cursor->next = cursor->set->count;
  return true;
}

static const MpFilter *failing_filter(MpInstance *in, const MpDomain *domain) {
  for (int i = 0; i < domain->filters.count; i++)
    if (!mp_holds(in, domain->filters.items[i].condition))
      return &domain->filters.items[i];
  return NULL;
}

void mp_loop_open(MpInstance *in, MpLoop *loop, const MpDomain *domain) {
  loop->domain = domain;
  loop->has_begun = false;
  loop->temporaries_used = in->temporaries_used;
}

bool mp_loop_next(MpInstance *in, MpLoop *loop) {
  const MpDomain *domain = loop->domain;
  int last = domain->entries.count - 1;
  int level = last;
  if (!loop->has_begun) {
    loop->has_begun = true;
    if (last < 0)
      return true;
    level = 0;
    start_entry(in, loop, level);
  }
  while (level >= 0) {
    mp_count_steps(in, 1, &domain->place);
    if (!advance(in, &domain->entries.items[level], &loop->cursors[level])) {
      level--;
    } else if (level < last) {
      start_entry(in, loop, ++level);
    } else {
      const MpFilter *filter = failing_filter(in, domain);
      if (!filter)
        return true;
      // It would fail again for every value of the entries that it does not read.
      level = filter->last_entry;
    }
  }
  mp_loop_close(in, loop);
  return false;
}

void mp_loop_close(MpInstance *in, const MpLoop *loop) {
  in->temporaries_used = loop->temporaries_used;
}

void mp_current_tuple(const MpInstance *in, const MpDomain *domain, MpAtom *tuple) {
  for (int i = 0; i < domain->slots.count; i++)
    tuple[i] = in->frame[domain->slots.items[i]];
}

bool mp_bind(MpInstance *in, const MpDomain *domain, const MpAtom *tuple) {
  MpAtom member[MP_MAX_DIMENSION];
  for (const MpEntry *entry = domain->entries.items; entry < END_OF(domain->entries); entry++) {
    for (int i = 0; i < entry->set->dimension; i++)
      if (!(entry->bound & (1U << i)))
        member[i] = *tuple++;
    evaluate_bound(in, entry, member);
    if (!mp_contains(in, entry->set, member))
      return false;
    mp_copy_tuple(in->frame + entry->first_slot, member, entry->set->dimension);
  }
  return !failing_filter(in, domain);
}

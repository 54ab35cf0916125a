#include "backends/special/columns/master.h"

#include <math.h>
#include <string.h>

#define FEASIBLE_WITHIN 1e-9
#define OPTIMAL_WITHIN 1e-7
#define SMALLEST_PIVOT 1e-6
#define NEGLIGIBLE 1e-11
#define SLACK_BEYOND 0.01
#define PROFITABLE_BEYOND 1e-5

// Needs and costs are nudged by up to this much, which breaks the ties on which simplex stalls.
#define NUDGE 1e-6

enum { PIVOTS_BETWEEN_REBUILDS = 4000, SPARE_COLUMNS = 500, COLUMNS_PER_ROW = 7 };

Master master_create(Arena *arena, Run *run, int most_rows, int level_count, int tier_count,
                     double penalty) {
  size_t cells = (size_t)tier_count * level_count;
  return (Master){.arena = arena,
                  .run = run,
                  .level_count = level_count,
                  .tier_count = tier_count,
                  .most_rows = most_rows,
                  .penalty = penalty,
                  .basis = NEW(arena, int, most_rows),
                  .inverse = NEW(arena, double, (size_t)most_rows *most_rows),
                  .value = NEW(arena, double, most_rows),
                  .price = NEW(arena, double, most_rows),
                  .level_price = NEW(arena, double, cells),
                  .exact_price = NEW(arena, double, most_rows),
                  .work = NEW(arena, double, most_rows),
                  .level_work = NEW(arena, double, cells)};
}

static double *inverse_row(const Master *m, int row) {
  return m->inverse + (size_t)row * m->most_rows;
}

static double nudge(uint64_t key) {
  return NUDGE * random_unit(&(Random){key});
}

static void add_scaled(double *restrict sum, const double *restrict addend, double factor,
                       int count) {
  for (int i = 0; i < count; i++)
    sum[i] += factor * addend[i];
}

void master_add_column(Master *m, double cost, int level, const Entry *entries, int count) {
  PUSH(m->arena, m->columns,
       (Column){cost + nudge(random_bits(&m->run->random)), level, m->entries.count, count,
                .basis_row = -1});
  for (int i = 0; i < count; i++)
    PUSH(m->arena, m->entries, entries[i]);
}

static bool counts_column(const MasterRow *row, const Column *column) {
  return column->level != NO_LEVEL && column->level <= row->level && column->tier <= row->tier;
}

static bool is_surplus(const Master *m, const Column *column) {
  return column->level == NO_LEVEL && column->entry_count == 1 &&
         m->entries.items[column->first_entry].factor < 0;
}

// Works out the inverse at the basis row that holds the surplus of a new row.
static void invert_surplus(Master *m, int basis_row, int index) {
  const MasterRow *row = &m->rows.items[index];
  double *inverse = inverse_row(m, basis_row);
  memset(inverse, 0, (size_t)m->rows.count * sizeof *inverse);
  for (int i = 0; i < m->rows.count; i++)
    if (counts_column(row, &m->columns.items[m->basis[i]]))
      add_scaled(inverse, inverse_row(m, i), row->sign, m->rows.count);
  inverse[index] = -1;
  m->value[basis_row] = 0;
}

// The new row's surplus enters the basis.
int master_add_row(Master *m, MasterRow row) {
  int index = m->rows.count;
  PUSH(m->arena, m->rows, row);
  if (row.level != NO_LEVEL)
    PUSH(m->arena, m->counting_rows, index);
  master_add_column(m, row.fine > 0 ? row.fine : m->penalty, NO_LEVEL, &(Entry){index, 1}, 1);
  master_add_column(m, 0, NO_LEVEL, &(Entry){index, -1}, 1);
  m->basis[index] = m->columns.count - 1;
  LAST(m->columns).basis_row = index;
  invert_surplus(m, index, index);
  return index;
}

bool master_require_row(Master *m, MasterRow row) {
  for (const MasterRow *known = m->rows.items; known < END_OF(m->rows); known++)
    if (known->level == row.level && known->tier == row.tier && known->sign == row.sign)
      return false;
  for (int i = 0; i < m->rows.count; i++) {
    const Column *column = &m->columns.items[m->basis[i]];
    int index = m->entries.items[column->first_entry].row;
    if (is_surplus(m, column) && m->rows.items[index].level != NO_LEVEL &&
        m->value[i] > SLACK_BEYOND) {
      m->rows.items[index] = row;
      invert_surplus(m, i, index);
      return true;
    }
  }
  if (m->rows.count == m->most_rows)
    return false;
  master_add_row(m, row);
  return true;
}

static void sum_by_level(const Master *m, const double *by_row, double *by_level) {
  size_t levels = (size_t)m->level_count;
  memset(by_level, 0, m->tier_count * levels * sizeof *by_level);
  for (int i = 0; i < m->counting_rows.count; i++) {
    const MasterRow *row = &m->rows.items[m->counting_rows.items[i]];
    by_level[row->tier * levels + row->level] += row->sign * by_row[m->counting_rows.items[i]];
  }
  for (int tier = m->tier_count - 1; tier >= 0; tier--) {
    double *sums = by_level + tier * levels;
    for (int level = m->level_count - 2; level >= 0; level--)
      sums[level] += sums[level + 1];
    if (tier + 1 < m->tier_count)
      add_scaled(sums, sums + levels, 1, m->level_count);
  }
}

static void sum_levels(Master *m) {
  sum_by_level(m, m->price, m->level_price);
}

void master_clamp_prices(Master *m) {
  for (int i = 0; i < m->rows.count; i++)
    m->price[i] =
        fmax(0, m->rows.items[i].fine > 0 ? fmin(m->price[i], m->rows.items[i].fine) : m->price[i]);
  sum_levels(m);
}

static double dot(const Master *m, const Column *column, const double *by_row,
                  const double *by_level) {
  double sum = column->level == NO_LEVEL
                   ? 0
                   : by_level[(size_t)column->tier * m->level_count + column->level];
  const Entry *entries = m->entries.items + column->first_entry;
  for (int i = 0; i < column->entry_count; i++)
    sum += entries[i].factor * by_row[entries[i].row];
  return sum;
}

static double reduced_cost(const Master *m, const Column *column) {
  return column->cost - dot(m, column, m->price, m->level_price);
}

// Leaves the column, in terms of the basis, in `work`.
static void express(Master *m, const Column *column) {
  m->spelled_out.count = 0;
  for (int e = 0; e < column->entry_count; e++)
    PUSH(m->arena, m->spelled_out, m->entries.items[column->first_entry + e]);
  for (const int *row = m->counting_rows.items; row < END_OF(m->counting_rows); row++)
    if (counts_column(&m->rows.items[*row], column))
      PUSH(m->arena, m->spelled_out, (Entry){*row, m->rows.items[*row].sign});
  const Entry *entries = m->spelled_out.items;
  for (int i = 0; i < m->rows.count; i++) {
    const double *row = inverse_row(m, i);
    double sum = 0;
    for (int e = 0; e < m->spelled_out.count; e++)
      sum += entries[e].factor * row[entries[e].row];
    m->work[i] = sum;
  }
}

// `work` must hold the entering column.
static bool pivot(Master *m, int leaving, int entering) {
  int count = m->rows.count;
  double *pivot_row = inverse_row(m, leaving);
  double gain = reduced_cost(m, &m->columns.items[entering]);
  double reciprocal = 1 / m->work[leaving];
  for (int i = 0; i < count; i++)
    pivot_row[i] = fabs(pivot_row[i]) < NEGLIGIBLE ? 0 : pivot_row[i] * reciprocal;
  m->value[leaving] *= reciprocal;
  int64_t touched = 0;
  for (int i = 0; i < count; i++) {
    if (i == leaving || fabs(m->work[i]) < NEGLIGIBLE)
      continue;
    add_scaled(inverse_row(m, i), pivot_row, -m->work[i], count);
    m->value[i] -= m->work[i] * m->value[leaving];
    touched++;
  }
  add_scaled(m->price, pivot_row, gain, count);
  sum_levels(m);
  m->columns.items[m->basis[leaving]].basis_row = -1;
  m->columns.items[entering].basis_row = leaving;
  m->basis[leaving] = entering;
  m->pivots++;
  return run_spend(m->run, (touched * count + m->entries.count) / 10 + 1);
}

static void recompute(Master *m) {
  int count = m->rows.count;
  memset(m->price, 0, (size_t)count * sizeof *m->price);
  for (int i = 0; i < count; i++)
    m->work[i] = m->rows.items[i].need - nudge((uint64_t)i);
  for (int i = 0; i < count; i++) {
    const double *row = inverse_row(m, i);
    m->value[i] = 0;
    for (int j = 0; j < count; j++)
      m->value[i] += row[j] * m->work[j];
    add_scaled(m->price, row, m->columns.items[m->basis[i]].cost, count);
  }
  sum_levels(m);
}

// Pivots the basis into the surplus columns afresh, which sheds the rounding errors.
static void rebuild_inverse(Master *m) {
  Arena scratch = {0};
  int count = m->rows.count;
  bool *is_settled = NEW(&scratch, bool, count);
  IntArray pending = {0};
  for (int c = 0; c < m->columns.count; c++) {
    Column *column = &m->columns.items[c];
    int row = m->entries.items[column->first_entry].row;
    if (is_surplus(m, column)) {
      is_settled[row] = column->basis_row >= 0;
      memset(inverse_row(m, row), 0, (size_t)count * sizeof *m->inverse);
      inverse_row(m, row)[row] = -1;
      m->basis[row] = c;
    } else if (column->basis_row >= 0) {
      PUSH(&scratch, pending, c);
    }
    column->basis_row = is_surplus(m, column) ? row : -1;
  }
  for (int p = 0; p < pending.count; p++) {
    express(m, &m->columns.items[pending.items[p]]);
    int best = -1;
    for (int i = 0; i < count; i++)
      best = !is_settled[i] && fabs(m->work[i]) > (best < 0 ? SMALLEST_PIVOT : fabs(m->work[best]))
                 ? i
                 : best;
    if (best < 0)
      continue;
    is_settled[best] = true;
    if (!pivot(m, best, pending.items[p]))
      break;
  }
  m->rebuilt_at = m->pivots;
  arena_free(&scratch);
}

// Patterns that are far from paying their way only slow the pivots down.
static void drop_dear_patterns(Master *m) {
  double total = 0;
  int patterns = 0;
  for (int c = 0; c < m->columns.count; c++) {
    bool is_pattern = m->columns.items[c].level != NO_LEVEL;
    total += is_pattern ? sqrt(fmax(0, reduced_cost(m, &m->columns.items[c]))) : 0;
    patterns += is_pattern;
  }
  double cutoff = fmax(pow(total / patterns, 2), 100 * NUDGE);
  int kept = 0;
  m->entries.count = 0;
  for (int c = 0; c < m->columns.count; c++) {
    Column column = m->columns.items[c];
    if (column.level != NO_LEVEL && column.basis_row < 0 && reduced_cost(m, &column) > cutoff)
      continue;
    memmove(m->entries.items + m->entries.count, m->entries.items + column.first_entry,
            (size_t)column.entry_count * sizeof(Entry));
    column.first_entry = m->entries.count;
    m->entries.count += column.entry_count;
    if (column.basis_row >= 0)
      m->basis[column.basis_row] = kept;
    m->columns.items[kept++] = column;
  }
  m->columns.count = kept;
}

// The most infeasible basis row, measured along its edge; -1 if there is none.
static int choose_infeasible(const Master *m) {
  int best = -1;
  double steepest = 0;
  for (int i = 0; i < m->rows.count; i++) {
    if (m->value[i] >= -FEASIBLE_WITHIN)
      continue;
    double norm = 0;
    for (int j = 0; j < m->rows.count; j++)
      norm += inverse_row(m, i)[j] * inverse_row(m, i)[j];
    if (m->value[i] * m->value[i] > steepest * norm) {
      steepest = m->value[i] * m->value[i] / norm;
      best = i;
    }
  }
  return best;
}

// Both ratio tests add a hair to the top, which settles near-ties for the larger pivot. A column
// that is profitable already would lead the prices astray, and waits until the basis is feasible.
static int dual_ratio_test(Master *m, int leaving) {
  const double *row = inverse_row(m, leaving);
  sum_by_level(m, row, m->level_work);
  int best = -1;
  double least = INFINITY;
  for (int c = 0; c < m->columns.count; c++) {
    const Column *column = &m->columns.items[c];
    double slope = column->basis_row < 0 ? -dot(m, column, row, m->level_work) : 0;
    double cost = slope > SMALLEST_PIVOT ? reduced_cost(m, column) : -INFINITY;
    double ratio =
        cost > -PROFITABLE_BEYOND ? (fmax(0, cost) + OPTIMAL_WITHIN / 10) / slope : INFINITY;
    if (ratio < least) {
      least = ratio;
      best = c;
    }
  }
  return best;
}

static int primal_ratio_test(const Master *m) {
  int best = -1;
  double least = INFINITY;
  for (int i = 0; i < m->rows.count; i++) {
    double ratio = m->work[i] > SMALLEST_PIVOT
                       ? (fmax(0, m->value[i]) + FEASIBLE_WITHIN / 10) / m->work[i]
                       : INFINITY;
    if (ratio < least) {
      least = ratio;
      best = i;
    }
  }
  return best;
}

static int choose_profitable(const Master *m) {
  int best = -1;
  double least = -OPTIMAL_WITHIN;
  for (int c = 0; c < m->columns.count; c++) {
    double cost = m->columns.items[c].basis_row < 0 ? reduced_cost(m, &m->columns.items[c]) : 0;
    if (cost < least) {
      least = cost;
      best = c;
    }
  }
  return best;
}

static bool restore_feasibility(Master *m) {
  for (int leaving = choose_infeasible(m); leaving >= 0; leaving = choose_infeasible(m)) {
    int entering = dual_ratio_test(m, leaving);
    if (entering < 0)
      return false;
    express(m, &m->columns.items[entering]);
    if (!pivot(m, leaving, entering))
      return false;
  }
  return true;
}

// Finds the optimum over the present columns. New rows count as changed needs.
static bool optimise(Master *m, bool needs_changed) {
  bool is_worn = m->pivots - m->rebuilt_at > PIVOTS_BETWEEN_REBUILDS;
  if (is_worn)
    rebuild_inverse(m);
  if (is_worn || needs_changed) {
    recompute(m);
    if (!restore_feasibility(m))
      return false;
  }
  for (int entering = choose_profitable(m); entering >= 0; entering = choose_profitable(m)) {
    express(m, &m->columns.items[entering]);
    int leaving = primal_ratio_test(m);
    if (leaving < 0 || !pivot(m, leaving, entering))
      return false;
  }
  if (m->columns.count > SPARE_COLUMNS + COLUMNS_PER_ROW * m->rows.count)
    drop_dear_patterns(m);
  return run_spend(m->run, 100);
}

bool master_generate(Master *m, Pricer *price, void *context, double enough, double *bound) {
  for (int64_t pivots = -1; optimise(m, pivots < 0); pivots = m->pivots) {
    // Columns that pay only at altered prices would be found again and again.
    if (m->pivots == pivots)
      return true;
    int columns = m->columns.count;
    size_t bytes = (size_t)m->rows.count * sizeof *m->price;
    memcpy(m->exact_price, m->price, bytes);
    *bound = fmax(*bound, price(context));
    memcpy(m->price, m->exact_price, bytes);
    sum_levels(m);
    if (m->columns.count == columns || *bound > enough)
      return true;
  }
  return false;
}

double master_value(const Master *m) {
  double total = 0;
  for (int i = 0; i < m->rows.count; i++)
    total += m->price[i] * m->rows.items[i].need;
  return total;
}

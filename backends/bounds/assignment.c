// The Hungarian method, with shortest augmenting paths.
#include "backends/bounds/assignment.h"

#include "base/arena.h"
#include "base/number.h"
#include "core/hours.h"

// Column `size` is where each path begins.
typedef struct {
  const int64_t *costs;
  int size;
  int64_t *row_price;
  int64_t *column_price;
  int *row_of;       // by column; -1 if it is free
  int64_t *distance; // by column, on the present path
  int *came_from;
  bool *is_reached;
} Assignment;

// Returns the nearest column that the path has not reached, after moving the prices so that it
// costs nothing.
static int reach_next(Assignment *a, int column) {
  int row = a->row_of[column];
  int nearest = -1;
  a->is_reached[column] = true;
  for (int other = 0; other < a->size; other++) {
    if (a->is_reached[other])
      continue;
    int64_t reduced = a->costs[row * a->size + other] - a->row_price[row] - a->column_price[other];
    if (other != row && reduced < a->distance[other]) {
      a->distance[other] = reduced;
      a->came_from[other] = column;
    }
    if (nearest < 0 || a->distance[other] < a->distance[nearest])
      nearest = other;
  }
  int64_t step = a->distance[nearest];
  for (int other = 0; other <= a->size; other++) {
    if (a->is_reached[other]) {
      a->row_price[a->row_of[other]] += step;
      a->column_price[other] -= step;
    } else {
      a->distance[other] -= step;
    }
  }
  return nearest;
}

static void assign_row(Assignment *a, int row) {
  for (int column = 0; column <= a->size; column++) {
    a->distance[column] = NEVER;
    a->is_reached[column] = false;
  }
  int column = a->size;
  a->row_of[column] = row;
  while (a->row_of[column] >= 0)
    column = reach_next(a, column);
  for (; column != a->size; column = a->came_from[column])
    a->row_of[column] = a->row_of[a->came_from[column]];
}

int64_t least_tour(const int64_t *costs, int size) {
  Arena scratch = {0};
  Assignment a = {.costs = costs,
                  .size = size,
                  .row_price = NEW(&scratch, int64_t, size),
                  .column_price = NEW(&scratch, int64_t, size + 1),
                  .row_of = NEW(&scratch, int, size + 1),
                  .distance = NEW(&scratch, int64_t, size + 1),
                  .came_from = NEW(&scratch, int, size + 1),
                  .is_reached = NEW(&scratch, bool, size + 1)};
  for (int column = 0; column < size; column++)
    a.row_of[column] = -1;
  for (int row = 0; row < size; row++)
    assign_row(&a, row);
  int64_t total = 0;
  for (int column = 0; column < size; column++)
    total += costs[a.row_of[column] * size + column];
  arena_free(&scratch);
  return total;
}

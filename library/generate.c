// Seeded instances of the papers' experiments, and job shops.
#include "library/session.h"

enum { MOST_KNOBS = 4, MOST_STAGES = 100 };

typedef struct {
  const char *name;
  int value;
  int most;
} Knob;

typedef struct {
  const char *name;
  const char *summary;
  Knob knobs[MOST_KNOBS];
  void (*write)(Writer *out, Random *random, const Knob *knobs, const char *variant);
  const char *variant;
} Design;

enum { ORDERS, CAPACITY, LARGEST, FOURTH };

// Writes a row cell by cell, with the columns lined up as `fmt` has them.
typedef struct {
  Writer *out;
  int owed; // spaces after the last cell
} Line;

static void put_cell(Line *line, const char *prefix, int number, int width) {
  Digits digits = decimal(number, 0);
  put_repeated(line->out, " ", 2 + line->owed);
  put(line->out, prefix);
  put(line->out, number > 0 ? digits.text : "");
  line->owed = width - (int)(strlen(prefix) + (number > 0 ? strlen(digits.text) : 0));
}

static int width_for(const char *header, int largest) {
  return (int)max64((int64_t)strlen(header), (int64_t)strlen(decimal(largest, 0).text));
}

// Row 0 is the header.
static Line start_row(Writer *out, int row, const Knob *knobs) {
  Line line = {out, 0};
  put(out, row == 0 ? "orders {\n" : "\n");
  put_cell(&line, row == 0 ? "name" : "o", row, max_int(4, 1 + width_for("", knobs[ORDERS].value)));
  return line;
}

// A random number from 1 up, or in row 0 the header.
static void put_drawn(Line *line, Random *random, int row, const char *header, int largest) {
  put_cell(line, row == 0 ? header : "", row == 0 ? 0 : random_between(random, 1, largest),
           width_for(header, largest));
}

static void put_lots(Writer *out, Random *random, const Knob *knobs, const char *variant) {
  bool splits = variant != NULL;
  int capacity = knobs[CAPACITY].value;
  int largest = splits ? knobs[LARGEST].value : min_int(knobs[LARGEST].value, capacity);
  int64_t lots = max64(1, (int64_t)knobs[ORDERS].value * (largest + 1) / 2 / capacity);
  put_format(out, "param K = %d\n\nmachine oven {\n  capacity size K\n  duration 1\n}\n\n",
             capacity);
  for (int row = 0; row <= knobs[ORDERS].value; row++) {
    Line line = start_row(out, row, knobs);
    put_drawn(&line, random, row, "size", largest);
    if (splits)
      put_drawn(&line, random, row, "due", (int)min64(lots, INT32_MAX - 1));
  }
  put(out, splits ? "\n}\n\nsplit orders\nminimize late_orders\n"
                  : "\n}\n\nminimize total_completion\n");
}

static void put_van(Writer *out, Random *random, const Knob *knobs, const char *variant) {
  (void)variant;
  int largest = min_int(knobs[LARGEST].value, knobs[CAPACITY].value);
  put_format(
      out,
      "param K = %d\n\nmachine van {\n  capacity size K, weight K\n  duration max(time)\n}\n\n",
      knobs[CAPACITY].value);
  for (int row = 0; row <= knobs[ORDERS].value; row++) {
    Line line = start_row(out, row, knobs);
    put_drawn(&line, random, row, "size", largest);
    put_drawn(&line, random, row, "weight", largest);
    put_drawn(&line, random, row, "time", knobs[FOURTH].value);
  }
  put(out, "\n}\n\nminimize makespan\n");
}

static void put_flow(Writer *out, Random *random, const Knob *knobs, const char *variant) {
  int stages = knobs[FOURTH].value;
  put_format(out, "param K = %d\n\n", knobs[CAPACITY].value);
  for (int m = 1; m <= stages; m++)
    put_format(out, "machine m%d {\n  capacity orders K\n  duration max(p%d)\n}\n\n", m, m);
  for (int m = 1; m <= stages; m++)
    put_format(out, "%s m%d", m == 1 ? "flow" : " ->", m);
  put_format(out, "%s\n\n", variant);
  for (int row = 0; row <= knobs[ORDERS].value; row++) {
    Line line = start_row(out, row, knobs);
    for (int m = 1; m <= stages; m++) {
      char header[16];
      snprintf(header, sizeof header, "p%d", m);
      put_drawn(&line, random, row, header, knobs[LARGEST].value);
    }
  }
  put(out, "\n}\n\nminimize makespan\n");
}

static void put_two_machines(Writer *out, Random *random, const Knob *knobs, const char *variant) {
  (void)variant;
  for (int m = 0; m < 2; m++)
    put_format(out, "param s%d = %d\n", m + 1, random_between(random, 1, knobs[1].value));
  put(out, "\nmachine first {\n  duration sum(time)\n  setup s1\n}\n\nmachine second {\n  "
           "duration sum(time)\n  setup s2\n}\n\n"
           "flow first -> second, consistent\n\n");
  int width = width_for("count", knobs[ORDERS].value);
  put_format(out, "orders {\n  name  %-*s  time\n  job   %-*d  1\n}\n\nminimize makespan\n", width,
             "count", width, knobs[ORDERS].value);
}

// Each order visits every machine once, in a sequence of its own.
static void put_job_shop(Writer *out, Random *random, const Knob *knobs, const char *variant) {
  (void)variant;
  int machines = knobs[FOURTH].value;
  int name_width = max_int(4, 1 + width_for("", knobs[ORDERS].value));
  int sequence[MOST_STAGES];
  put_format(out, "param K = %d\n\n", knobs[CAPACITY].value);
  for (int m = 1; m <= machines; m++) {
    put_format(out, "machine m%d {\n  capacity orders K\n  duration max(time)\n}\n\n", m);
    sequence[m - 1] = m;
  }
  put_format(out, "steps by name {\n  %-*s  machine  time\n", name_width, "name");
  for (int order = 1; order <= knobs[ORDERS].value; order++) {
    random_shuffle(random, sequence, machines);
    for (int step = 0; step < machines; step++)
      put_format(out, "  o%-*d  m%-6d  %d\n", name_width - 1, order, sequence[step],
                 random_between(random, 1, knobs[LARGEST].value));
  }
  put(out, "}\n\n");
  for (int row = 0; row <= knobs[ORDERS].value; row++)
    start_row(out, row, knobs);
  put(out, "\n}\n\nminimize makespan\n");
}

#define ORDER_KNOB(value) \
  { "orders", value, MAX_ORDERS }
#define KNOB(name, value) \
  { name, value, 1000000 }
#define FLOW_KNOBS                                              \
  {                                                             \
    ORDER_KNOB(10), KNOB("capacity", 3), KNOB("longest", 10), { \
      "stages", 4, MOST_STAGES                                  \
    }                                                           \
  }

static const Design DESIGNS[] = {
    {"lots",
     "Kuo and Yang: whole orders in equal lots",
     {ORDER_KNOB(20), KNOB("capacity", 15), KNOB("largest", 10)},
     put_lots,
     NULL},
    {"split",
     "Zhou: splittable orders with due dates",
     {ORDER_KNOB(20), KNOB("capacity", 15), KNOB("largest", 20)},
     put_lots,
     "split"},
    {"van",
     "Dang, Frankovič and Budinská: parcels with size and weight",
     {ORDER_KNOB(50), KNOB("capacity", 100), KNOB("largest", 50), KNOB("longest", 100)},
     put_van,
     NULL},
    {"flow", "the batch flow shop, with batches formed anew", FLOW_KNOBS, put_flow, ""},
    {"consistent", "the batch flow shop, with consistent batches", FLOW_KNOBS, put_flow,
     ", consistent"},
    {"permutation", "the batch flow shop, with one sequence", FLOW_KNOBS, put_flow,
     ", permutation"},
    {"job-shop",
     "a job shop, with a route for each order",
     {ORDER_KNOB(10), KNOB("capacity", 1), KNOB("longest", 99), {"machines", 5, MOST_STAGES}},
     put_job_shop,
     NULL},
    {"two-machine",
     "Ben-Dati, Mosheiov and Oron: identical jobs and setups",
     {{"orders", 80, INT32_MAX}, KNOB("setup", 10)},
     put_two_machines,
     NULL},
};

static bool turn_knob(Session *s, Design *design, const char *definition) {
  Words names = {0};
  for (int i = 0; i < MOST_KNOBS && design->knobs[i].name; i++)
    PUSH(&s->arena, names, design->knobs[i].name);
  size_t length = strcspn(definition, "=");
  int index =
      choose(&s->diagnostics, "setting", arena_string(&s->arena, definition, length), names);
  if (index < 0)
    return false;
  Knob *knob = &design->knobs[index];
  int64_t value = 0;
  if (parse_millionths(text_of(definition + length + 1), &value) != NUMBER_EXACT ||
      value % MILLION != 0 || value < MILLION || value / MILLION > knob->most) {
    complain(s, "`%s` takes a whole number from 1 to %d", knob->name, knob->most);
    return false;
  }
  knob->value = (int)(value / MILLION);
  return true;
}

bw_code write_random_model(Session *s, const char *argument, const char *format, Writer *out) {
  (void)format;
  Settings settings;
  Words names = {0};
  for (int i = 0; i < COUNT_OF(DESIGNS); i++)
    PUSH(&s->arena, names, DESIGNS[i].name);
  int index = choose(&s->diagnostics, "design", argument ? argument : "", names);
  if (index < 0 || !read_settings(s, 0, &settings))
    return BW_WRONG_CALL;
  Design design = DESIGNS[index];
  for (int i = 0; i < s->options[OPTION_DEFINE].count; i++)
    if (!turn_knob(s, &design, s->options[OPTION_DEFINE].items[i]))
      return BW_WRONG_CALL;
  put_format(out, "# %s\n# batchwright generate %s --seed %s", design.summary, design.name,
             decimal(settings.seed, 0).text);
  Random random = {settings.seed};
  for (int i = 0; i < MOST_KNOBS && design.knobs[i].name; i++) {
    put_format(out, " -D %s=%d", design.knobs[i].name, design.knobs[i].value);
    random.state = scramble(random.state + (uint64_t)design.knobs[i].value);
  }
  put(out, "\n\n");
  design.write(out, &random, design.knobs, design.variant);
  return BW_OK;
}

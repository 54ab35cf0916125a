#include "grammar/words.h"

#include "grammar/parser.h"

// scripts/fill-words reads the first two fields of each row.
#define KEYWORD(text, kind, token, example, help) \
  { text, kind, token, example, help, NULL, NULL }
#define NAMED(text, kind, example, help) \
  { text, kind, 0, example, help, NULL, NULL }
#define CHOICE(text, line, after, example, help) \
  { text, WORD_PART, 0, example, help, line, after }

// clang-format off
const Word WORDS[] = {
    KEYWORD("machine", WORD_STATEMENT, TOKEN_MACHINE, "machine oven { duration 2 }",
            "An oven, a kiln, a van: anything that runs orders in batches. Its lines say what a batch may hold and how long it takes."),
    KEYWORD("orders", WORD_STATEMENT, TOKEN_ORDERS, "orders from \"book.csv\"",
            "The work to plan: a table in braces, whose first row names the columns, or a CSV or xlsx file."),
    KEYWORD("minimize", WORD_STATEMENT, TOKEN_MINIMIZE, "minimize total_tardiness weighted by priority then makespan",
            "What makes one plan better than another. Goals may be added up, or follow each other with `then`."),
    KEYWORD("param", WORD_STATEMENT, TOKEN_PARAM, "param K = 15",
            "Names a number, so that it can be changed in one place or swept."),
    KEYWORD("clock", WORD_STATEMENT, TOKEN_CLOCK, "clock \"2027-03-01 06:00\" in minutes",
            "Fixes time 0 and the unit of time. Times may then be dates."),
    KEYWORD("flow", WORD_STATEMENT, TOKEN_FLOW, "flow wash -> big | small",
            "The machines that each order passes, where `|` is a choice. `flow by COLUMN { … }` gives a route for each value."),
    KEYWORD("steps", WORD_STATEMENT, TOKEN_STEPS, "steps by part from \"routing.csv\"",
            "A routing table: a row for each step, with its `machine` and its own data."),
    KEYWORD("wait", WORD_STATEMENT, TOKEN_WAIT, "wait quench -> temper at most 60",
            "Limits the time between two consecutive steps or, with `from A to B`, over any steps between."),
    KEYWORD("resource", WORD_STATEMENT, TOKEN_RESOURCE, "resource baskets 40",
            "Something of which there is only so much at any moment. Machines take it with `uses`, and orders with `hold`."),
    KEYWORD("hold", WORD_STATEMENT, TOKEN_HOLD, "hold baskets 1 from quench to temper",
            "Each order takes so much of a resource, from the start of one step to the end of another."),
    KEYWORD("precede", WORD_STATEMENT, TOKEN_PRECEDE, "precede A -> B",
            "An order starts only once the one before it is complete."),
    KEYWORD("apart", WORD_STATEMENT, TOKEN_APART, "apart A, B",
            "No two of these orders share a batch."),
    KEYWORD("together", WORD_STATEMENT, TOKEN_TOGETHER, "together A, B",
            "These orders share a batch at every step."),
    KEYWORD("cut", WORD_STATEMENT, TOKEN_CUT, "cut orders at kg 900",
            "A larger order becomes parts, which travel by themselves."),
    KEYWORD("split", WORD_STATEMENT, TOKEN_SPLIT, "split orders",
            "An order may be poured into any batches of one stage, in any amounts."),
    KEYWORD("optional", WORD_STATEMENT, TOKEN_OPTIONAL, "optional by fee",
            "An order with a number in this column may be left out, at that cost."),
    KEYWORD("require", WORD_STATEMENT, TOKEN_REQUIRE, "require late_orders <= 2",
            "Makes a goal a hard limit."),
    KEYWORD("column", WORD_STATEMENT, TOKEN_COLUMN, "column soak = 30 + 1.5 * thickness",
            "Computes a column from others and from params."),
    KEYWORD("keep", WORD_STATEMENT, TOKEN_KEEP, "keep status open, released",
            "Reads only the rows with one of these values."),
    KEYWORD("drop", WORD_STATEMENT, TOKEN_DROP, "drop status closed",
            "Leaves out the rows with one of these values."),
    KEYWORD("progress", WORD_STATEMENT, TOKEN_PROGRESS, "progress from \"floor.csv\"",
            "A table of what has happened: `order`, `step`, `machine`, `start`, `end` and `state`."),
    KEYWORD("dates", WORD_STATEMENT, TOKEN_DATES, "dates day_first",
            "Says how to read a date such as 03/04/2027."),
    KEYWORD("assume", WORD_STATEMENT, TOKEN_ASSUME, "assume decimal_comma",
            "Settles input that could be read in two ways."),
    KEYWORD("known", WORD_STATEMENT, TOKEN_KNOWN, "known alloy steal, bras",
            "These values of the column are meant as written, though they look like slips."),

    KEYWORD("capacity", WORD_LINE, TOKEN_CAPACITY, "capacity size 10",
            "A batch's total in this column is at most the limit. `540 to 900` gives a least load too."),
    KEYWORD("duration", WORD_LINE, TOKEN_DURATION, "duration 2.5",
            "How long a batch runs: a number, `max(COLUMN)`, `sum(COLUMN)`, or a sum of these."),
    KEYWORD("setup", WORD_LINE, TOKEN_SETUP, "setup 0.5",
            "Time before each run, which starts once all the batch's orders are there."),
    KEYWORD("units", WORD_LINE, TOKEN_UNITS, "units 3",
            "Identical copies of the machine, side by side."),
    KEYWORD("separate", WORD_LINE, TOKEN_SEPARATE, "separate alloy",
            "Orders share a batch only if they are equal in these columns."),
    KEYWORD("accepts", WORD_LINE, TOKEN_ACCEPTS, "accepts alloy steel, brass",
            "The machine takes only orders with one of these values."),
    KEYWORD("overlap", WORD_LINE, TOKEN_OVERLAP, "overlap low to high",
            "Orders share a batch only if their ranges have a point in common."),
    KEYWORD("changeover", WORD_LINE, TOKEN_CHANGEOVER, "changeover alloy { steel -> brass 3 }",
            "The least gap between batches of two families, where `*` is any other. The column must be in `separate`."),
    KEYWORD("initial", WORD_LINE, TOKEN_INITIAL, "initial alloy steel",
            "What the machine is set up for at time 0."),
    KEYWORD("cleanup", WORD_LINE, TOKEN_CLEANUP, "cleanup 4",
            "A gap between any two batches on a unit, alike or not."),
    KEYWORD("closed", WORD_LINE, TOKEN_CLOSED, "closed 480 to 540",
            "No batch overlaps these times, such as a holiday. Add `every day` for nights, or `on unit 2` for a breakdown."),
    KEYWORD("open", WORD_LINE, TOKEN_OPENS, "open 0 to 480",
            "A batch lies within one of these windows, such as a shift."),
    KEYWORD("loading", WORD_LINE, TOKEN_LOADING, "loading 0 to 960 every 1440",
            "A batch starts within one of these windows, and may run on alone."),
    KEYWORD("pausable", WORD_LINE, TOKEN_PAUSABLE, "pausable",
            "A batch stops during `closed` hours, and goes on after them."),
    KEYWORD("blocking", WORD_LINE, TOKEN_BLOCKING, "blocking until emptied",
            "The unit stays taken until the batch's orders have started their next step."),
    KEYWORD("complete", WORD_LINE, TOKEN_COMPLETE, "complete after drive",
            "An order is complete so long after the setup ends, as at its drop on a van's round."),
    KEYWORD("cost", WORD_LINE, TOKEN_COST, "cost 40 per batch",
            "A price for each batch, each order, or each unit of time. The goal `cost` adds them up."),
    KEYWORD("uses", WORD_LINE, TOKEN_USES, "uses crew 1 during setup",
            "Each batch takes so much of a resource while it runs."),

    NAMED("makespan", WORD_GOAL, "minimize makespan", "When the last order is complete."),
    NAMED("total_completion", WORD_GOAL, "minimize total_completion", "The sum of the orders' ends."),
    NAMED("late_orders", WORD_GOAL, "minimize late_orders", "How many orders end after `due`."),
    NAMED("total_tardiness", WORD_GOAL, "minimize total_tardiness", "The sum of the times past `due`."),
    NAMED("max_tardiness", WORD_GOAL, "minimize max_tardiness", "The longest time past `due`."),
    NAMED("max_lateness", WORD_GOAL, "minimize max_lateness", "The greatest end less `due`, which may be negative."),
    NAMED("total_earliness", WORD_GOAL, "minimize total_tardiness + total_earliness", "The sum of the times before `due`."),
    NAMED("batches", WORD_GOAL, "minimize batches", "The number of batches, over all machines."),
    NAMED("busy_time", WORD_GOAL, "minimize busy_time", "The batches' working time, setups included."),
    NAMED("changeover_time", WORD_GOAL, "minimize changeover_time", "The changeover gaps that the sequence needs."),
    NAMED("cost", WORD_GOAL, "minimize 5 * total_tardiness + cost", "All `cost` lines, changeover costs, and orders that are left out."),
    NAMED("changes", WORD_GOAL, "minimize total_tardiness then changes", "The steps that a replan moves."),

    NAMED("name", WORD_COLUMN, "name = \"Order No\"", "Tells the orders apart. Without it they are numbered."),
    NAMED("release", WORD_COLUMN, "release = Arrives", "The order's earliest start."),
    NAMED("due", WORD_COLUMN, "due = \"Ship by\"", "The order is late if it ends after this. A date with no time means that day's end."),
    NAMED("deadline", WORD_COLUMN, "deadline = Sailing", "The order's latest end, a hard limit."),
    NAMED("count", WORD_COLUMN, "count = Quantity", "The row stands for so many identical orders."),

    NAMED("max", WORD_FUNCTION, "duration max(time)", "In a duration, the longest of the batch's orders. Elsewhere, the greatest of its arguments."),
    NAMED("sum", WORD_FUNCTION, "duration sum(time)", "In a duration, the total of the batch's orders."),
    NAMED("min", WORD_FUNCTION, "column short = min(time, 60)", "The least of its arguments."),
    NAMED("ceil", WORD_FUNCTION, "column sacks = ceil(kg / 25)", "Rounds up to a whole number."),
    NAMED("floor", WORD_FUNCTION, "column full = floor(kg / 25)", "Rounds down to a whole number."),
    NAMED("round", WORD_FUNCTION, "column hours = round(minutes / 60)", "Rounds to the nearest whole number."),

    KEYWORD("then", WORD_PART, TOKEN_THEN, "minimize late_orders then makespan", "The next goal breaks the ties of those before it."),
    KEYWORD("weighted", WORD_PART, TOKEN_WEIGHTED, "minimize late_orders weighted by priority", "Each order counts as much as its number in the column."),
    KEYWORD("by", WORD_PART, TOKEN_BY, "flow by treatment { harden: pit -> temper }", "Names the column that decides."),
    KEYWORD("from", WORD_PART, TOKEN_FROM, "hold baskets 1 from quench to temper", "Names a file, or where a stretch begins."),
    KEYWORD("to", WORD_PART, TOKEN_TO, "closed \"22:00\" to \"06:00\" every day", "Ends a window, a range or a stretch of a route."),
    KEYWORD("every", WORD_PART, TOKEN_EVERY, "open \"06:00\" to \"22:00\" every weekday", "Repeats the window, in earlier periods too."),
    KEYWORD("on", WORD_PART, TOKEN_ON, "closed 480 to 900 on unit 2", "For one unit alone."),
    KEYWORD("at", WORD_PART, TOKEN_AT, "wait oven -> pack at least 30", "Leads to a limit."),
    KEYWORD("in", WORD_PART, TOKEN_IN, "clock \"2027-03-01\" in hours", "Leads to the unit of time."),
    KEYWORD("per", WORD_PART, TOKEN_PER, "resource moulds 1 per mould", "What a cost is paid for, or the column whose values each have the limit."),
    KEYWORD("during", WORD_PART, TOKEN_DURING, "uses crew 1 during setup", "The resource is taken only for the setup."),
    KEYWORD("after", WORD_PART, TOKEN_AFTER, "complete after drive", "Leads to the time from the setup's end to the order's drop."),
    KEYWORD("until", WORD_PART, TOKEN_UNTIL, "blocking until emptied", "Says how long the unit stays taken."),
    KEYWORD("sheet", WORD_PART, TOKEN_SHEET, "orders from \"book.xlsx\" sheet \"Open\"", "Names the workbook's sheet. Otherwise the first visible one is read."),
    CHOICE("by", "flow", "flow", "flow by treatment { harden: pit -> temper }", "A route for each value of a column."),
    CHOICE("by", "precede", "precede", "precede by needs", "The column names the orders that must be complete first, joined by `|`."),
    CHOICE("from", "wait", "wait", "wait from filter to filler at most 720", "The limit holds over any steps between."),
    CHOICE("orders", "capacity", "capacity", "capacity orders 3", "Limits the number of orders in a batch."),
    CHOICE("consistent", "flow", ",", "flow a -> b, consistent", "Batches keep their orders, and may overtake each other."),
    CHOICE("permutation", "flow", ",", "flow a -> b, permutation", "Batches keep their orders and their sequence."),
    CHOICE("most", "wait", "at", "wait quench -> temper at most 60", "The longest wait."),
    CHOICE("least", "wait", "at", "wait oven -> pack at least 30", "The shortest wait."),
    CHOICE("release", "wait", "wait", "wait release -> oven at most 120", "The wait begins at the order's release."),
    CHOICE("done", "wait", "->", "wait steam -> done at least 30", "The order is complete so long after its last step."),
    CHOICE("share", "split", "by", "split orders by share", "An order ends at its pieces' average, weighted by quantity."),
    CHOICE("evenly", "cut", ",", "cut orders at kg 900, evenly", "Makes the fewest parts, as equal as can be."),
    CHOICE("attended", "changeover", ",", "changeover alloy, attended { * -> * 30 }", "The gap lies just before the batch, and keeps to its hours."),
    CHOICE("emptied", "blocking", "until", "blocking until emptied", "The unit stays taken until the orders have ended their next step."),
    CHOICE("unit", "closed", "on", "closed 480 to 900 on unit 2", "Leads to the unit's number, from 1."),
    CHOICE("batch", "cost", "per", "cost 40 per batch", "Paid for each batch."),
    CHOICE("time", "cost", "per", "cost 0.9 per time", "Paid for each unit of time that the machine works."),
    CHOICE("order", "cost", "per", "cost price per order", "Paid for each order at each of its steps here."),
    CHOICE("day", NULL, "every", "closed \"22:00\" to \"06:00\" every day", "Each day."),
    CHOICE("weekday", NULL, "every", "open \"06:00\" to \"22:00\" every weekday", "Each day from Monday to Friday."),
    CHOICE("week", NULL, "every", "closed \"Sat\" to \"Sun\" every week", "Each week."),
    CHOICE("seconds", "clock", "in", "clock \"2027-03-01\" in seconds", "Plain numbers are seconds."),
    CHOICE("minutes", "clock", "in", "clock \"2027-03-01\" in minutes", "Plain numbers are minutes."),
    CHOICE("hours", "clock", "in", "clock \"2027-03-01\" in hours", "Plain numbers are hours."),
    CHOICE("days", "clock", "in", "clock \"2027-03-01\" in days", "Plain numbers are days."),
    CHOICE("day_first", "dates", "dates", "dates day_first", "03/04/2027 is in April."),
    CHOICE("month_first", "dates", "dates", "dates month_first", "03/04/2027 is in March."),
    CHOICE("year_first", "dates", "dates", "dates year_first", "27-03-04 is in 2027."),
    CHOICE("times_of_day", "assume", "assume", "assume times_of_day", "08:00 is that time on the clock's day."),
    CHOICE("elapsed_times", "assume", "assume", "assume elapsed_times", "08:00, or a number among dates, is the time since the clock's start."),
    CHOICE("local_times", "assume", "assume", "assume local_times", "Time zones are ignored."),
    CHOICE("nearest_year", "assume", "assume", "assume nearest_year", "A date without a year gets the nearest."),
    CHOICE("placeholders", "assume", "assume", "assume placeholders", "A release such as 9999-12-31 is no date."),
    CHOICE("open_monday", "assume", "assume", "assume open_monday", "Monday's early hours are open, though the nights of weekdays are not."),
    CHOICE("decimal_point", "assume", "assume", "assume decimal_point", "1.250 is a little over one."),
    CHOICE("decimal_comma", "assume", "assume", "assume decimal_comma", "1,250 is a little over one."),
    CHOICE("continued_rows", "assume", "assume", "assume continued_rows", "A row with no name is a further line of the order above."),
    CHOICE("separate_rows", "assume", "assume", "assume separate_rows", "A row with no name is an order of its own."),
    CHOICE("quicker_rows", "assume", "assume", "assume quicker_rows", "Of two routing rows for one step and machine, the quicker is used."),
    CHOICE("unused", "assume", "assume", "assume unused \"Release date\"", "These columns are only carried along, whatever they look like."),
};
// clang-format on

const int WORD_COUNT = COUNT_OF(WORDS);

// Most words differ in their first letter, and a model may have millions.
static bool is_spelt(const Word *word, Text text) {
  return text.length > 0 && word->text[0] == (text.start[0] | ' ') && text_is(text, word->text);
}

const Word *find_word(Text text, WordKind first, WordKind last) {
  if (text_is(text, "minimise"))
    text = text_of("minimize");
  for (const Word *word = WORDS; word < WORDS + WORD_COUNT; word++)
    if (word->kind >= first && word->kind <= last && is_spelt(word, text))
      return word;
  return NULL;
}

int keyword_token(Text text) {
  const Word *word = find_word(text, WORD_STATEMENT, WORD_PART);
  return word ? word->token : 0;
}

const char *word_kind_name(WordKind kind) {
  static const char *const names[WORD_KIND_COUNT] = {
      [WORD_STATEMENT] = "statement", [WORD_LINE] = "line", [WORD_PART] = "word",
      [WORD_FUNCTION] = "function",   [WORD_GOAL] = "goal", [WORD_COLUMN] = "column"};
  return names[kind];
}

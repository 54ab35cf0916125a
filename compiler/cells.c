// Reads a column's cells as numbers, as dates or as kinds.
#include "compiler/context.h"
#include "grammar/local_number.h"

static Text text_of_cell(const Compiler *c, int order, const Column *column) {
  return cell_text(table_cell(&c->table, order + 1, column->index));
}

Span place_of_cell(const Compiler *c, int order, const Column *column) {
  return cell_span(&c->table, table_cell(&c->table, order + 1, column->index));
}

// How one column writes its numbers and dates.
typedef struct {
  const Column *column;
  char mark; // 0 where nothing settles it
  DateOrder date_order;
} Style;

static char column_mark(const Compiler *c, const Column *column) {
  char mark = '\0';
  for (int order = 0; order < c->problem->order_count && !mark; order++)
    mark = implied_mark(text_of_cell(c, order, column));
  return mark;
}

// The mark that the columns agree on, if they do.
static char book_mark(const Compiler *c) {
  char agreed = '\0';
  for (int i = 0; i < c->columns.count; i++) {
    if (!c->columns.items[i])
      continue;
    char mark = column_mark(c, c->columns.items[i]);
    if (mark && agreed && mark != agreed)
      return '\0';
    if (mark)
      agreed = mark;
  }
  return agreed;
}

static NumberStatus parse_in_sheet(Compiler *c, Style *style, Text text, Span span,
                                   int64_t *value) {
  bool has_mark = text_contains(text, '.') || text_contains(text, ',');
  if (has_mark && !style->mark)
    style->mark = column_mark(c, style->column);
  if (has_mark && !style->mark)
    style->mark = book_mark(c);
  if (style->mark || !has_mark)
    return parse_local_number(text, (char)(has_mark ? style->mark : '.'), value);
  // Only 1,234 and 1.234 are left. Files with decimal commas are the ones that use semicolons.
  NumberStatus status = parse_local_number(text, '.', value);
  if (status == NUMBER_INVALID)
    return status;
  style->mark = '.';
  if (text_contains(text, ',') || c->separator == ';') {
    int64_t other = 0;
    parse_local_number(text, ',', &other);
    diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` could be %s or %s", shown(c, text),
             decimal(*value, 6).text, decimal(other, 6).text);
    hint(c->diagnostics,
         "save the column without thousands separators, or with other than three decimals");
  }
  return status;
}

static NumberStatus parse_cell(Compiler *c, Style *style, int order, int64_t *value) {
  Text text = text_of_cell(c, order, style->column);
  if (parse_short_whole(text, value))
    return NUMBER_EXACT;
  if (c->separator)
    return parse_in_sheet(c, style, text, place_of_cell(c, order, style->column), value);
  return parse_millionths(text_trim(text), value);
}

static void report_not_a_number(Compiler *c, const Style *style, int order) {
  Text text = text_of_cell(c, order, style->column);
  Moment unused;
  diagnose(c->diagnostics, E_NOT_A_NUMBER, place_of_cell(c, order, style->column),
           "`%s` in column `%s` is not a number", shown(c, text), style->column->name);
  if (parse_date(text, DAY_FIRST, &unused) || parse_date(text, MONTH_FIRST, &unused))
    hint(c->diagnostics, "dates belong in `release`, `due` and `deadline`, and need a line such "
                         "as: clock \"2027-03-01 06:00\" in minutes");
  else if (implied_mark(text) && style->mark)
    hint(c->diagnostics, "other cells have `%c` as their decimal mark", style->mark);
  else
    hint(c->diagnostics, "write a plain number such as 12.5, with no unit, or `-` for a blank");
}

static int64_t read_number(Compiler *c, Style *style, int order, bool may_be_negative) {
  int64_t value = 0;
  NumberStatus status = parse_cell(c, style, order, &value);
  if (status == NUMBER_EXACT && value >= 0)
    return value;
  Span span = place_of_cell(c, order, style->column);
  if (status == NUMBER_INVALID) {
    report_not_a_number(c, style, order);
  } else if (accept_number(c, status, span) && value < 0 && !may_be_negative) {
    diagnose(c->diagnostics, E_OUT_OF_RANGE, span, "`%s` is negative", style->column->name);
    hint(c->diagnostics, "only due dates may be below 0");
  }
  return value;
}

const int64_t *column_numbers(Compiler *c, Column *column, Role role) {
  int count = c->problem->order_count;
  for (int other = 0; other < ROLE_COUNT && !column->numbers[role]; other++)
    if (column->numbers[other])
      column->numbers[role] = CLONE(c->arena, int64_t, column->numbers[other], count);
  if (column->numbers[role])
    return column->numbers[role];
  int64_t *numbers = NEW(c->arena, int64_t, count);
  Style style = {.column = column};
  for (int order = 0; order < count && !diagnostics_full(c->diagnostics); order++)
    numbers[order] =
        text_of_cell(c, order, column).length == 0 ? BLANK : read_number(c, &style, order, false);
  column->numbers[role] = numbers;
  return numbers;
}

bool read_date(Compiler *c, Text text, Span span, DateOrder order, Moment *moment) {
  Moment other;
  bool by_day = order != MONTH_FIRST && parse_date(text, DAY_FIRST, moment);
  bool by_month = order != DAY_FIRST && parse_date(text, MONTH_FIRST, by_day ? &other : moment);
  if (by_day && by_month && other.seconds != moment->seconds) {
    if (!diagnosed(c->diagnostics, E_AMBIGUOUS)) {
      diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` could be %.10s or %.10s", shown(c, text),
               date_text(moment->seconds).text, date_text(other.seconds).text);
      hint(c->diagnostics, "add `dates day_first` or `dates month_first` to the model");
    }
    return false;
  }
  if (by_day || by_month)
    return true;
  diagnose(c->diagnostics, E_BAD_DATE, span, "`%s` is not a date", shown(c, text));
  if (parse_date(text, order == DAY_FIRST ? MONTH_FIRST : DAY_FIRST, &other))
    hint(c->diagnostics, "the other dates have the %s first", order == DAY_FIRST ? "day" : "month");
  else
    hint(c->diagnostics, "write it as 2027-03-01 or 2027-03-01 14:30, with no time zone");
  return false;
}

bool moment_to_time(Compiler *c, int64_t seconds_from_origin, Span span, int64_t *millionths) {
  Fraction time = {seconds_from_origin, c->problem->clock.unit_seconds};
  return accept_number(c, fraction_to_millionths(time, millionths), span);
}

static DateOrder implied_date_order(const Compiler *c, const Column *column) {
  for (int order = 0; column && order < c->problem->order_count; order++) {
    Moment unused;
    bool by_day = parse_date(text_of_cell(c, order, column), DAY_FIRST, &unused);
    if (by_day != parse_date(text_of_cell(c, order, column), MONTH_FIRST, &unused))
      return by_day ? DAY_FIRST : MONTH_FIRST;
  }
  return DATES_UNSETTLED;
}

// The model's word comes first, then the column's own dates, then those of the other columns.
static DateOrder settle_date_order(Compiler *c, const Column *column) {
  static const char *const dated[] = {"release", "due", "deadline"};
  DateOrder order = c->date_order ? c->date_order : implied_date_order(c, column);
  for (int i = 0; i < COUNT_OF(dated) && !order; i++)
    order = implied_date_order(c, find_column(c, text_of(dated[i])));
  return order;
}

static int64_t read_dated_time(Compiler *c, const Style *style, int order, bool is_start) {
  Span span = place_of_cell(c, order, style->column);
  Moment moment;
  int64_t time = 0;
  if (read_date(c, text_of_cell(c, order, style->column), span, style->date_order, &moment)) {
    int64_t seconds = moment.seconds + (moment.has_time || is_start ? 0 : DAY);
    moment_to_time(c, seconds - c->problem->clock.origin, span, &time);
  }
  // An order released before time 0 is simply there.
  return is_start ? max64(time, 0) : time;
}

static bool is_any_number(Text text) {
  int64_t unused = 0;
  return parse_local_number(text, '.', &unused) != NUMBER_INVALID ||
         parse_local_number(text, ',', &unused) != NUMBER_INVALID;
}

// Spreadsheets count days from the end of 1899.
static bool is_like_day_number(const Compiler *c, int64_t millionths) {
  enum { DAYS_BEFORE_1970 = 25569, DAYS_AROUND = 400 };
  int64_t days = millionths / MILLION - DAYS_BEFORE_1970 - c->problem->clock.origin / DAY;
  return days >= -DAYS_AROUND && days <= DAYS_AROUND;
}

const int64_t *column_times(Compiler *c, const Column *column, bool is_start) {
  bool has_clock = c->problem->clock.unit_seconds > 0;
  bool is_due = column == find_column(c, text_of("due"));
  Style style = {column, .date_order = has_clock ? settle_date_order(c, column) : DATES_UNSETTLED};
  int64_t *times = NEW(c->scratch, int64_t, c->problem->order_count);
  int dates = 0;
  int numbers = 0;
  int day_numbers = 0;
  int day_number = -1;
  for (int order = 0; order < c->problem->order_count && !diagnostics_full(c->diagnostics);
       order++) {
    Text text = text_of_cell(c, order, column);
    if (text.length == 0) {
      times[order] = BLANK;
    } else if (has_clock && !is_any_number(text)) {
      times[order] = read_dated_time(c, &style, order, is_start);
      dates++;
    } else {
      times[order] = read_number(c, &style, order, is_due);
      numbers++;
      if (has_clock && c->separator && is_like_day_number(c, times[order]) && day_numbers++ == 0)
        day_number = order;
    }
  }
  if (day_number >= 0 && (dates > 0 || day_numbers == numbers)) {
    diagnose(
        c->diagnostics, dates > 0 ? E_AMBIGUOUS : W_LOOKALIKE, place_of_cell(c, day_number, column),
        "this looks like a spreadsheet's number for a date, not a time since the clock's start");
    hint(c->diagnostics, "if it is one, format the cell as a date and save again");
  }
  return times;
}

// 850 and 850.0 are one value, but a leading zero makes 007 a text.
static Text category_key(Compiler *c, Text value, char mark) {
  value = text_trim(value);
  Text digits = value;
  text_take(&digits, '-');
  int64_t number = 0;
  bool numeric = digits.length > 0 &&
                 !(digits.length > 1 && digits.start[0] == '0' && is_digit(digits.start[1])) &&
                 !text_contains(value, 'e') && !text_contains(value, 'E') &&
                 !text_contains(value, ' ') &&
                 (is_digit(digits.start[0]) || digits.start[0] == mark) &&
                 parse_local_number(value, mark, &number) == NUMBER_EXACT &&
                 (c->separator || !text_contains(value, ','));
  return numeric ? text_of(arena_printf(c->scratch, "%s", decimal(number, 6).text))
                 : text_fold(c->scratch, value);
}

const Category *column_category(Compiler *c, Column *column) {
  if (column->category.value)
    return &column->category;
  char mark = c->separator && column_mark(c, column) == ',' ? ',' : '.';
  int *values = NEW(c->arena, int, c->problem->order_count);
  ARRAY(const char *) labels = {0};
  for (int order = 0; order < c->problem->order_count; order++) {
    Text text = text_trim(text_of_cell(c, order, column));
    values[order] = text.length == 0 ? -1
                                     : names_intern(&column->category_keys, c->scratch,
                                                    category_key(c, text, mark));
    if (values[order] == labels.count)
      PUSH(c->arena, labels, text_copy(c->arena, text));
  }
  column->category = (Category){column->name, values, labels.items, labels.count};
  return &column->category;
}

int category_value(Compiler *c, Column *column, Text value) {
  column_category(c, column);
  return names_find(&column->category_keys, category_key(c, value, '.'));
}

// The text of a formula: adding to it, and writing it in lines that fit a page.
#include "backends/mip/mathprog/tex.h"

// Roughly in widths of a letter.
#define LINE_WIDTH 62.0
#define SCRIPT_SHARE 0.7

enum { WORST_BREAK = '\t' - 1 };

void mp_tex_add(MpTex *tex, const char *text) {
  for (; *text; text++)
    PUSH(tex->arena, tex->formula, *text);
}

static bool is_tall(const MpTex *tex, int start) {
  static const char *const tall[] = {"\\sum", "\\prod", "\\frac", "\\begin"};
  for (int at = start; at < tex->formula.count; at++)
    for (int i = 0; tex->formula.items[at] == '\\' && i < COUNT_OF(tall); i++)
      if ((size_t)(tex->formula.count - at) > strlen(tall[i]) &&
          memcmp(tex->formula.items + at, tall[i], strlen(tall[i])) == 0)
        return true;
  return false;
}

// \left and \right would forbid line breaks.
void mp_tex_delimit(MpTex *tex, int start, const char *left, const char *right) {
  if (is_tall(tex, start)) {
    left = arena_printf(tex->arena, "\\Bigl%s", left);
    right = arena_printf(tex->arena, "\\Bigr%s", right);
  }
  size_t length = (size_t)(tex->formula.count - start);
  mp_tex_add(tex, left);
  memmove(tex->formula.items + start + strlen(left), tex->formula.items + start, length);
  memcpy(tex->formula.items + start, left, strlen(left) * sizeof(char));
  mp_tex_add(tex, right);
}

static bool is_break(char c) {
  return c >= TEX_BEST_BREAK[0] && c <= WORST_BREAK;
}

void mp_tex_demote_breaks(MpTex *tex, int start) {
  for (char *c = tex->formula.items + start; c < END_OF(tex->formula); c++)
    if (is_break(*c) && *c < WORST_BREAK)
      ++*c;
}

// Consumes the formula up to the next such break that is in no group.
static Text take_piece(Text *rest, int mark) {
  Text piece = {rest->start, 1};
  for (int depth = *piece.start == '{'; piece.length < rest->length; piece.length++) {
    char c = piece.start[piece.length];
    if (depth == 0 && c == mark)
      break;
    depth += (c == '{') - (c == '}');
  }
  *rest = text_after(*rest, piece.length);
  return piece;
}

// Consumes a command's name.
static double take_command_width(Text *rest) {
  static const char *const unseen[] = {"mathrm", "mathit", "mathsf", "mathcal", "mathbb",
                                       "text",   "frac",   "Bigl",   "Bigr",    "bar",
                                       "hat",    "begin",  "end",    "substack"};
  Text name = {rest->start, 0};
  while (name.length < rest->length && is_ascii_letter(name.start[name.length]))
    name.length++;
  *rest = text_after(*rest, min_int(max_int(name.length, 1), rest->length));
  if (name.length == 0)
    return 0.3;
  for (int i = 0; i < COUNT_OF(unseen); i++)
    if (text_equal(name, text_of(unseen[i])))
      return 0;
  return 1.7;
}

static double character_share(char c) {
  if (is_break(c) || strchr("_^ ", c))
    return 0;
  if (strchr("(),ijl", c))
    return 0.7;
  if (c >= 'A' && c <= 'Z')
    return 1.4;
  return strchr("+-=<>:&", c) ? 2 : 1;
}

// Consumes the rest of a group, and gives the width of its widest row.
static double take_group_width(Text *rest) {
  double widest = 0;
  double width = 0;
  for (char previous = ' '; rest->length > 0 && !text_take(rest, '}');) {
    char c = *rest->start;
    *rest = text_after(*rest, 1);
    if (c == '{')
      width += take_group_width(rest) * (previous == '_' || previous == '^' ? SCRIPT_SHARE : 1);
    else if (c != '\\')
      width += character_share(c);
    else if (text_take(rest, '\\'))
      width = 0;
    else
      width += take_command_width(rest);
    widest = fmax(widest, width);
    previous = c;
  }
  return widest;
}

static double width_of(Text formula) {
  return take_group_width(&formula);
}

bool mp_tex_fits_line(const MpTex *tex) {
  return width_of((Text){tex->formula.items, tex->formula.count}) <= LINE_WIDTH;
}

// The blank that ends a command's name is dropped where nothing needs it.
static void put_piece(Writer *out, Text piece) {
  int command_length = 0;
  for (int i = 0; i < piece.length; i++) {
    char c = piece.start[i];
    int next = i + 1 < piece.length ? piece.start[i + 1] : 'a';
    bool is_spare = c == ' ' && (next == ' ' || (command_length > 1 && strchr("_^},)", next)));
    if (!is_break(c) && !is_spare)
      put_char(out, c);
    command_length =
        c == '\\' || (command_length > 0 && is_ascii_letter(c)) ? command_length + 1 : 0;
  }
}

static Text take_formula(MpTex *tex) {
  Text formula = {tex->formula.items, tex->formula.count};
  tex->formula.count = 0;
  return text_trim(formula);
}

void mp_put_inline(Writer *out, MpTex *tex) {
  put_char(out, '$');
  put_piece(out, take_formula(tex));
  put_char(out, '$');
}

// Fills lines with its pieces, and splits further only one that needs more than a line. `used` is
// the width of the line so far, before and after.
static double fill_lines(Writer *out, Text rest, int mark, double used) {
  while (rest.length > 0) {
    Text piece = take_piece(&rest, mark);
    double width = width_of(piece);
    bool is_split = width > LINE_WIDTH && mark < WORST_BREAK;
    if (used > 0 && (mark == TEX_BEST_BREAK[0] || (!is_split && used + width > LINE_WIDTH))) {
      put(out, " \\\\\n{}");
      used = 0;
    }
    if (is_split) {
      used = fill_lines(out, piece, mark + 1, used);
    } else {
      put_piece(out, piece);
      used += width;
    }
  }
  return used;
}

void mp_put_displayed(Writer *out, MpTex *tex) {
  Text formula = take_formula(tex);
  if (width_of(formula) <= LINE_WIDTH) {
    put_piece(out, formula);
    return;
  }
  put(out, "\\begin{gathered}");
  fill_lines(out, formula, TEX_BEST_BREAK[0], 0);
  put(out, "\\end{gathered}");
}

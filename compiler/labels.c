// What the name of a row says of it: whether it is like the others, or calls the row a total.
#include "compiler/sums.h"

// A name with each run of letters and of digits cut down to one mark: WO-1017 is like A-2.
uint64_t shape_of(Text name) {
  uint64_t shape = 0;
  unsigned char last = 0;
  for (int i = 0; i < name.length; i++) {
    unsigned char mark = (unsigned char)name.start[i];
    if (is_digit((char)mark))
      mark = '0';
    else if (is_ascii_letter((char)mark) || mark >= 0x80)
      mark = 'a';
    if (mark != last)
      shape = shape * 131 + mark;
    last = mark;
  }
  return shape;
}

static bool is_word_for_total(Text word) {
  // clang-format off
  static const char *const words[] = {
      "total", "totals", "subtotal", "sub-total", "sum", "summe", "gesamt", "ergebnis",
      "gesamtsumme", "gesamtergebnis", "zwischensumme", "totaal", "totale", "somme", "totaux",
      "sous-total", "totalt", "suma", "summa", "razem", "celkem", "toplam", "Итого", "Всего",
      "合计", "合計", "总计", "総計", "小计", "小計", "합계"};
  // clang-format on
  if (word.length < 3 || is_digit(word.start[0]))
    return false;
  for (int i = 0; i < COUNT_OF(words); i++)
    if ((word.start[0] | ' ') == (words[i][0] | ' ') && text_is(word, words[i]))
      return true;
  return false;
}

static Text take_word(Text *label) {
  Text word = {label->start, 0};
  while (word.length < label->length && label->start[word.length] != ' ' &&
         label->start[word.length] != ':')
    word.length++;
  *label = text_after(*label, min_int(word.length + 1, label->length));
  return word;
}

// `Grand total:` and `Total (3 orders)` name nothing else, but `Total Energies` does.
bool is_plain_label(Text label) {
  static const char *const fillers[] = {"grand", "sub",   "all",    "of",      "for",
                                        "week",  "order", "orders", "orders)", "général"};
  while (label.length > 0) {
    Text word = take_word(&label);
    bool is_plain = word.length == 0 || text_has_digit(word) || is_word_for_total(word);
    for (int i = 0; i < COUNT_OF(fillers); i++)
      is_plain |= text_is(word, fillers[i]);
    if (!is_plain)
      return false;
  }
  return true;
}

bool mentions_total(Text label) {
  for (Text rest = label; rest.length > 0;) {
    Text word = take_word(&rest);
    bool is_outermost = word.start == label.start || rest.length == 0;
    if (is_word_for_total(word))
      return is_outermost || is_plain_label(label);
  }
  return false;
}

#include "compiler/header_words.h"

#include <string.h>

const Synonyms STATE_WORDS = {"state", " state status result outcome "};
const Synonyms START_WORDS = {"start", " start started startdate starttime begin began begun "};
const Synonyms END_WORDS = {"end", " end ended enddate endtime finish finished stop stopped "
                                   "complete completed completion done "};
const Synonyms STEP_WORDS = {"step", " step stage op opno opr oper operation seq sequence "};
const Synonyms MACHINE_WORDS = {"machine", " machine workcenter workcentre center centre resource "
                                           "equipment station workstation "};
const char WORDS_OF_NO_REPORT[] = " plan planned sched scheduled expected due target cost by ";

static bool is_listed(Text word, const char *words) {
  for (const char *gap = words; gap[1]; gap = strchr(gap + 1, ' '))
    if (text_equal(word, (Text){gap + 1, (int)strcspn(gap + 1, " ")}))
      return true;
  return false;
}

bool has_any_word(Text header, const char *words) {
  for (int first = 0, end = 0; first < header.length; first = ++end) {
    while (end < header.length && is_ascii_letter(header.start[end]))
      end++;
    if (is_listed((Text){header.start + first, end - first}, words))
      return true;
  }
  return false;
}

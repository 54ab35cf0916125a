// Messages name an option or a command as the user knows it: a flag, an argument or a control.
#ifndef BASE_SPELLING_H
#define BASE_SPELLING_H

#include "base/account.h"

// What the current account's user calls this part of a command line, such as "--now".
static inline const char *spelled(const char *flag) {
  const Account *account = current_account();
  const char *own = account && account->spell ? account->spell(account->spell_context, flag) : NULL;
  return own ? own : flag;
}

#endif

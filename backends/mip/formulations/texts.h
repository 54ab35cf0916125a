// The files of models/formulations, which the build turns into this table.
#ifndef BACKENDS_MIP_FORMULATIONS_TEXTS_H
#define BACKENDS_MIP_FORMULATIONS_TEXTS_H

typedef struct {
  const char *name; // such as "leader" or "parts/goals"
  const char *text;
} BuiltInText;

// It ends with one that has no name.
extern const BuiltInText BUILT_IN_TEXTS[];

#endif

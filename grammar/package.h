// The XML files inside a workbook, each read as a stream of elements.
#ifndef GRAMMAR_PACKAGE_H
#define GRAMMAR_PACKAGE_H

#include "base/source.h"

// Names come without their prefixes. Any callback may be NULL.
typedef struct {
  void *context;
  void (*start)(void *context, const char *element, const char **attributes);
  void (*end)(void *context, const char *element, Text content);
} XmlHandler;

typedef struct {
  Text bytes;
  size_t position;
  int64_t unpacked;  // bytes, over all parts
  const char *fault; // the first; a handler may set it, which ends the reading
} Package;

// Returns false if there is no such part, or if the package has a fault.
bool read_part(Package *package, const char *path, XmlHandler handler);

// NULL if it is absent.
const char *xml_attribute(const char **attributes, const char *name);

#endif

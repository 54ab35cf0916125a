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

// The path of the part that a link names. `folder` is empty or ends in a slash.
const char *part_path(Arena *arena, const char *folder, const char *target);

// Whether the archive is sound and every part of it is well-formed XML.
bool is_whole_package(Text bytes);

// NULL if it is absent. A foreign one has a prefix, as `r:id` does.
const char *xml_attribute(const char **attributes, const char *name);
const char *xml_foreign_attribute(const char **attributes, const char *name);

bool xml_flag(const char **attributes, const char *name);

#endif

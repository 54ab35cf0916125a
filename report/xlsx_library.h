// libxlsxwriter, loaded when the first workbook is written. It brings OpenSSL with it, and linking
// both would take most of a small model's run.
#ifndef REPORT_XLSX_LIBRARY_H
#define REPORT_XLSX_LIBRARY_H

#include <xlsxwriter.h>

#define EACH_XLSX_FUNCTION(DO) \
  DO(format_set_align)         \
  DO(format_set_bold)          \
  DO(format_set_bottom)        \
  DO(format_set_num_format)    \
  DO(lxw_workbook_free)        \
  DO(workbook_add_format)      \
  DO(workbook_add_worksheet)   \
  DO(workbook_close)           \
  DO(workbook_new_opt)         \
  DO(worksheet_autofilter)     \
  DO(worksheet_fit_to_pages)   \
  DO(worksheet_freeze_panes)   \
  DO(worksheet_repeat_rows)    \
  DO(worksheet_set_column)     \
  DO(worksheet_set_header)     \
  DO(worksheet_set_landscape)  \
  DO(worksheet_set_paper)      \
  DO(worksheet_write_number)   \
  DO(worksheet_write_string)

typedef struct {
#define DECLARE_POINTER(name) __typeof__(name) *(name);
  EACH_XLSX_FUNCTION(DECLARE_POINTER)
#undef DECLARE_POINTER
} XlsxLibrary;

// NULL if it is not installed.
const XlsxLibrary *xlsx_library(void);

#endif

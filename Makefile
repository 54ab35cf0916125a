# `make help` lists the targets.
VERSION := 1.0.0
BUILD ?= build
PREFIX ?= /usr/local

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
  -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef -Wwrite-strings
LANGUAGE := -std=c11 -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 -DVERSION='"$(VERSION)"' -I. -I$(BUILD)
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) $(EXTRA_FLAGS) -pthread -MMD -MP
LINK = $(CC) $(CFLAGS) $(EXTRA_FLAGS) $(LDFLAGS) -pthread

# Debian's lp_solve is a static library that needs COLAMD; other systems' builds include it.
COLAMD = $(shell echo 'int main(void){return 0;}' | $(CC) -x c - -lcolamd -o /dev/null 2>/dev/null \
  && echo -lcolamd)
LDLIBS = -llpsolve55 $(COLAMD) -lcsv -ljansson -lutf8proc -lm -ldl

LIBRARY_SOURCES := $(wildcard base/*.c core/*.c grammar/*.c compiler/*.c backends/*.c backends/*/*.c)
CLI_SOURCES := $(wildcard cli/*.c cli/*/*.c)
TEST_SOURCES := $(wildcard tests/*.c)
GENERATED := $(BUILD)/grammar/parser.o $(BUILD)/grammar/lexer.o
LIBRARY := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) $(GENERATED)
CLI := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
TESTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
PROGRAM := $(BUILD)/batchwright

.PHONY: all
all: $(PROGRAM)

$(PROGRAM): $(CLI) $(LIBRARY)
	$(LINK) $^ $(LDLIBS) -o $@

$(BUILD)/%.o: %.c | $(BUILD)/grammar/parser.h
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) -c $< -o $@

$(BUILD)/%.c $(BUILD)/%.h: %.y
	@mkdir -p $(@D)
	bison -Wall -Werror --defines=$(BUILD)/$*.h -o $(BUILD)/$*.c $<

$(BUILD)/%.c: %.l
	@mkdir -p $(@D)
	flex -o $@ $<

$(GENERATED): %.o: %.c | $(BUILD)/grammar/parser.h
	$(COMPILE) -Wall -Wno-unused-function -Wno-unused-but-set-variable -c $< -o $@

$(BUILD)/unit-tests: $(TESTS) $(LIBRARY)
	$(LINK) $^ $(LDLIBS) $$(pkg-config --libs check) -o $@

.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules

-include $(LIBRARY:.o=.d) $(CLI:.o=.d) $(TESTS:.o=.d)

# `make help` lists the targets.
VERSION := 1.0.0
BUILD := build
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
LDLIBS = -llpsolve55 $(COLAMD) -lcsv -ljansson -lutf8proc -lexpat -lminizip -lxlsxwriter -lm -ldl

LIBRARY_SOURCES := $(wildcard base/*.c core/*.c check/*.c grammar/*.c compiler/*.c \
  backends/*/*.c backends/*/*/*.c report/*.c library/*.c)
CLI_SOURCES := $(wildcard cli/*.c)
TEST_SOURCES := $(wildcard tests/*.c)
GENERATED := $(BUILD)/grammar/parser.o $(BUILD)/grammar/lexer.o
LIBRARY := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) $(GENERATED)
CLI := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
TESTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
PROGRAM := $(BUILD)/batchwright

.PHONY: all
all: $(PROGRAM) ## build the program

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

$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(BUILD)/tests/fuzz/harness.o $(LIBRARY)
	$(LINK) $(FUZZ_DRIVER) $^ $(LDLIBS) -o $@

.PHONY: help deps demo test test-unit test-cli sanitize thread-sanitize fuzz lint install uninstall \
  dist deb clean

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 18

deps: ## install what is missing to build and test
	@scripts/deps

# Under -j, `make deps test` must finish installing before it builds.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
$(BUILD)/grammar/parser.c $(BUILD)/grammar/parser.h $(BUILD)/grammar/lexer.c: | deps
endif

demo: $(PROGRAM) ## solve an example
	$(PROGRAM) solve examples/first.bsm

test: test-unit test-cli ## run all tests

test-unit: $(BUILD)/unit-tests
	$<

# Debian installs openpyxl for its own Python, which may not be the first on the path.
PYTHON ?= $(shell python3 -c 'import openpyxl' 2>/dev/null && echo python3 || echo /usr/bin/python3)

test-cli: $(PROGRAM)
	BATCHWRIGHT=$(abspath $(PROGRAM)) $(PYTHON) -B tests/run_cli_tests.py

SANITIZE := -DSANITIZED -O1 -fsanitize=address,undefined -fno-sanitize-recover=all

sanitize: ## run the tests under ASan and UBSan
	$(MAKE) BUILD=$(BUILD)/sanitize EXTRA_FLAGS='$(SANITIZE) $(EXTRA_FLAGS)' test

thread-sanitize: ## run the threaded methods under TSan
	$(MAKE) BUILD=$(BUILD)/threads EXTRA_FLAGS='-O1 -fsanitize=thread $(EXTRA_FLAGS)' all
	scripts/exercise-threads $(BUILD)/threads/batchwright

FUZZERS := model book schedule solution
FUZZ_SECONDS ?= 600

fuzz: ## fuzz each reader for FUZZ_SECONDS; needs clang
	$(MAKE) CC=clang BUILD=$(BUILD)/fuzz EXTRA_FLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
	  FUZZ_DRIVER=-fsanitize=fuzzer $(FUZZERS:%=$(BUILD)/fuzz/fuzz-%)
	scripts/fuzz $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZERS)

HAND_WRITTEN := $(LIBRARY_SOURCES) $(CLI_SOURCES) $(TEST_SOURCES) $(wildcard tests/fuzz/*.c)
HEADERS := $(wildcard include/*.h $(addsuffix *.h,$(sort $(dir $(HAND_WRITTEN)))))

lint: $(BUILD)/grammar/parser.h ## check formatting, lint, types and the direction of includes
	clang-format --dry-run --Werror $(HAND_WRITTEN) $(HEADERS)
	printf '%s\n' $(HAND_WRITTEN) | xargs -P "$$(nproc)" -I FILE clang-tidy --quiet FILE -- $(LANGUAGE)
	scripts/check-includes
	shellcheck .ci/run scripts/* packaging/batchwright.bash
	flake8 bench tests
	mypy --strict --cache-dir=$(BUILD)/mypy bench

SHARE := $(DESTDIR)$(PREFIX)/share
INSTALLED := man/man1/batchwright.1=packaging/batchwright.1 \
  bash-completion/completions/batchwright=packaging/batchwright.bash \
  vim/vimfiles/syntax/batchwright.vim=packaging/vim/syntax/batchwright.vim \
  vim/vimfiles/ftdetect/batchwright.vim=packaging/vim/ftdetect/batchwright.vim

install: $(PROGRAM) ## install under DESTDIR and PREFIX
	install -D -m 755 $(PROGRAM) '$(DESTDIR)$(PREFIX)/bin/batchwright'
	for pair in $(INSTALLED); do install -D -m 644 "$${pair#*=}" "$(SHARE)/$${pair%=*}" || exit; done
	install -d '$(SHARE)/doc/batchwright'
	cp -R README.md LICENSE docs examples models '$(SHARE)/doc/batchwright'

uninstall: ## remove what install put there
	rm -f '$(DESTDIR)$(PREFIX)/bin/batchwright'
	for pair in $(INSTALLED); do rm -f "$(SHARE)/$${pair%=*}"; done
	rm -rf '$(SHARE)/doc/batchwright'

DISTRIBUTED := .ci .clang-format .clang-tidy .flake8 .gitignore LICENSE Makefile README.md backends \
  base bench check cli compiler core debian docs examples grammar include library models packaging report scripts tests

dist: ## write batchwright-VERSION.tar.gz
	tar --sort=name --owner=0 --group=0 --exclude=__pycache__ \
	  --transform='s,^,batchwright-$(VERSION)/,' -czf batchwright-$(VERSION).tar.gz $(DISTRIBUTED)

deb: dist ## build a Debian package in build/deb; needs debhelper
	rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/deb
	tar -C $(BUILD)/deb -xzf batchwright-$(VERSION).tar.gz
	cd $(BUILD)/deb/batchwright-$(VERSION) && MAKEFLAGS= dpkg-buildpackage -b --no-sign

clean: ## remove everything built
	rm -rf $(BUILD) batchwright-*.tar.gz

.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)

# The page: the engine and its libraries as WebAssembly, and the TypeScript around them.
WASM := $(BUILD)/wasm
FOREIGN := $(WASM)/sources
PACKAGES := lp-solve libcsv jansson utf8proc expat zlib libxlsxwriter
NPM := $(if $(shell command -v npm),,npm)
WEB_TOOLS := emscripten dpkg-dev $(NPM)
EMCC := NODE_PATH=/usr/share/nodejs emcc

LP_SOLVE := $(addprefix lp-solve/,lp_MDO shared/commonlib shared/mmio shared/myblas ini fortify \
  colamd/colamd lp_rlp lp_crash bfp/bfp_LUSOL/lp_LUSOL bfp/bfp_LUSOL/LUSOL/lusol lp_Hash lp_lib lp_wlp \
  lp_matrix lp_mipbb lp_MPS lp_params lp_presolve lp_price lp_pricePSE lp_report lp_scale lp_simplex \
  lp_SOS lp_utils yacc_read)
JANSSON := $(addprefix jansson/src/,dump error hashtable hashtable_seed load memory pack_unpack \
  strbuffer strconv utf value)
ZLIB := $(addprefix zlib/,adler32 crc32 deflate inffast inflate inftrees trees zutil \
  contrib/minizip/ioapi contrib/minizip/unzip contrib/minizip/zip)
XLSXWRITER := $(addprefix libxlsxwriter/src/,app chart chartsheet comment content_types core custom \
  drawing format hash_table metadata packager relationships shared_strings styles table theme utility \
  vml workbook worksheet xmlwriter)
FOREIGN_OBJECTS := $(patsubst %,$(FOREIGN)/%.o,$(LP_SOLVE) $(JANSSON) $(ZLIB) $(XLSXWRITER) \
  libcsv/libcsv utf8proc/utf8proc $(addprefix expat/expat/lib/,xmlparse xmlrole xmltok))
WASM_OBJECTS := $(LIBRARY:$(BUILD)/%=$(WASM)/%) $(WASM)/web/bridge.o

WASM_INCLUDES := -Iweb/config $(addprefix -isystem $(FOREIGN)/,lp-solve libcsv jansson/src \
  jansson/android utf8proc expat/expat/lib zlib zlib/contrib libxlsxwriter/include)

$(FOREIGN)/lp-solve/%.o: OWN_FLAGS := -DLoadableBlasLib=0 -DLoadInverseLib=0 -DLoadLanguageLib=0 \
  -DYY_NEVER_INTERACTIVE -DPARSER_LP -DINVERSE_ACTIVE=INVERSE_LUSOL -DRoleIsExternalInvEngine \
  $(addprefix -I$(FOREIGN)/lp-solve/,shared colamd bfp bfp/bfp_LUSOL bfp/bfp_LUSOL/LUSOL)
$(FOREIGN)/jansson/%.o: OWN_FLAGS := -DHAVE_CONFIG_H
$(FOREIGN)/zlib/%.o: OWN_FLAGS := -DNOCRYPT -DNOUNCRYPT -DUSE_FILE32API -DHAVE_UNISTD_H
$(FOREIGN)/libxlsxwriter/%.o: OWN_FLAGS := -DUSE_SYSTEM_MINIZIP -DUSE_STANDARD_TMPFILE -DUSE_NO_MD5

$(FOREIGN)/unpacked: | $(filter deps,$(MAKECMDGOALS))
	scripts/fetch-sources $(FOREIGN) $(PACKAGES)
	touch $@

$(FOREIGN_OBJECTS): %.o: $(FOREIGN)/unpacked
	$(EMCC) -O2 -w $(WASM_INCLUDES) $(OWN_FLAGS) -c $*.c -o $@

$(WASM)/%.o: %.c | $(PARSER_HEADERS) $(FOREIGN)/unpacked
	@mkdir -p $(@D)
	$(EMCC) -O2 -DNDEBUG $(LANGUAGE) $(WASM_INCLUDES) -MMD -MP -c $< -o $@

$(GENERATED:$(BUILD)/%=$(WASM)/%): $(WASM)/%.o: $(BUILD)/%.c | $(PARSER_HEADERS) $(FOREIGN)/unpacked
	@mkdir -p $(@D)
	$(EMCC) -O2 -DNDEBUG $(LANGUAGE) $(WASM_INCLUDES) -MMD -MP -c $< -o $@

EXPORTED := malloc free $(addprefix page_,list_diagnostics set_watcher supply_file) \
  $(addprefix bw_,open close set set_loader set_speller compile solve check write report)

$(WASM)/engine.js: $(WASM_OBJECTS) $(FOREIGN_OBJECTS)
	printf '_%s\n' $(EXPORTED) >$(WASM)/exported
	$(EMCC) -O2 $^ -o $@ -sMODULARIZE -sEXPORT_NAME=createEngine -sENVIRONMENT=worker \
	  -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH -sALLOW_TABLE_GROWTH -sTOTAL_STACK=8MB \
	  -sEXPORTED_FUNCTIONS=@$(WASM)/exported -sEXPORTED_RUNTIME_METHODS=addFunction

web/node_modules/.package-lock.json: web/package-lock.json | $(filter deps,$(MAKECMDGOALS))
	cd web && npm ci --silent

$(BUILD)/batchwright.html: $(WASM)/engine.js web/node_modules/.package-lock.json \
  $(wildcard web/*.ts web/src/* web/src/*/* examples/* examples/*/* models/*.bsm docs/*.md)
	cd web && npm run --silent build -- $(abspath $(WASM)) $(abspath $@)

EXTENSION := $(BUILD)/vscode
BUNDLED_IN_EXTENSION := vscode-* minimatch brace-expansion balanced-match semver

.PHONY: web test-web lint-web vsix

vsix: web/node_modules/.package-lock.json ## package the VS Code extension in build/batchwright.vsix
	rm -rf $(EXTENSION) && mkdir -p $(EXTENSION)
	cp packaging/vscode/*.json $(EXTENSION)
	scripts/fill-words packaging/vscode/grammar.json.in '|' >$(EXTENSION)/grammar.json
	web/node_modules/.bin/esbuild web/vscode.ts --bundle --minify --platform=node --external:vscode \
	  --log-level=warning --outfile=$(EXTENSION)/extension.js
	tail -n +1 LICENSE $(BUNDLED_IN_EXTENSION:%=web/node_modules/%/[Ll][Ii][Cc]*) >$(EXTENSION)/licences.txt
	python3 packaging/vsix.py $(EXTENSION) $(BUILD)/batchwright.vsix

web: $(BUILD)/batchwright.html ## build the page; run `make deps web` the first time

test-web: web $(PROGRAM) ## test the page in Chromium and Firefox
	cd web && BUILD=$(abspath $(BUILD)) npm run --silent test

lint-web: web/node_modules/.package-lock.json
	cd web && npm run --silent lint

-include $(wildcard $(WASM_OBJECTS:.o=.d))

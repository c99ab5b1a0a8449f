# Tests, linters, fuzzers and benchmarks; included by the Makefile.

.PHONY: check lint sanitize cross objects fuzz bench soak stress paper

SUPPORT = $(addprefix $(BUILD)/tests/support/,series.o plants.o stages.o memory_input.o)
UNIT_SOURCES = tests/support/main.c \
	$(wildcard $(addprefix tests/,base/*.c input/*.c kernel/*.c model/*.c model/*/*.c output/*.c))
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
FUZZ_SECONDS = 600
SOAK_ROWS = 20000000
STRESS_STOPS = 910

$(BUILD)/tests/%.o: DEFINES += -Itests
$(BUILD)/tests/%.o: WARNINGS = -Wall -Wextra -Wno-missing-field-initializers

$(BUILD)/unit: $(UNIT_SOURCES:%.c=$(BUILD)/%.o) $(SUPPORT) $(OBJECTS)
	$(LINK) -o $@ $^ $$(pkg-config --libs check) $(LIBS)

check: $(PROGRAM) $(BUILD)/unit
	$(BUILD)/unit
	tests/cli/run $(PROGRAM)

sanitize:
	SANITIZED=yes $(MAKE) BUILD=build/sanitize PROGRAM=build/sanitize/rfnltiso \
	    EXTRA_CFLAGS='$(SANITIZERS)' check

$(BUILD)/agreement: $(BUILD)/tests/cross/main.o $(BUILD)/tests/kernel/agreement.o \
		$(BUILD)/tests/kernel/loops.o $(BUILD)/tests/support/series.o $(KERNEL_OBJECTS) \
		$(filter $(addprefix $(BUILD)/src/,base/% kernel/% model/%),$(OBJECTS))
	$(LINK) -static -o $@ $^ -lm

cross:
	$(MAKE) BUILD=build/aarch64 CC=aarch64-linux-gnu-gcc KERNELS='scalar portable' FEATURES= \
	    CPPFLAGS='-idirafter /usr/include' build/aarch64/agreement
	qemu-aarch64 build/aarch64/agreement
	$(MAKE) BUILD=build/i686 CC=i686-linux-gnu-gcc KERNELS='scalar portable' FEATURES= \
	    CPPFLAGS='-idirafter /usr/include' TARGET_FLAGS='-msse2 -mfpmath=sse' objects build/i686/agreement
	qemu-i386 build/i686/agreement
ifneq ($(filter avx512,$(KERNELS)),)
	$(MAKE) BUILD=build/avx512-emulated FEATURES= CPPFLAGS='-include tests/cross/avx512.h' \
	    FLAGS_avx512='$(FLAGS_avx2) -DEMULATE_AVX512 -Wno-psabi' build/avx512-emulated/agreement
	build/avx512-emulated/agreement
endif

objects: $(BUILD)/src/main.o $(OBJECTS)

$(BUILD)/reader $(BUILD)/state: $(BUILD)/%: $(BUILD)/tests/fuzz/%.o $(SUPPORT) $(OBJECTS)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

fuzz: $(PROGRAM)
	$(MAKE) BUILD=build/fuzz CC=clang CPPFLAGS=-DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION \
	    EXTRA_CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link' \
	    build/fuzz/reader build/fuzz/state
	tests/fuzz/run build/fuzz $(FUZZ_SECONDS)

$(BUILD)/bench: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/bench/*.c)) $(OBJECTS)
	$(LINK) -o $@ $^ $(LIBS)

# LOGS names logs of your own to time.
bench: $(PROGRAM) $(BUILD)/bench
	$(BUILD)/bench ./$(PROGRAM) tests/bench/linear.py $(BUILD) $(LOGS)

soak: $(PROGRAM)
	tests/bench/soak ./$(PROGRAM) $(BUILD)/soak $(SOAK_ROWS)

stress: $(PROGRAM)
	for kind in $$(tests/cli/stress --kinds); do \
	    rm -rf $(BUILD)/stress && mkdir -p $(BUILD)/stress && (cd $(BUILD)/stress && LC_ALL=C PATH="$(CURDIR):$$PATH" \
	        $(CURDIR)/tests/cli/stress $$kind $(STRESS_STOPS) 1 2> errors) && echo "$$kind: $(STRESS_STOPS) stops" || exit; \
	done

# LOG, SENSOR and LOG_OPTIONS put a log of your own into figures 4 and 5.
paper: $(PROGRAM)
	LOG='$(LOG)' SENSOR='$(SENSOR)' RUNS='$(RUNS)' LOG_OPTIONS='$(LOG_OPTIONS)' \
	    tests/paper/run ./$(PROGRAM) $(BUILD)/paper

C_FILES = $(shell find src tests -name '*.[ch]')
SCRIPTS = .ci/run .ci/setup src/completion/rfnltiso.bash tests/cli/run tests/cli/stress $(wildcard tests/cli/*.sh) \
	tests/circles tests/distcheck tests/fuzz/run tests/bench/soak tests/paper/run
WEB_TOOLS = .ci/node_modules/.bin

lint: $(BUILD)/page.js
	clang-format --dry-run --Werror $(C_FILES)
	tests/circles
	$(MAKE) BUILD=build/strict PROGRAM=build/strict/rfnltiso EXTRA_CFLAGS=-Werror all
	printf '%s\n' $(filter %.c,$(C_FILES)) | \
	    xargs -P "$$(nproc)" -I @ clang-tidy --quiet @ -- $(DEFINES) -Itests
	shellcheck $(SCRIPTS)
	flake8 tests/bench/linear.py
	zsh -n src/completion/_rfnltiso
	mandoc -Tlint man/*
	$(WEB_TOOLS)/eslint --config .ci/eslint.config.js $(BUILD)/page.js tests/cli/page.js
	$(WEB_TOOLS)/tsc --allowJs --checkJs --noEmit --strict --target es2020 $(PAGE_SCRIPTS)
	$(WEB_TOOLS)/stylelint --config .ci/stylelint.json src/output/report/page.css
	$(WEB_TOOLS)/html-validate src/output/report/page.html

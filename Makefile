# Targets: all, setup, demo, check, lint, sanitize, cross, fuzz, bench, soak, stress,
# paper, install, uninstall, dist, distcheck, clean, distclean. README.md says what each does.

BUILD = build
PROGRAM = rfnltiso
AUTOCONF = autoconf

.PHONY: all setup demo check install uninstall dist distcheck clean distclean
.DELETE_ON_ERROR:
all:

# `make setup demo` must install the packages before configure looks for them.
ifneq ($(filter setup,$(MAKECMDGOALS)),)

OTHER_GOALS = $(filter-out setup,$(MAKECMDGOALS))
setup:
	sh .ci/setup $(OTHER_GOALS)
	@if [ -f config.mk ]; then touch configure; fi
$(OTHER_GOALS): setup
	@$(MAKE) --no-print-directory $@

else

ifneq ($(filter-out clean distclean,$(or $(MAKECMDGOALS),all)),)
include config.mk
endif

configure: configure.ac
	$(AUTOCONF)
	@touch $@

config.mk: configure .config.mk.in
	if [ -x config.status ]; then ./config.status --quiet --recheck && ./config.status --quiet; \
	else ./configure --quiet; fi

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wno-format-nonliteral
DEFINES = -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' $(FEATURES) -Isrc
# V=1 shows the whole commands, and make -s shows nothing.
brief = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '  $(1) $@';)
# These come last, to undo -Ofast: NaN marks what is missing. Contraction would make results depend
# on the compiler; the kernels fuse by hand.
ARITHMETIC = -fno-fast-math -ffp-contract=off -fno-math-errno $(TARGET_FLAGS)
COMPILE = $(call brief,compile) $(CC) $(DEFINES) -pthread $(WARNINGS) $(CPPFLAGS) \
	$(CFLAGS) $(EXTRA_CFLAGS) $(ARITHMETIC) -MMD -MP
LINK = $(call brief,link) $(CC) -pthread $(CFLAGS) $(EXTRA_CFLAGS) $(LDFLAGS)

FLAGS_scalar = -DKERNEL_SCALAR
FLAGS_avx2 = -mavx2 -mfma
FLAGS_avx512 = -mavx512f -mavx512dq -mavx512bw -mfma

VECTOR_SOURCES = $(sort $(wildcard src/kernel/vector/*.c))
SOURCES = $(filter-out $(VECTOR_SOURCES),$(sort $(wildcard src/*/*.c src/*/*/*.c src/*/*/*/*.c)))
PAGE_SCRIPTS = $(patsubst %,src/output/report/script/%.js,\
	elements data numbers words choice place layout group graph chart evidence findings detail \
	timeline main)
PAGE = src/output/report/page.html src/output/report/page.css $(BUILD)/page.js
KERNEL_OBJECTS = $(foreach kernel,$(KERNELS),\
	$(VECTOR_SOURCES:src/kernel/vector/%.c=$(BUILD)/$(kernel)/%.o))
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o) $(KERNEL_OBJECTS) $(BUILD)/page.o

all: $(PROGRAM)

$(PROGRAM): $(BUILD)/src/main.o $(OBJECTS)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/%.o: %.c config.mk
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define KERNEL_RULE
$$(BUILD)/$(1)/%.o: src/kernel/vector/%.c config.mk
	@mkdir -p $$(@D)
	$$(COMPILE) -DKERNEL=$(1) $$(FLAGS_$(1)) -c -o $$@ $$<
endef
$(foreach kernel,$(KERNELS),$(eval $(call KERNEL_RULE,$(kernel))))

$(BUILD)/page.js: $(PAGE_SCRIPTS)
	@mkdir -p $(@D)
	$(call brief,join) cat $(PAGE_SCRIPTS) > $@

# Each file of the HTML page becomes a NUL-terminated array.
$(BUILD)/page.c: $(PAGE)
	@mkdir -p $(@D)
	$(call brief,embed) for file in $(PAGE); do \
	    echo "const unsigned char page_$${file##*.}[] = {"; \
	    od -An -v -tu1 $$file | sed 's/[0-9][0-9]*/&,/g'; \
	    echo "0};"; \
	done > $@

$(BUILD)/page.o: $(BUILD)/page.c
	$(COMPILE) -c -o $@ $<

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d $(BUILD)/*/*/*/*/*.d)

demo: $(PROGRAM)
	./$(PROGRAM) --generate heating --rows 6250 | ./$(PROGRAM) --watch

ifdef PREFIX
prefix = $(PREFIX)
endif

BASH_COMPLETION = $(datadir)/bash-completion/completions/rfnltiso
ZSH_COMPLETION = $(datadir)/zsh/site-functions/_rfnltiso
SECTIONS = 1 5 7

# $(call put,MODE,FILE,DESTINATION)
put = mkdir -p "$$(dirname "$(DESTDIR)$(3)")" && install -m $(1) $(2) "$(DESTDIR)$(3)"

install: $(PROGRAM)
	$(call put,755,$(PROGRAM),$(bindir)/rfnltiso)
	$(call put,644,src/completion/rfnltiso.bash,$(BASH_COMPLETION))
	$(call put,644,src/completion/_rfnltiso,$(ZSH_COMPLETION))
	for n in $(SECTIONS); do \
	    $(call put,644,man/rfnltiso.$$n,$(mandir)/man$$n/rfnltiso.$$n) || exit; \
	done

uninstall:
	rm -f "$(DESTDIR)$(bindir)/rfnltiso" "$(DESTDIR)$(BASH_COMPLETION)" "$(DESTDIR)$(ZSH_COMPLETION)"
	for n in $(SECTIONS); do rm -f "$(DESTDIR)$(mandir)/man$$n/rfnltiso.$$n"; done

RELEASE = rfnltiso-$(VERSION)

SHIPPED = src man tests data Makefile configure.ac README.md .config.mk.in .clang-format \
	.clang-tidy .ci

# A checkout ships what git tracks, with the commit's time; an unpacked tarball ships itself.
ifneq ($(wildcard .git),)
LIST_SHIPPED = git ls-files -- $(SHIPPED)
SOURCE_DATE_EPOCH ?= $(shell git log -1 --format=%ct)
else
LIST_SHIPPED = find $(SHIPPED) -name node_modules -prune -o -type f -print
SOURCE_DATE_EPOCH ?= $(shell date -r configure.ac +%s)
endif

# One commit gives the same bytes, with the same autoconf, tar and gzip. All files get one time, so
# make does not ask for autoconf.
dist: configure
	mkdir -p $(BUILD)/dist
	$(LIST_SHIPPED) > $(BUILD)/dist/files
	echo configure >> $(BUILD)/dist/files
	LC_ALL=C sort -o $(BUILD)/dist/files $(BUILD)/dist/files
	TAR_OPTIONS= tar -cf $(BUILD)/dist/$(RELEASE).tar --format=ustar --owner=0 --group=0 --numeric-owner \
	    --mode=u=rwX,go=rX --mtime=@$(SOURCE_DATE_EPOCH) --hard-dereference \
	    --transform='s,^,$(RELEASE)/,S' -T $(BUILD)/dist/files
	GZIP= gzip -9n < $(BUILD)/dist/$(RELEASE).tar > $(RELEASE).tar.gz

distcheck: dist
	tests/distcheck $(RELEASE).tar.gz

clean:
	rm -rf $(BUILD) $(PROGRAM) rfnltiso-*.tar.gz

distclean: clean
	rm -rf config.mk config.log config.status autom4te.cache

-include tests/rules.mk

endif

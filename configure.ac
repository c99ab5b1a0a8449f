AC_INIT([rfnltiso], [1.2])
AC_CONFIG_SRCDIR([src/main.c])
AS_IF([test -f src/main.c], [],
  [AC_MSG_ERROR([run configure in the source folder; make BUILD=DIR puts the objects elsewhere])])
: "${CFLAGS=-O2 -g}"
AC_PROG_CC

AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are required])])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([iconv is required])])
AC_CHECK_HEADER([zlib.h], [], [AC_MSG_ERROR([zlib is required; run 'make setup'])])
AC_SEARCH_LIBS([inflate], [z], [], [AC_MSG_ERROR([zlib is required; run 'make setup'])])

dnl OPTIONAL_LIBRARY(name, header, library, function, macro)
AC_DEFUN([OPTIONAL_LIBRARY], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [build without $1])])
  AS_IF([test "x$with_$1" != xno], [
    AC_CHECK_HEADER([$2], [AC_CHECK_LIB([$3], [$4], [
      FEATURES="$FEATURES -D$5"
      LIBS="-l$3 $LIBS"
      found_$1=yes])])])
  AS_IF([test "x$with_$1" = xyes && test "x$found_$1" != xyes],
    [AC_MSG_ERROR([--with-$1 was given, but lib$3 was not found])])])

OPTIONAL_LIBRARY([zstd], [zstd.h], [zstd], [ZSTD_decompressStream], [HAVE_ZSTD])
OPTIONAL_LIBRARY([xz], [lzma.h], [lzma], [lzma_stream_decoder], [HAVE_XZ])
OPTIONAL_LIBRARY([bzip2], [bzlib.h], [bz2], [BZ2_bzDecompress], [HAVE_BZIP2])
OPTIONAL_LIBRARY([jansson], [jansson.h], [jansson], [json_loadb], [HAVE_JANSSON])

KERNELS="scalar portable"
AC_CHECK_DECL([__x86_64__], [
  KERNELS="$KERNELS avx2 avx512"
  OPTIONAL_LIBRARY([libmvec], [math.h], [mvec], [_ZGVeN8v_sin], [HAVE_LIBMVEC])])

dnl The x87 unit would round at other places than a vector does.
AC_CHECK_DECL([__i386__], [TARGET_FLAGS="-msse2 -mfpmath=sse"])

AC_SUBST([TARGET_FLAGS])
AC_SUBST([FEATURES])
AC_SUBST([KERNELS])
AC_CONFIG_FILES([config.mk:.config.mk.in])
AC_OUTPUT

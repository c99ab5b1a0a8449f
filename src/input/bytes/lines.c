#include "input/bytes/lines.h"

#include "base/message.h"
#include "base/utf8.h"
#include "input/bytes/decode.h"
#include "input/bytes/decompress.h"

#include <string.h>

enum { MAX_QUOTED_LINES = 32, NEAR_BYTES = 64, LEAST_HOLE = 4 };

static const char BINARY[] =
    "binary data, not a text table; export it as CSV, or name its encoding with --encoding";

/* What a line holds besides plain ASCII. */
enum { HAS_QUOTE = 1, HAS_HIGH = 2, HAS_CONTROL = 4 };

void lines_open(struct lines *lines, struct stream *stream, const char *encoding)
{
    *lines = (struct lines){.stream = decode(decompress(stream), encoding)};
}

static bool fail_line(struct lines *lines, const char *cause)
{
    struct origin *origin = lines->stream->origin;
    failure_set(origin->failure, EXIT_DATA, "%s:%llu: %s", origin->name, lines->count + 1, cause);
    lines->start = lines->bytes.length;
    stream_cut(lines->stream);
    return false;
}

/* Offsets from `start` stay valid. */
static bool refill(struct lines *lines)
{
    struct buffer *bytes = &lines->bytes;
    if (lines->start) {
        bytes->length -= lines->start;
        memmove(bytes->data, bytes->data + lines->start, bytes->length);
        lines->start = 0;
    }
    if (bytes->length > MAX_LINE)
        return fail_line(
            lines, *bytes->data == '{' || *bytes->data == '['
                       ? "the line is longer than the limit of 16 MiB; if it is one JSON document, "
                         "make an object to a line of it with jq -c"
                       : "the line is longer than the limit of 16 MiB; is this a text table?");
    if (!buffer_try_reserve(bytes, STREAM_CHUNK))
        return fail_line(lines, "the line is too long for the memory available; raise ulimit -v");
    size_t count = stream_read(lines->stream, bytes->data + bytes->length, STREAM_CHUNK);
    bytes->length += count;
    return count > 0;
}

static bool has_byte(struct lines *lines, size_t at)
{
    return lines->start + at < lines->bytes.length || refill(lines);
}

static bool fail_binary(struct lines *lines)
{
    enum { TAR_MARK = 257 };
    while (!lines->count && lines->bytes.length < TAR_MARK + 5 && refill(lines))
        continue;
    if (lines->count || lines->bytes.length < TAR_MARK + 5 ||
        memcmp(lines->bytes.data + TAR_MARK, "ustar", 5) != 0)
        return fail_line(lines, BINARY);
    return fail_line(lines, "this is a tar archive; use 'tar -xOf FILE | rfnltiso'");
}

/* True if none of eight bytes is a control character, a quote or above ASCII. */
static inline bool is_plain(const char *text)
{
    const uint64_t ones = 0x0101010101010101;
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return !((word | (word - ones * ' ') | ((word ^ ones * '"') - ones)) & ones * 0x80);
}

/* Moves `at` to the next CR or LF. False if the input ends first. */
static bool find_end(struct lines *lines, size_t *at, unsigned *marks)
{
    const bool refuses_binary = !lines->has_rows && !*at;
    for (size_t i = *at; has_byte(lines, i); *at = i) {
        const char *text = lines->bytes.data + lines->start;
        const size_t length = lines->bytes.length - lines->start;
        while (i < length) {
            while (i + 8 <= length && is_plain(text + i))
                i += 8;
            for (size_t stop = min_size(i + 8, length); i < stop; i++) {
                const unsigned char c = (unsigned char)text[i];
                if (c == '\n' || c == '\r') {
                    *at = i;
                    return true;
                }
                *marks |= (c == '"' ? HAS_QUOTE : 0) | (c >= 0x80 ? HAS_HIGH : 0) |
                          (c <= '\b' ? HAS_CONTROL : 0);
            }
        }
        if (*marks & HAS_CONTROL && refuses_binary)
            return fail_binary(lines);
    }
    return false;
}

static bool borders_cell(char c)
{
    return c && strchr(",;|\t \r\n\xbf", c); /* the last ends a byte-order mark */
}

enum quoting { QUOTES_CLOSED, QUOTE_OPEN, QUOTES_BROKEN };

/* True if only padding lies between the start of a cell and text[at]. */
static bool starts_cell(const char *text, size_t at, char delimiter)
{
    /* Before the delimiter is known, the nearest usual one will do. */
    for (size_t i = at; !delimiter && i && at - i < NEAR_BYTES; i--)
        delimiter = (char)(text[i - 1] && strchr(",;|\t", text[i - 1]) ? text[i - 1] : 0);
    if (!delimiter || delimiter == ' ')
        return !at || borders_cell(text[at - 1]);
    while (at && text[at - 1] != delimiter && (text[at - 1] == ' ' || text[at - 1] == '\t'))
        at--;
    return !at || text[at - 1] == delimiter;
}

/* Such a line is no part of a cell, so the quote before it was a stray. */
static bool is_whole_row(const struct lines *lines, const char *text, size_t length)
{
    size_t cells = 1;
    for (size_t i = 0; i < length; i++)
        cells += text[i] == lines->delimiter;
    return lines->columns > 1 && cells >= lines->columns && !memchr(text, '"', length);
}

static enum quoting quoting_of(const char *text, size_t length, char delimiter)
{
    bool open = false;
    for (size_t i = 0; i < length; i++) {
        if (text[i] != '"')
            continue;
        if (!open)
            open = starts_cell(text, i, delimiter);
        else if (i + 1 < length && text[i + 1] == '"')
            i++;
        else if (i + 1 == length || borders_cell(text[i + 1]))
            open = false;
        else
            return QUOTES_BROKEN;
    }
    return open ? QUOTE_OPEN : QUOTES_CLOSED;
}

/* If the line ends inside quotes that a later line closes properly, extends it that far. Returns
 * the lines added. Otherwise it was torn, and stays as it is. */
static size_t join_quoted(struct lines *lines, size_t *end, unsigned *marks)
{
    const char *text = lines->bytes.data + lines->start;
    enum quoting quoting =
        *text == '#' || lines->is_single ? QUOTES_CLOSED : quoting_of(text, *end, lines->delimiter);
    size_t at = *end, added = 0;
    for (; quoting == QUOTE_OPEN; added++) {
        if (added == MAX_QUOTED_LINES || !has_byte(lines, ++at))
            return 0;
        if (memcmp(lines->bytes.data + lines->start + at - 1, "\r\n", 2) == 0)
            at++;
        const size_t from = at;
        if ((!find_end(lines, &at, marks) && lines->stream->origin->cut) ||
            is_whole_row(lines, lines->bytes.data + lines->start + from, at - from))
            return 0;
        quoting = quoting_of(lines->bytes.data + lines->start, at, lines->delimiter);
        if (quoting == QUOTES_BROKEN || (quoting == QUOTE_OPEN && !has_byte(lines, at)))
            return 0;
    }
    *end = at;
    return added;
}

static void make_utf8(struct lines *lines, struct line *line)
{
    while (line->length >= 3 && memcmp(line->text, "\xef\xbb\xbf", 3) == 0) {
        line->text += 3;
        line->length -= 3;
    }
    if (utf8_is_valid(line->text, line->length))
        return;
    if (!lines->is_legacy)
        message(MESSAGE_WARNING,
                "%s:%llu: not UTF-8, so read as Windows-1252; if names look wrong, use --encoding",
                lines->stream->origin->name, line->number);
    lines->is_legacy = true;
    decode_windows_1252(line->text, line->length, &lines->recoded);
    line->text = lines->recoded.data;
    line->length = lines->recoded.length;
}

/* A crash, or a log cut in place under its writer, leaves a block of NULs before a line. */
static void skip_hole(struct lines *lines)
{
    for (size_t i = 0; i < LEAST_HOLE; i++)
        if (!has_byte(lines, i) || lines->bytes.data[lines->start + i])
            return;
    /* A device may give them for ever. */
    const uint64_t most = lines->stream->origin->size + MAX_LINE;
    for (uint64_t count = 0; has_byte(lines, 0) && !lines->bytes.data[lines->start]; count++) {
        if (count > 4 * most) {
            fail_line(lines, BINARY);
            return;
        }
        lines->start++;
    }
    message(lines->has_hole ? MESSAGE_DETAIL : MESSAGE_WARNING,
            "%s:%llu: a block of NUL bytes is passed over", lines->stream->origin->name,
            lines->count + 1);
    lines->has_hole = true;
}

bool lines_next(struct lines *lines, struct line *line)
{
    if (lines->after_cr && has_byte(lines, 0) && lines->bytes.data[lines->start] == '\n')
        lines->start++;
    lines->after_cr = false;
    skip_hole(lines);
    size_t end = 0, added = 0;
    unsigned marks = 0;
    const bool has_end = find_end(lines, &end, &marks);
    if (!has_end && (!end || lines->stream->origin->cut))
        return false;
    if (!has_end && lines->holds_tail) {
        message(MESSAGE_WARNING,
                "%s:%llu: the last line has no end yet, and is left for the next run",
                lines->stream->origin->name, lines->count + 1);
        lines->start += end;
        return false;
    }
    if (marks & HAS_CONTROL && !lines->has_rows)
        return fail_binary(lines);
    if (marks & HAS_QUOTE)
        added = join_quoted(lines, &end, &marks);
    if (lines->start + end > lines->bytes.length)
        return false;

    *line = (struct line){lines->bytes.data + lines->start, end, lines->count + 1};
    lines->count += 1 + added;
    lines->start += end;
    if (lines->start < lines->bytes.length)
        lines->after_cr = lines->bytes.data[lines->start++] == '\r';
    if (line->length && line->text[line->length - 1] == '\x1a') /* DOS marks the end so */
        line->length--;
    if (marks & HAS_HIGH)
        make_utf8(lines, line);
    return true;
}

void lines_close(struct lines *lines)
{
    stream_close(lines->stream);
    buffer_free(&lines->bytes);
    buffer_free(&lines->recoded);
    lines->stream = NULL;
}

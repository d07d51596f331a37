#include "source.h"

#include "encoding.h"
#include "system/digests.h"
#include "system/platform.h"
#include "system/pool.h"
#include "text/unicode.h"

#include <errno.h>
#include <string.h>

enum { CHUNK_BYTES = 2 << 20, WAVE_CHUNKS = 32 };

/* Compilers turn a loop over so many bytes, with a sum of one byte, into vector instructions. */
enum { RUN_BYTES = 128 };

size_t count_lines(span text) {
    size_t count = 0;
    for (; text.size >= RUN_BYTES; text.at += RUN_BYTES, text.size -= RUN_BYTES) {
        unsigned char in_run = 0;
        for (int i = 0; i < RUN_BYTES; i++) in_run = (unsigned char)(in_run + (text.at[i] == '\n'));
        count += in_run;
    }
    for (size_t i = 0; i < text.size; i++) count += text.at[i] == '\n';
    return count;
}

size_t move_to(position *p, const char *at) {
    *p = (position){at, p->line + count_lines(span_between(p->at, at))};
    return p->line;
}

int next_line(span *rest, span *line) { return rest->size > 0 && span_split(rest, '\n', line); }

span source_span(const source *file) { return (span){file->bytes, file->size}; }
place whole_file(const source *file) { return (place){file->name, 0}; }

place line_place(const source *file, size_t line) {
    return (place){file->name, file->lines ? file->lines[line - 1] : line};
}

place place_of(const source *file, const char *at) {
    return (place){file->name, 1 + count_lines(span_between(file->bytes, at))};
}

static unsigned char needs_decoding(char c) {
    return (unsigned char)(((signed char)c <= 0) | (c == '\r'));
}

/* Whether the text is ASCII with no NUL or carriage return. */
static int is_plain(span text) {
    unsigned char found = 0;
    for (; text.size >= RUN_BYTES; text.at += RUN_BYTES, text.size -= RUN_BYTES)
        for (int i = 0; i < RUN_BYTES; i++) found |= needs_decoding(text.at[i]);
    for (size_t i = 0; i < text.size; i++) found |= needs_decoding(text.at[i]);
    return !found;
}

/* Text copied from Markdown keeps its fences, which become empty lines. */
static void remove_fences(source *file) {
    if (!span_starts(source_span(file), "```")) return;
    const span text = trimmed(source_span(file));
    if (text.size < 8) return;
    const char *const first_end = memchr(text.at, '\n', text.size), *const last =
                                                                        text.at + text.size - 4;
    if (!first_end || memcmp(last, "\n```", 4) != 0) return;
    file->size = (size_t)(last + 1 - first_end);
    memmove(file->bytes, first_end, file->size);
}

static void finish(source *file, int plain) {
    refuse_binary_formats(file);
    if (!plain) decode_text(file);
    if (file->size > 0 && file->bytes[file->size - 1] == '\x1A') file->size--; /* DOS's end mark */
    remove_fences(file);
    if (file->size == 0) fail_at(whole_file(file), "the file is empty");
    if (file->bytes[file->size - 1] != '\n') file->bytes[file->size++] = '\n';
    file->bytes[file->size] = '\0';
}

/* Given where the last line began, finds where it begins now that the chunk has been added. */
static size_t check_line_length(const source *file, size_t line_start, size_t chunk_start) {
    size_t first = chunk_start, last = file->size;
    while (first < last && file->bytes[first] != '\n' && file->bytes[first] != '\r') first++;
    if (first - line_start > MAX_LINE_BYTES) {
        refuse_binary_formats(file);
        fail_at(place_of(file, file->bytes + line_start),
                "the line is longer than the limit of %zu MiB; is this a text file?",
                MAX_LINE_BYTES >> 20);
    }
    if (first == last) return line_start;
    while (file->bytes[last - 1] != '\n' && file->bytes[last - 1] != '\r') last--;
    return last;
}

/* Chunks that are read at once, each by its own task. A pipe gives one at a time. */
typedef struct wave {
    source *file;
    FILE *stream;
    uint64_t expected; /* the size of a regular file, else 0 */
    struct chunk {
        size_t size;
        int is_plain, error;
    } chunks[WAVE_CHUNKS];
} wave;

static void read_chunk(void *context, int32_t index) {
    wave *w = context;
    const size_t offset = w->file->size + (size_t)index * CHUNK_BYTES;
    char *bytes = w->file->bytes + offset;
    const long got = w->expected ? platform_read_at(w->stream, bytes, CHUNK_BYTES, offset)
                                 : (long)fread(bytes, 1, CHUNK_BYTES, w->stream);
    if (got < 0 || (!w->expected && ferror(w->stream)))
        w->chunks[index] = (struct chunk){0, 0, errno ? errno : EIO};
    else
        w->chunks[index] = (struct chunk){(size_t)got, is_plain((span){bytes, (size_t)got}), 0};
}

/* Returns whether the text is plain. Room for all of it is taken only once it has shown a line. */
static int read_stream(wave *w) {
    source *file = w->file;
    size_t capacity = 0, line_start = 0;
    for (int plain = 1;;) {
        const int known = line_start > 0 && w->expected > file->size && w->expected < SIZE_MAX / 2;
        const size_t left = known ? ((size_t)w->expected - file->size) / CHUNK_BYTES + 1 : 1;
        const int32_t count = left < WAVE_CHUNKS ? (int32_t)left : WAVE_CHUNKS;
        if (file->size + left * CHUNK_BYTES > capacity) {
            capacity = (known ? 1 : 2) * file->size + left * CHUNK_BYTES;
            file->bytes = resize(file->bytes, capacity + SPARE_BYTES, 1);
        }
        pool_run(NULL, count, read_chunk, w);
        for (const struct chunk *c = w->chunks; c < w->chunks + count; c++) {
            if (c->error) fail_at(whole_file(file), "cannot read it: %s", strerror(c->error));
            plain &= c->is_plain;
            file->size += c->size;
            line_start = check_line_length(file, line_start, file->size - c->size);
            if (c->size < CHUNK_BYTES) return plain;
        }
        show_progress("reading", known ? (double)file->size / (double)w->expected : 0);
    }
}

source source_load(const char *path) {
    const int piped = strcmp(path, "-") == 0;
    source file = {.name = piped ? "standard input" : path};
    wave w = {.file = &file, .stream = piped ? stdin : platform_open(path)};
    if (!w.stream) fail_at(whole_file(&file), "cannot open it: %s", strerror(errno));
    if (!piped) w.expected = platform_file_size(w.stream);
    const int plain = read_stream(&w);
    if (!piped) (void)fclose(w.stream);
    record_digest(path, source_span(&file));
    finish(&file, plain);
    return file;
}

source source_from_bytes(const char *name, span bytes) {
    source file = {.name = name, .bytes = NEW(char, bytes.size + SPARE_BYTES), .size = bytes.size};
    if (bytes.size > 0) memcpy(file.bytes, bytes.at, bytes.size);
    finish(&file, is_plain(source_span(&file)));
    return file;
}

void source_free(source *file) {
    release(file->bytes);
    release(file->unescaped);
    release(file->lines);
    *file = (source){.name = file->name};
}

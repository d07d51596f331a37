#include "storage.h"

#include "library.h"
#include "messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Stands before each block. */
typedef union header {
    struct {
        union header *previous, *next;
        size_t size;
    } block;
    long double alignment[2];
} header;

static header *newest;

static header *header_of(void *block) { return block ? (header *)block - 1 : NULL; }

void *resize(void *block, size_t count, size_t item_size) {
    const int fits = count <= SIZE_MAX / 2 / item_size;
    header *h = fits ? realloc_huge(header_of(block), sizeof *h + count * item_size) : NULL;
    if (!h)
        fail("out of memory: could not get %.1f MB more", (double)count * (double)item_size / 1e6);
    if (!block) {
        h->block.previous = newest;
        h->block.next = NULL;
    }
    if (h->block.previous) h->block.previous->block.next = h;
    *(h->block.next ? &h->block.next->block.previous : &newest) = h;
    h->block.size = count * item_size;
    return h + 1;
}

void *allocate_zeroed(size_t count, size_t item_size) {
    return memset(resize(NULL, count, item_size), 0, count * item_size);
}

void release(void *block) {
    header *h = header_of(block);
    if (!h) return;
    if (h->block.previous) h->block.previous->block.next = h->block.next;
    *(h->block.next ? &h->block.next->block.previous : &newest) = h->block.previous;
    free(h);
}

void release_all(void) {
    while (newest) {
        header *h = newest;
        newest = h->block.previous;
        free(h);
    }
}

void *make_room(void *block, size_t index, size_t item_size) {
    if (block && (index + 1) * item_size <= header_of(block)->block.size) return block;
    return resize(block, 2 * index + 16, item_size);
}

span span_of(const char *string) { return (span){string, strlen(string)}; }
span span_between(const char *start, const char *end) {
    return (span){start, (size_t)(end - start)};
}

int span_equal(span a, span b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.at, b.at, a.size) == 0);
}

int span_starts(span text, const char *prefix) {
    const span wanted = span_of(prefix);
    return text.size >= wanted.size && span_equal((span){text.at, wanted.size}, wanted);
}

const char *span_find(span text, span wanted) {
    while (wanted.size > 0 && text.size >= wanted.size) {
        const char *at = memchr(text.at, wanted.at[0], text.size - wanted.size + 1);
        if (!at || memcmp(at, wanted.at, wanted.size) == 0) return at;
        text = span_between(at + 1, text.at + text.size);
    }
    return NULL;
}

int span_split(span *rest, char separator, span *item) {
    if (!rest->at) return 0;
    const char *end = memchr(rest->at, separator, rest->size);
    *item = end ? span_between(rest->at, end) : *rest;
    *rest = end ? span_between(end + 1, rest->at + rest->size) : (span){NULL, 0};
    return 1;
}

span buffer_span(const buffer *b) { return (span){b->bytes ? b->bytes : "", b->size}; }

void put_span(buffer *b, span text) {
    MAKE_ROOM(b->bytes, b->size + text.size);
    if (text.size > 0) memcpy(b->bytes + b->size, text.at, text.size);
    b->size += text.size;
    b->bytes[b->size] = '\0';
}

void put(buffer *b, const char *string) { put_span(b, span_of(string)); }

void put_char(buffer *b, char c) {
    MAKE_ROOM(b->bytes, b->size + 1);
    b->bytes[b->size++] = c;
    b->bytes[b->size] = '\0';
}

void put_count(buffer *b, uint64_t count) {
    char digits[20], *const end = digits + sizeof digits, *first = end;
    do {
        *--first = (char)('0' + count % 10);
        count /= 10;
    } while (count > 0);
    put_span(b, span_between(first, end));
}

void put_format(buffer *b, const char *format, ...) {
    enum { USUAL_ROOM = 64 };
    for (size_t room = USUAL_ROOM;;) {
        va_list arguments;
        MAKE_ROOM(b->bytes, b->size + room);
        va_start(arguments, format);
        const int size = vsnprintf(b->bytes + b->size, room + 1, format, arguments);
        va_end(arguments);
        if (size < 0) fail("could not format '%s'", format);
        if ((size_t)size <= room) {
            b->size += (size_t)size;
            return;
        }
        room = (size_t)size;
    }
}

/* Memory, and text in memory. Allocation either succeeds or fails the command, and every block is
   on a list, so that a failure at any depth leaks nothing. For the main thread only. */
#ifndef STORAGE_H
#define STORAGE_H

#include <stddef.h>
#include <stdint.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(format_at) __attribute__((format(gnu_printf, format_at, (format_at) + 1)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at)
#endif

void *resize(void *block, size_t count, size_t item_size); /* NULL makes a new block */
void *allocate_zeroed(size_t count, size_t item_size);
void release(void *block);
void release_all(void);

/* Returns the array with room for the item at `index`, growing it by doubling. */
void *make_room(void *block, size_t index, size_t item_size);

#define NEW(type, count) ((type *)allocate_zeroed((size_t)(count), sizeof(type)))
#define MAKE_ROOM(array, index) ((array) = make_room(array, (size_t)(index), sizeof *(array)))

/* Borrowed bytes, with no terminator. */
typedef struct span {
    const char *at;
    size_t size;
} span;

span span_of(const char *string);
span span_between(const char *start, const char *end);
int span_equal(span a, span b);
int span_starts(span text, const char *prefix);
const char *span_find(span text, span wanted); /* NULL if absent */

/* Takes the next item off a list. Start with the whole list in `rest`; 0 once it is used up. */
int span_split(span *rest, char separator, span *item);

/* A growing string, always terminated. Zeroed, it is empty. */
typedef struct buffer {
    char *bytes;
    size_t size;
} buffer;

span buffer_span(const buffer *b);
void put_span(buffer *b, span text);
void put(buffer *b, const char *string);
void put_char(buffer *b, char c);
void put_count(buffer *b, uint64_t count);
void put_format(buffer *b, const char *format, ...) PRINTF_LIKE(2);

#endif

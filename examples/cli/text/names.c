#include "names.h"

#include "numbers.h"

#include <stdlib.h>

#define HASHED (UINT64_C(1) << 63)

/* A plain integer is its own key, so finding one touches only its slot. */
typedef struct name_slot {
    uint64_t key;
    int32_t number_plus_one;
} name_slot;

static uint64_t key_of(span name) {
    const int64_t plain = plain_integer(name);
    if (plain >= 0) return (uint64_t)plain;
    uint64_t hash = UINT64_C(14695981039346656037); /* FNV-1a */
    for (size_t i = 0; i < name.size; i++)
        hash = (hash ^ (unsigned char)name.at[i]) * UINT64_C(1099511628211);
    return hash | HASHED;
}

span names_get(const names *set, int32_t number) {
    const size_t start = set->starts[number];
    return (span){set->text.bytes + start, set->starts[number + 1] - start - 1};
}

/* From the hash's top bits, so that doubling the table moves its slots in order. */
static size_t home_of(const names *set, uint64_t key) {
    const uint64_t golden = UINT64_C(0x9E3779B97F4A7C15), mixed = key * golden;
    return (size_t)((mixed ^ mixed >> 32) * golden >> (64 - set->slot_bits));
}

static size_t slot_count(const names *set) { return (size_t)1 << set->slot_bits; }

/* The slot that holds the name, or the empty one where it belongs. */
static name_slot *slot_for(const names *set, uint64_t key, span name) {
    for (size_t i = home_of(set, key);; i++) {
        name_slot *slot = &set->slots[i & (slot_count(set) - 1)];
        if (slot->number_plus_one == 0) return slot;
        if (slot->key != key) continue;
        if (key < HASHED || span_equal(name, names_get(set, slot->number_plus_one - 1)))
            return slot;
    }
}

static int32_t find(const names *set, uint64_t key, span name) {
    if (set->slots) return slot_for(set, key, name)->number_plus_one - 1;
    const uint64_t offset = key - (uint64_t)set->first;
    return offset < (uint64_t)set->count ? (int32_t)offset : NOT_FOUND;
}

int32_t names_find(const names *set, span name) { return find(set, key_of(name), name); }

int32_t names_find_integer(const names *set, int64_t plain) {
    return find(set, (uint64_t)plain, (span){NULL, 0});
}

static void insert(names *set, name_slot entry) {
    size_t i = home_of(set, entry.key);
    while (set->slots[i].number_plus_one) i = (i + 1) & (slot_count(set) - 1);
    set->slots[i] = entry;
}

/* Keeps the table at most half full. */
static void make_room_in_table(names *set) {
    name_slot *const old = set->slots;
    const size_t old_count = old ? slot_count(set) : 0;
    if ((size_t)set->count < old_count / 2) return;
    for (set->slot_bits = 6; (size_t)set->count >= slot_count(set) / 2;) set->slot_bits++;
    set->slots = NEW(name_slot, slot_count(set));
    for (size_t i = 0; i < old_count; i++)
        if (old[i].number_plus_one) insert(set, old[i]);
    for (int32_t i = 0; !old && i < set->count; i++)
        insert(set, (name_slot){(uint64_t)(set->first + i), i + 1});
    release(old);
}

int32_t names_add(names *set, span name) {
    const uint64_t key = key_of(name);
    const int32_t found = find(set, key, name), number = set->count;
    if (found != NOT_FOUND) return found;
    if (number == 0 && key < HASHED) set->first = (int64_t)key;
    if (set->slots || key != (uint64_t)set->first + (uint64_t)number) {
        make_room_in_table(set);
        insert(set, (name_slot){key, number + 1});
    }
    MAKE_ROOM(set->starts, number + 1);
    set->starts[number] = set->text.size;
    put_span(&set->text, name);
    set->text.size++;
    set->starts[++set->count] = set->text.size;
    return number;
}

static int compare_spans(const void *a, const void *b) {
    return compare_naturally(*(const span *)a, *(const span *)b);
}

int32_t *names_sort(names *set) {
    span *order = NEW(span, set->count);
    int32_t *renumbered = NEW(int32_t, set->count);
    names sorted = {0};
    for (int32_t i = 0; i < set->count; i++) order[i] = names_get(set, i);
    qsort(order, (size_t)set->count, sizeof *order, compare_spans);
    for (int32_t i = 0; i < set->count; i++)
        renumbered[names_find(set, order[i])] = names_add(&sorted, order[i]);
    release(order);
    names_free(set);
    *set = sorted;
    return renumbered;
}

void names_free(names *set) {
    release(set->text.bytes);
    release(set->starts);
    release(set->slots);
    *set = (names){0};
}

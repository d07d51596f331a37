#include "provenance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The library's, which apply unless others are given. */
#define DEFAULT_TOLERANCE 1e-8
#define DEFAULT_PRODUCTS 1000000

static void put_shell_word(buffer *out, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+,-./:=@";
    if (*word && !word[strspn(word, plain)]) {
        put(out, word);
        return;
    }
    put_char(out, '\'');
    for (span rest = span_of(word), part; span_split(&rest, '\'', &part);) {
        put_span(out, part);
        if (rest.at) put(out, "'\\''");
    }
    put_char(out, '\'');
}

void put_command_line(buffer *out, const settings *s) {
    put(out, "fairsmw");
    for (int i = 1; i < s->argc; i++) {
        put_char(out, ' ');
        put_shell_word(out, s->argv[i]);
    }
}

void put_exact(buffer *out, double x) {
    char text[40];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, x);
        if (strtod(text, NULL) == x) break;
    }
    put(out, text);
}

typedef struct walk {
    buffer *out;
    setting_visitor visit;
} walk;

static void visit_text(walk w, const char *key, const char *text) {
    if (text) w.visit(w.out, key, span_of(text), 1);
}

static void visit_number(walk w, const char *key, double number) {
    buffer text = {0};
    put_exact(&text, number);
    w.visit(w.out, key, buffer_span(&text), 0);
    release(text.bytes);
}

static void visit_switch(walk w, const char *key, int on) {
    w.visit(w.out, key, span_of(on ? "true" : "false"), 0);
}

void visit_settings(buffer *out, const settings *s, int32_t k, const fairsmw_report *audit,
                    setting_visitor visit) {
    const walk w = {out, visit};
    buffer seed = {0};
    put_count(&seed, s->seed);
    visit_number(w, "k", k);
    visit(out, "method", choice_word("--method", s->method), 1);
    if (s->command == CLUSTER) visit(out, "rounding", choice_word("--rounding", s->rounding), 1);
    visit_number(w, "proportionality_floor", audit->proportionality_floor);
    visit_number(w, "min_size", audit->size_floor);
    if (s->max_size) visit_number(w, "max_size", s->max_size);
    if (s->max_moves) visit_number(w, "max_moves", s->max_moves == FAIRSMW_OFF ? 0 : s->max_moves);
    if (s->command == CLUSTER) visit_number(w, "effort", s->effort);
    visit_number(w, "tol", s->tolerance > 0 ? s->tolerance : DEFAULT_TOLERANCE);
    visit_number(w, "max_products", s->max_products > 0 ? s->max_products : DEFAULT_PRODUCTS);
    visit(out, "spectrum", choice_word("--spectrum", s->spectrum), 1);
    visit(out, "seed", buffer_span(&seed), 0);
    visit_number(w, "threads", s->threads);
    visit_switch(w, "low_memory", s->low_memory);
    visit_switch(w, "largest_component", s->largest_component);
    if (s->table || s->weights == WEIGHTS_DISTANCE) visit_number(w, "neighbors", s->neighbors);
    if (s->search) visit(out, "search", choice_word("--search", s->search), 1);
    if (s->weights) visit(out, "weights", choice_word("--weights", s->weights), 1);
    if (s->repeats) visit(out, "repeats", choice_word("--repeats", s->repeats), 1);
    if (s->dates) visit(out, "dates", choice_word("--dates", s->dates), 1);
    visit_text(w, "unknown", s->unknown);
    visit_text(w, "group_column", s->group_column);
    visit_text(w, "attributes", s->attributes);
    visit_text(w, "id_column", s->id_column);
    visit_text(w, "weight_column", s->weight_column);
    visit_text(w, "ignore_column", s->ignore_column);
    visit_text(w, "categorical", s->categorical);
    release(seed.bytes);
}

/* The JSON report. Keys may be added; REPORT_VERSION rises if one ever changes its meaning. */
#include "result.h"

#include "system/platform.h"
#include "text/unicode.h"

#include <math.h>

enum { REPORT_VERSION = 1 };

/* Every value is followed by a comma, which the closing bracket takes back. */
static void close_with(buffer *out, const char *bracket) {
    if (out->size >= 2 && out->bytes[out->size - 2] == ',') out->size -= 2;
    put_format(out, "%s, ", bracket);
}

static void put_key(buffer *out, int depth, const char *key) {
    if (out->bytes[out->size - 1] == ' ') out->size--;
    put_format(out, "\n%*s\"%s\": ", 2 * depth, "", key);
}

static void put_string(buffer *out, span text) {
    put_char(out, '"');
    put_escaped(out, text, FOR_JSON);
    put(out, "\", ");
}

static void put_number(buffer *out, double x) {
    if (fabs(x) < HUGE_VAL)
        put_exact(out, x);
    else
        put(out, "null");
    put(out, ", ");
}

static void number_member(buffer *out, int depth, const char *key, double x) {
    put_key(out, depth, key);
    put_number(out, x);
}

static void string_member(buffer *out, int depth, const char *key, span text) {
    put_key(out, depth, key);
    put_string(out, text);
}

static void truth_member(buffer *out, int depth, const char *key, int holds) {
    put_key(out, depth, key);
    put(out, holds ? "true, " : "false, ");
}

static void open_member(buffer *out, const char *key, const char *bracket) {
    put_key(out, 1, key);
    put(out, bracket);
}

static void put_integers(buffer *out, const int32_t *values, int32_t count) {
    put_char(out, '[');
    for (int32_t i = 0; i < count; i++) put_format(out, "%d, ", (int)values[i]);
    close_with(out, "]");
}

static void names_member(buffer *out, const char *key, const names *list) {
    open_member(out, key, "[");
    for (int32_t i = 0; i < list->count; i++) put_string(out, names_get(list, i));
    close_with(out, "]");
}

static void messages_member(buffer *out, const char *key, message_list list) {
    open_member(out, key, "[");
    for (size_t i = 0; i < list.count; i++) {
        out->size -= i > 0;
        put(out, "\n    ");
        put_string(out, span_of(list.items[i]));
    }
    close_with(out, list.count > 0 ? "\n  ]" : "]");
}

static void put_setting(buffer *out, const char *key, span value, int is_text) {
    put_key(out, 2, key);
    if (is_text)
        put_string(out, value);
    else
        put_format(out, "%.*s, ", (int)value.size, value.at);
}

static void put_input(buffer *out, const result *r) {
    const dataset *d = r->data;
    open_member(out, "inputs", "{");
    visit_inputs(out, r, put_setting);
    close_with(out, "\n  }");
    open_member(out, "settings", "{");
    visit_settings(out, r, put_setting);
    close_with(out, "\n  }");
    number_member(out, 1, "nodes", d->graph.n);
    number_member(out, 1, "edges", (double)d->edge_count);
    number_member(out, 1, "nodes_left_out", d->people.ids.count - d->graph.n);
    number_member(out, 1, "isolated_nodes", d->isolated);
    number_member(out, 1, "unknown_nodes", r->unknown);
    names_member(out, "group_names", &d->group_names);
    put_key(out, 1, "group_sizes");
    put_integers(out, r->group_sizes, r->h);
}

static void put_solution(buffer *out, const result *r) {
    const fairsmw_report *report = &r->solved.report;
    const char *kernel = report->kernel ? report->kernel : r->audit.kernel;
    string_member(out, 1, "kernel", span_of(kernel ? kernel : "portable"));
    open_member(out, "eigenvalues", "[");
    for (int32_t j = 0; j < r->solved.count; j++) put_number(out, r->solved.eigenvalues[j]);
    close_with(out, "]");
    number_member(out, 1, "residual", report->residual);
    number_member(out, 1, "products", report->products);
    number_member(out, 1, "restarts", report->restarts);
    truth_member(out, 1, "converged", converged(r));
    truth_member(out, 1, "complex_pair", !!(report->flags & FAIRSMW_COMPLEX_PAIR));
}

static void put_clusters(buffer *out, const result *r) {
    static const char *const keys[] = {"cluster_sizes", "cluster_balances",
                                       "cluster_proportionalities", "cluster_cuts",
                                       "cluster_volumes"};
    names_member(out, "cluster_names", &r->cluster_names);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        open_member(out, keys[i], "[");
        for (const fairsmw_cluster_score *s = r->scores; s < r->scores + r->k; s++) {
            const double figures[] = {s->size, s->balance, s->proportionality, s->cut, s->volume};
            put_number(out, figures[i]);
        }
        close_with(out, "]");
    }
    open_member(out, "group_counts", "[");
    for (int32_t c = 0; c < r->k; c++) put_integers(out, counts_of(r, c), r->h);
    close_with(out, "]");
    number_member(out, 1, "average_balance", r->audit.average_balance);
    number_member(out, 1, "proportionality", r->audit.proportionality);
    number_member(out, 1, "ncut", r->audit.ncut);
    number_member(out, 1, "error_rate", r->error_rate >= 0 ? r->error_rate : HUGE_VAL);
}

static void name_or_null(buffer *out, const char *key, const names *list, int32_t number) {
    put_key(out, 2, key);
    if (number >= 0 && number < list->count)
        put_string(out, names_get(list, number));
    else
        put(out, "null, ");
}

static void put_judgement(buffer *out, const result *r) {
    const uint32_t flags = r->audit.flags;
    buffer sentence = {0};
    put_verdict(&sentence, r);
    open_member(out, "verdict", "{");
    truth_member(out, 2, "floors_met", meets_floors(r));
    truth_member(out, 2, "floors_enforced", r->enforces_floors);
    truth_member(out, 2, "proportionality_met", !(flags & FAIRSMW_SHORT_OF_PROPORTIONALITY));
    truth_member(out, 2, "min_size_met", !(flags & FAIRSMW_SHORT_OF_SIZE));
    truth_member(out, 2, "held_by_proportionality", !!(flags & FAIRSMW_HELD_BY_PROPORTIONALITY));
    truth_member(out, 2, "held_by_min_size", !!(flags & FAIRSMW_HELD_BY_SIZE));
    name_or_null(out, "worst_group", &r->data->group_names, r->audit.worst_group);
    name_or_null(out, "worst_cluster", &r->cluster_names, r->audit.worst_cluster);
    string_member(out, 2, "message", buffer_span(&sentence));
    close_with(out, "\n  }");
}

void put_json(buffer *out, const result *r) {
    put_char(out, '{');
    number_member(out, 1, "report_version", REPORT_VERSION);
    string_member(out, 1, "version", span_of(FAIRSMW_VERSION));
    string_member(out, 1, "command", span_of(command_word(r->settings->command)));
    put_input(out, r);
    put_solution(out, r);
    put_clusters(out, r);
    put_judgement(out, r);
    messages_member(out, "warnings", all_warnings());
    messages_member(out, "notes", all_notes());
    open_member(out, "seconds", "{");
    number_member(out, 2, "read", r->data->read_seconds);
    number_member(out, 2, "build", r->data->build_seconds);
    number_member(out, 2, "embed", r->embed_seconds);
    number_member(out, 2, "round", r->round_seconds);
    number_member(out, 2, "total", platform_seconds() - r->started);
    out->size -= 2;
    put(out, "\n  }\n}\n");
}

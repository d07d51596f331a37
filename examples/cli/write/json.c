/* The JSON report. Keys may be added; REPORT_VERSION rises if one ever changes its meaning. */
#include "reports.h"

#include "json_text.h"
#include "provenance.h"
#include "read/rules.h"
#include "system/digests.h"
#include "system/platform.h"

#include <math.h>

enum { REPORT_VERSION = 1 };

static void put_setting(buffer *out, const char *key, span value, int is_text) {
    put_key(out, 2, key);
    if (is_text)
        put_string(out, value);
    else
        put_format(out, "%.*s, ", (int)value.size, value.at);
}

/* A figure that is negative where there is none. */
static void optional_member(buffer *out, const char *key, double x) {
    number_member(out, 1, key, x >= 0 ? x : HUGE_VAL);
}

static void put_run(buffer *out, const result *r) {
    input_file inputs[MAX_INPUTS];
    const int count = list_inputs(r->settings, inputs);
    open_member(out, "command_line", "[");
    put_string(out, span_of("fairsmw"));
    for (int i = 1; i < r->settings->argc; i++) put_string(out, span_of(r->settings->argv[i]));
    close_with(out, "]");
    open_member(out, "inputs", "{");
    for (int i = 0; i < count; i++) string_member(out, 2, inputs[i].role, span_of(inputs[i].path));
    close_with(out, "\n  }");
    open_member(out, "sha256", "{");
    for (int i = 0; i < count; i++)
        inline_string(out, inputs[i].role, span_of(digest_of(inputs[i].path)));
    close_with(out, "}");
    open_member(out, "settings", "{");
    visit_settings(out, r->settings, r->k, &r->audit, put_setting);
    close_with(out, "\n  }");
}

static void put_omissions(buffer *out, const result *r) {
    open_member(out, "left_out_by_group", "[");
    for (int32_t i = 0; i < r->omission_count; i++) {
        const omission *o = &r->omissions[i];
        open_line(out, 2, "{");
        inline_string(out, "attribute", span_of(r->mirrors[o->attribute].title));
        inline_string(out, "group", o->group);
        inline_number(out, "listed", o->listed);
        inline_number(out, "left_out", o->left_out);
        close_with(out, "}");
    }
    close_lines(out, 1);
}

static void put_search(buffer *out, const result *r) {
    const fairsmw_details *search = &r->data->search;
    open_member(out, "neighbor_search", r->settings->table ? "{" : "null, ");
    if (!r->settings->table) return;
    inline_number(out, "recall", search->recall);
    inline_number(out, "distinct_rows", search->distinct_points);
    inline_number(out, "pieces", search->pieces);
    close_with(out, "}");
}

static void put_population(buffer *out, const result *r) {
    const dataset *d = r->data;
    number_member(out, 1, "nodes", d->graph.n);
    number_member(out, 1, "edges", (double)d->edge_count);
    number_member(out, 1, "nodes_left_out", d->people.ids.count - d->graph.n);
    put_omissions(out, r);
    number_member(out, 1, "isolated_nodes", d->isolated);
    number_member(out, 1, "unknown_nodes", r->unknown);
    names_member(out, "group_names", &d->group_names);
    put_key(out, 1, "group_sizes");
    put_integers(out, r->group_sizes, r->h);
}

static void put_solution(buffer *out, const result *r) {
    const fairsmw_report *report = &r->exact.report;
    const int is_skipped = r->settings->command == CLUSTER && r->exact.count == 0;
    string_member(out, 1, "kernel", span_of(r->audit.kernel));
    number_member(out, 1, "solved_nodes", r->solved_nodes);
    open_member(out, "eigenvalues", "[");
    for (int32_t j = 0; j < r->exact.count && r->settings->spectrum == SPECTRUM_ON; j++)
        put_number(out, r->exact.eigenvalues[j]);
    close_with(out, "]");
    optional_member(out, "residual", is_skipped ? -1 : report->residual);
    number_member(out, 1, "products", report->products);
    number_member(out, 1, "restarts", report->restarts);
    truth_member(out, 1, "converged", converged(r));
    truth_member(out, 1, "complex_pair", !!(report->flags & FAIRSMW_COMPLEX_PAIR));
}

static void put_clusters(buffer *out, const result *r) {
    static const char *const keys[] = {
        "cluster_sizes",  "cluster_balances",       "cluster_proportionalities",
        "cluster_cuts",   "cluster_volumes",        "cluster_cut_shares",
        "cluster_pieces", "cluster_largest_pieces", "cluster_stranded_nodes"};
    names_member(out, "cluster_names", &r->cluster_names);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        open_member(out, keys[i], "[");
        for (int32_t c = 0; c < r->k; c++) {
            const fairsmw_cluster_score *s = &r->scores[c];
            const cohesion *held = &r->cohesions[c];
            const double figures[] = {s->size,      s->balance,          s->proportionality,
                                      s->cut,       s->volume,           held->cut_share,
                                      held->pieces, held->largest_piece, held->stranded};
            put_number(out, figures[i]);
        }
        close_with(out, "]");
    }
    open_member(out, "group_counts", "[");
    for (int32_t c = 0; c < r->k; c++) put_integers(out, counts_of(r, r->mirrors, c), r->h);
    close_with(out, "]");
}

static void put_figures(buffer *out, const result *r) {
    int32_t stranded = 0;
    for (int32_t c = 0; c < r->k; c++) stranded += r->cohesions[c].stranded;
    number_member(out, 1, "average_balance", r->audit.average_balance);
    number_member(out, 1, "whole_balance", r->whole_balance);
    number_member(out, 1, "proportionality", r->audit.proportionality);
    number_member(out, 1, "ncut", r->audit.ncut);
    optional_member(out, "weight_kept", r->weight_kept);
    number_member(out, 1, "stranded_nodes", stranded);
    optional_member(out, "error_rate", r->error_rate);
    optional_member(out, "moves", r->data->previous ? r->moves : -1);
    optional_member(out, "new_nodes", r->data->previous ? r->new_nodes : -1);
}

static void put_attributes(buffer *out, const result *r) {
    open_member(out, "by_attribute", "[");
    for (const mirror *m = r->mirrors; m < r->mirrors + r->data->attribute_count; m++) {
        open_line(out, 2, "{");
        inline_string(out, "attribute", span_of(m->title));
        put(out, "\"groups\": ");
        put_names(out, m->groups);
        inline_number(out, "first_group", m->first);
        inline_number(out, "unknown_nodes", r->data->graph.n - m->known);
        inline_number(out, "proportionality", m->proportionality);
        inline_number(out, "average_balance", m->average_balance);
        inline_number(out, "whole_balance", balance_of(m, m->sizes));
        close_with(out, "}");
    }
    close_lines(out, 1);
}

static void put_rules(buffer *out, const result *r) {
    static const char *const words[] = {"together", "apart", "fix"};
    const dataset *d = r->data;
    int32_t counts[FAIRSMW_FIX + 1] = {0};
    open_member(out, "broken_rules", "[");
    for (int32_t i = 0; i < d->rules.count; i++) {
        const written_rule *rule = &d->rules.book->items[i];
        const names *others = rule->kind == FAIRSMW_FIX ? &r->cluster_names : &d->people.ids;
        counts[rule->kind]++;
        if (!breaks_rule(r, i)) continue;
        open_line(out, 2, "{");
        inline_string(out, "rule", span_of(words[rule->kind]));
        inline_string(out, "id", names_get(&d->people.ids, rule->person));
        inline_string(out, "other", names_get(others, rule->other));
        inline_number(out, "line", (double)rule->line);
        close_with(out, "}");
    }
    close_lines(out, 1);
    open_member(out, "rule_counts", "{");
    for (int kind = FAIRSMW_TOGETHER; kind <= FAIRSMW_FIX; kind++)
        inline_number(out, words[kind], counts[kind]);
    close_with(out, "}");
}

static void name_or_null(buffer *out, const char *key, const names *list, int32_t number) {
    const span none = {NULL, 0};
    string_member(out, 2, key,
                  number >= 0 && number < list->count ? names_get(list, number) : none);
}

static void put_checks(buffer *out, const verdict *v) {
    static const char *const values[] = {"null", "true", "false"};
    put_key(out, 2, "checks");
    put_char(out, '[');
    for (int i = 0; i < v->count; i++) {
        open_line(out, 3, "{");
        put_format(out, "\"met\": %s, ", values[v->checks[i].standing]);
        inline_string(out, "text", buffer_span(&v->checks[i].text));
        close_with(out, "}");
    }
    close_lines(out, 2);
}

static void put_judgement(buffer *out, const result *r, const verdict *v) {
    const uint32_t flags = r->audit.flags;
    open_member(out, "verdict", "{");
    string_member(out, 2, "outcome", span_of(outcome_words(v->outcome)));
    truth_member(out, 2, "floors_met", v->meets_floors);
    truth_member(out, 2, "floors_enforced", r->enforces_floors);
    truth_member(out, 2, "proportionality_met", v->meets_proportionality);
    truth_member(out, 2, "min_size_met", !(flags & FAIRSMW_SHORT_OF_SIZE));
    truth_member(out, 2, "max_size_met", !(flags & FAIRSMW_SHORT_OF_CEILING));
    truth_member(out, 2, "rules_met", !(flags & FAIRSMW_SHORT_OF_RULES));
    truth_member(out, 2, "held_by_proportionality", !!(flags & FAIRSMW_HELD_BY_PROPORTIONALITY));
    truth_member(out, 2, "held_by_min_size", !!(flags & FAIRSMW_HELD_BY_SIZE));
    name_or_null(out, "worst_group", &r->data->group_names, r->audit.worst_group);
    name_or_null(out, "worst_cluster", &r->cluster_names, r->audit.worst_cluster);
    string_member(out, 2, "message", buffer_span(&v->message));
    put_checks(out, v);
    close_with(out, "\n  }");
}

void put_json(buffer *out, const result *r, const verdict *v) {
    put_char(out, '{');
    number_member(out, 1, "report_version", REPORT_VERSION);
    string_member(out, 1, "version", span_of(FAIRSMW_VERSION));
    string_member(out, 1, "command", span_of(command_word(r->settings->command)));
    put_run(out, r);
    put_population(out, r);
    put_search(out, r);
    put_solution(out, r);
    put_clusters(out, r);
    put_figures(out, r);
    put_attributes(out, r);
    put_rules(out, r);
    put_judgement(out, r, v);
    messages_member(out, "warnings", all_warnings());
    messages_member(out, "notes", all_notes());
    open_member(out, "seconds", "{");
    number_member(out, 2, "read", r->data->read_seconds);
    number_member(out, 2, "build", r->data->build_seconds);
    number_member(out, 2, "embed", r->embed_seconds);
    number_member(out, 2, "round", r->round_seconds);
    number_member(out, 2, "spectrum", r->spectrum_seconds);
    number_member(out, 2, "total", platform_seconds() - r->started);
    out->size -= 2;
    put(out, "\n  }\n}\n");
}

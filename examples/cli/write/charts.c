#include "charts.h"

#include "text/numbers.h"
#include "text/unicode.h"

#include <math.h>

enum { REST = COLOURS, FIRST_OF_CLUSTERS = REST + 1 };

/* Groups are solid, in Okabe and Ito's colours, which stay apart under the common kinds of colour
   blindness. Clusters are hollow, in other colours. A colour comes with a shape of its own, so that
   it is never the only cue. The second of each pair is for a dark page. */
static const struct {
    const char *fill[2], *ink[2];
} group_colours[COLOURS + 1] = {
    {{"#0072b2", "#1577b8"}, {"#fff", "#fff"}}, {{"#e69f00", "#e69f00"}, {"#000", "#000"}},
    {{"#009e73", "#009e73"}, {"#000", "#000"}}, {{"#cc79a7", "#cc79a7"}, {"#000", "#000"}},
    {{"#56b4e9", "#7cc6f0"}, {"#000", "#000"}}, {{"#d55e00", "#d55e00"}, {"#000", "#000"}},
    {{"#f0e442", "#f0e442"}, {"#000", "#000"}}, {{"#000000", "#f2f2f2"}, {"#fff", "#000"}},
    {{"#bbbbbb", "#666666"}, {"#000", "#fff"}}};

static const char *const cluster_colours[COLOURS][2] = {
    {"#6a1fb0", "#b888f5"}, {"#6b8e00", "#a8d13a"}, {"#c2103c", "#ff6680"}, {"#00a3a8", "#3fe0d8"},
    {"#7a4a1e", "#c99a6b"}, {"#e22bd0", "#ff7bef"}, {"#1b2a6b", "#c3ccff"}, {"#66737a", "#9aa7ad"}};

static const char *const shapes[COLOURS + 1] = {
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-2.7-2.7h5.4v5.4h-5.4z",
    "m0-3.8l3.6 6.4h-7.2z",
    "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z",
    "m0 3.8l3.6-6.4h-7.2z",
    "m-1.2-3.8h2.4v2.6h2.6v2.4h-2.6v2.6h-2.4v-2.6h-2.6v-2.4h2.6z",
    "m3.8 0l-6.4 3.6v-7.2z",
    "m-3.8 0l6.4 3.6v-7.2z",
    "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0"};

void put_colour_styles(buffer *out, int dark) {
    for (int i = 0; i <= REST; i++)
        put_format(out, ".c%d{fill:%s}.bar .c%d{background:%s;color:%s}\n", i,
                   group_colours[i].fill[dark], i, group_colours[i].fill[dark],
                   group_colours[i].ink[dark]);
    for (int i = 0; i < COLOURS; i++)
        put_format(out, ".c%d{fill:none;stroke:%s}\n", FIRST_OF_CLUSTERS + i,
                   cluster_colours[i][dark]);
}

palette group_palette(const mirror *m) {
    palette p = {.mirror = m};
    p.count = choose_largest(m->sizes, m->groups->count, COLOURS, p.members);
    return p;
}

typedef struct mark {
    int colour, shape;
} mark;

static mark group_mark(const palette *p, int32_t group) {
    for (int i = 0; i < p->count; i++)
        if (p->members[i] == group) return (mark){i, i};
    return (mark){REST, REST};
}

/* Colours and shapes turn at different rates, which tells 64 clusters apart. */
static mark cluster_mark(int32_t cluster) {
    return (mark){FIRST_OF_CLUSTERS + cluster % COLOURS, (cluster + cluster / COLOURS) % COLOURS};
}

void put_text(buffer *out, span text) {
    put(out, "<bdi>");
    put_escaped(out, text, FOR_HTML);
    put(out, "</bdi>");
}

void put_member(buffer *out, const char *kind, span name) {
    if (is_number(name)) put_format(out, "%s ", kind);
    put_text(out, name);
}

static void put_key(buffer *out, int colour, const char *shape, const char *kind, span name) {
    put_format(
        out,
        "<span><svg viewBox='-4.5 -4.5 9 9' aria-hidden=true><path class=c%d d='M0 0%s'/></svg>",
        colour, shape);
    put_member(out, kind, name);
    put(out, "</span> ");
}

void put_group_legend(buffer *out, const palette *p, int with_shapes, int with_unknown) {
    static const char *const rest[] = {NULL, "other groups", "unknown", "other or unknown"};
    const char *last = rest[(p->count < p->mirror->groups->count) + 2 * with_unknown];
    const char *square = "m-4-4h8v8h-8z";
    put(out, "<p class=legend>");
    for (int i = 0; i < p->count; i++)
        put_key(out, i, with_shapes ? shapes[i] : square, "Group",
                names_get(p->mirror->groups, p->members[i]));
    if (last) put_key(out, REST, with_shapes ? shapes[REST] : square, "", span_of(last));
    put(out, "</p>\n");
}

void put_cluster_legend(buffer *out, const result *r) {
    put(out, "<p class=legend>");
    if (r->k > FEW_CLUSTERS)
        put_format(out, "Too many clusters to name here%s.",
                   r->k > COLOURS * COLOURS ? ", and some share a mark" : "");
    for (int32_t c = 0; c < r->k && r->k <= FEW_CLUSTERS; c++)
        put_key(out, cluster_mark(c).colour, shapes[cluster_mark(c).shape], "Cluster",
                names_get(&r->cluster_names, c));
    put(out, "</p>\n");
}

static void put_segment(buffer *out, int colour, span name, int32_t count, int32_t total) {
    if (count == 0) return;
    const double percent = 100.0 * count / total;
    put_format(out, "<span class=c%d style='width:%.3f%%' title='", colour, percent);
    put_escaped(out, name, FOR_HTML);
    put_format(out, ": %d (%.1f%%)'>", (int)count, percent);
    if (percent >= 12) put_format(out, "%.0f%%", percent);
    put(out, "</span>");
}

void put_make_up_bar(buffer *out, const palette *groups, const int32_t *counts, int32_t known) {
    int32_t rest = known;
    put(out, "<div class=bar>");
    for (int i = 0; i < groups->count; i++) {
        const int32_t g = groups->members[i];
        put_segment(out, i, names_get(groups->mirror->groups, g), counts[g], known);
        rest -= counts[g];
    }
    put_segment(out, REST, span_of("other groups"), rest, known);
    put(out, "</div>");
}

/* The percentage of those known that the first `colours` colours cover. */
static double stacked(const palette *groups, const int32_t *counts, int32_t known, int colours) {
    int32_t count = 0;
    for (int i = 0; i < colours && i < groups->count; i++) count += counts[groups->members[i]];
    return known == 0 ? 0 : colours > groups->count ? 100 : 100.0 * count / known;
}

/* Each colour is one outline of steps, drawn over the taller one before it. */
void put_make_up_chart(buffer *out, const result *r, const palette *groups) {
    const mirror *m = groups->mirror;
    put_format(out,
               "<svg class=strip viewBox='0 -100 %d 108' preserveAspectRatio=none role=img "
               "aria-label='The make-up of every cluster'>",
               (int)r->k);
    for (int i = groups->count - (groups->count == m->groups->count); i >= 0; i--) {
        put_format(out, "<path class=c%d d='M0 0", i);
        for (int32_t c = 0; c < r->k; c++)
            put_format(out, "V-%.1fh1",
                       stacked(groups, counts_of(r, m, c), known_in(r, m, c), i + 1));
        put(out, "V0z'/>");
    }
    put(out, "<path class=level d='");
    for (int i = 1; i <= groups->count && i < m->groups->count; i++)
        put_format(out, "M0-%.1fH%d", stacked(groups, m->sizes, m->known, i), (int)r->k);
    put(out, "'/><path class=flag d='");
    for (int32_t c = 0; c < r->k; c++)
        if (proportionality_in(r, m, c) < r->audit.proportionality_floor)
            put_format(out, "M%d 2h1v6h-1z", (int)c);
    put(out, "'/></svg>\n");
}

static void put_point(buffer *out, const scatter *points, int32_t i, mark it) {
    put_format(out, "<path class=c%d d='M%.1f %.1f%s'/>\n", it.colour, 220 + 208 * points->xy[i][0],
               180 - 168 * points->xy[i][1], shapes[it.shape]);
}

static void open_scatter(buffer *out, const char *kind) {
    put_format(
        out,
        "<svg class=scatter viewBox='0 0 440 360' role=img aria-label='The embedding, by %s'>\n",
        kind);
}

void put_cluster_scatter(buffer *out, const result *r, const scatter *points) {
    open_scatter(out, "cluster");
    for (int32_t i = 0; i < points->count; i++)
        put_point(out, points, i, cluster_mark(r->labels[points->nodes[i]]));
    put(out, "</svg>\n");
}

void put_group_scatter(buffer *out, const result *r, const scatter *points, const palette *groups) {
    const int32_t *column = r->data->groups + (groups->mirror - r->mirrors);
    const size_t stride = (size_t)r->data->attribute_count;
    open_scatter(out, "group");
    for (int32_t i = 0; i < points->count; i++)
        put_point(out, points, i, group_mark(groups, column[(size_t)points->nodes[i] * stride]));
    put(out, "</svg>\n");
}

/* Where the eigenvalue chart puts things. Its ends are in a unit of the values' own size, a power
   of ten, so that no difference between them overflows. */
typedef struct frame {
    double unit, least, most;
    int32_t count;
} frame;

enum { LEFT = 110, RIGHT = 880, TOP = 16, BOTTOM = 216 };

static double x_of(frame f, double j) { return LEFT + (RIGHT - LEFT) * (j + 0.5) / f.count; }

static double y_of(frame f, double value) {
    return BOTTOM - (BOTTOM - TOP) * (value / f.unit - f.least) / (f.most - f.least);
}

/* Grid lines at multiples of 1, 2 or 5 times a power of ten. */
static void put_grid(buffer *out, frame f) {
    const double rough = (f.most - f.least) / 5, power = pow(10, floor(log10(rough)));
    const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    for (int i = 0; i < 8; i++) {
        const double value = ((ceil(f.least / step) + i) * step + 0.0) * f.unit;
        if (!(value / f.unit <= f.most)) break;
        put_format(
            out,
            "<path class=grid d='M%d %.1fH%d'/><text x=%d y=%.1f text-anchor=end>%.10g</text>\n",
            LEFT, y_of(f, value), RIGHT, LEFT - 8, y_of(f, value) + 4, value);
    }
}

static frame frame_around(double first, double last, int32_t count) {
    const double size = fmax(fmax(fabs(first), fabs(last)), 1e-300);
    const double unit = pow(10, floor(log10(size)));
    const double least = fmin(first, last) / unit, most = fmax(first, last) / unit;
    const double margin = fmax(0.08 * (most - least), 1e-7 * (size / unit));
    return (frame){unit, least - margin, most + margin, count};
}

void put_eigenvalue_chart(buffer *out, const spectrum *s, int32_t k) {
    const double *values = s->eigenvalues;
    const frame f = frame_around(values[0], values[s->count - 1], s->count);
    put(out,
        "<svg class=plot viewBox='0 0 900 250' role=img aria-label='The eigenvalues in order'>\n");
    if (k < s->count) {
        const double above = fmin(y_of(f, values[k - 1]), y_of(f, values[k]));
        put_format(out, "<path class=gap d='M%d %.1fH%dv%.1fH%dz'/>\n", LEFT, above, RIGHT,
                   fmax(fabs(y_of(f, values[k - 1]) - y_of(f, values[k])), 1), LEFT);
    }
    put_grid(out, f);
    for (int32_t j = 0; j < s->count; j++) {
        put_format(out, "<circle class=%s cx=%.1f cy=%.1f r=5><title>%d: %.10g</title></circle>\n",
                   j < k ? "used" : "next", x_of(f, j), y_of(f, values[j]), (int)j + 1, values[j]);
        put_format(out, "<text x=%.1f y=242 text-anchor=middle>%d</text>\n", x_of(f, j),
                   (int)j + 1);
    }
    put(out, "</svg>\n");
}

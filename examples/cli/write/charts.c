#include "charts.h"

#include "text/numbers.h"
#include "text/unicode.h"

#include <math.h>

/* Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. Each has a
   shape too, so that colour is never the only cue. */
static const struct {
    const char *fill, *ink, *shape;
} marks[] = {{"#0072b2", "#fff", "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"},
             {"#e69f00", "#000", "m-2.7-2.7h5.4v5.4h-5.4z"},
             {"#009e73", "#000", "m0-3.8l3.6 6.4h-7.2z"},
             {"#cc79a7", "#000", "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z"},
             {"#56b4e9", "#000", "m0 3.8l3.6-6.4h-7.2z"},
             {"#d55e00", "#000", "m-1.2-3.8h2.4v2.6h2.6v2.4h-2.6v2.6h-2.4v-2.6h-2.6v-2.4h2.6z"},
             {"#f0e442", "#000", "m3.8 0l-6.4 3.6v-7.2z"},
             {"#000000", "#fff", "m-3.8 0l6.4 3.6v-7.2z"},
             {"#bbbbbb", "#000", "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0"}};

palette group_palette(const result *r) {
    palette p = {.kind = "Group", .names = &r->data->group_names, .has_rest = r->h > COLOURS};
    p.count = choose_largest(r->group_sizes, r->h, COLOURS, p.members);
    return p;
}

palette cluster_palette(const result *r) {
    palette p = {.kind = "Cluster", .names = &r->cluster_names, .has_rest = r->k > COLOURS};
    int32_t *sizes = NEW(int32_t, r->k);
    for (int32_t c = 0; c < r->k; c++) sizes[c] = r->scores[c].size;
    p.count = choose_largest(sizes, r->k, COLOURS, p.members);
    release(sizes);
    return p;
}

static int colour_of(const palette *p, int32_t member) {
    for (int i = 0; i < p->count; i++)
        if (p->members[i] == member) return i;
    return REST;
}

void put_colour_styles(buffer *out) {
    for (int i = 0; i <= REST; i++)
        put_format(out, ".c%d{fill:%s}.bar .c%d{background:%s;color:%s}\n", i, marks[i].fill, i,
                   marks[i].fill, marks[i].ink);
}

void put_member(buffer *out, const char *kind, span name) {
    if (is_number(name)) put_format(out, "%s ", kind);
    put(out, "<bdi>");
    put_escaped(out, name, FOR_HTML);
    put(out, "</bdi>");
}

void put_legend(buffer *out, const palette *p, int with_shapes, const char *rest_label) {
    put(out, "<p class=legend>");
    for (int i = 0; i < p->count + (rest_label != NULL); i++) {
        const int colour = i < p->count ? i : REST;
        put_format(out,
                   "<span><svg viewBox='-4 -4 8 8' aria-hidden=true><path class=c%d d='M0 0%s'/>"
                   "</svg>",
                   colour, with_shapes ? marks[colour].shape : "m-4-4h8v8h-8z");
        put_member(out, p->kind,
                   i < p->count ? names_get(p->names, p->members[i]) : span_of(rest_label));
        put(out, "</span> ");
    }
    put(out, "</p>\n");
}

static void put_segment(buffer *out, int colour, span name, int32_t count, int32_t total) {
    if (count == 0) return;
    const double percent = 100.0 * count / total;
    put_format(out, "<span class=c%d style='width:%.3f%%' title='", colour, percent);
    put_escaped(out, name, FOR_HTML);
    put_format(out, ": %d (%.1f%%)'>", (int)count, percent);
    if (percent >= 7) put_format(out, "%.0f%%", percent);
    put(out, "</span>");
}

void put_make_up_bar(buffer *out, const result *r, const palette *groups, const int32_t *counts) {
    int32_t total = 0;
    for (int32_t g = 0; g < r->h; g++) total += counts[g];
    int32_t rest = total;
    put(out, "<div class=bar>");
    for (int i = 0; i < groups->count; i++) {
        const int32_t g = groups->members[i];
        put_segment(out, i, names_get(groups->names, g), counts[g], total);
        rest -= counts[g];
    }
    put_segment(out, REST, span_of("other groups"), rest, total);
    put(out, "</div>");
}

double cut_over_volume(const result *r, int32_t cluster) {
    const fairsmw_graph *graph = &r->data->graph;
    double cut = r->scores[cluster].cut, volume = r->scores[cluster].volume;
    if (volume < HUGE_VAL) return volume > 0 ? cut / volume : 0;
    cut = volume = 0;
    for (int32_t i = 0; i < graph->n; i++) {
        if (r->labels[i] != cluster) continue;
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
            const double weight = ldexp(graph->weights[e], -64); /* 2^64 of these can be summed */
            volume += weight;
            if (r->labels[graph->neighbors[e]] != cluster) cut += weight;
        }
    }
    return cut / volume;
}

static double dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t j = 0; j < size; j++) sum += a[j] * b[j];
    return sum;
}

static void normalise(double *x, size_t size) {
    const double length = sqrt(dot(x, x, size));
    for (size_t j = 0; length > 0 && j < size; j++) x[j] /= length;
}

/* One node from each of `count` equal runs, at a place that follows no pattern in the order. */
static int32_t sampled_node(int32_t i, int32_t count, int32_t n) {
    const int64_t first = (int64_t)i * n / count, end = ((int64_t)i + 1) * n / count;
    return (int32_t)(first + (int64_t)(fmod(i * 0.6180339887498949, 1) * (double)(end - first)));
}

/* The sample's rows at unit length, as fair rounding sees them, less their mean. */
static double *centred_rows(const spectrum *s, const scatter *points, size_t columns) {
    const size_t size = (size_t)points->count * columns;
    double *rows = NEW(double, size), *mean = NEW(double, columns);
    for (int32_t i = 0; i < points->count; i++) {
        double *row = rows + (size_t)i * columns;
        for (size_t j = 0; j < columns; j++)
            row[j] = s->embedding[(size_t)points->nodes[i] * (size_t)s->count + j];
        normalise(row, columns);
        for (size_t j = 0; j < columns; j++) mean[j] += row[j] / points->count;
    }
    for (size_t i = 0; i < size; i++) rows[i] -= mean[i % columns];
    release(mean);
    return rows;
}

/* Finds the direction of most spread by power iteration, and moves it from the rows to an axis. */
static void extract_axis(double *rows, size_t columns, scatter *points, int axis) {
    double *direction = NEW(double, columns), *next = NEW(double, columns);
    for (size_t j = 0; j < columns; j++) direction[j] = cos((double)j + axis);
    for (int round = 0; round < 60; round++) {
        for (size_t j = 0; j < columns; j++) next[j] = 0;
        for (const double *row = rows; row < rows + (size_t)points->count * columns;
             row += columns) {
            const double along = dot(row, direction, columns);
            for (size_t j = 0; j < columns; j++) next[j] += along * row[j];
        }
        normalise(next, columns);
        for (size_t j = 0; j < columns; j++) direction[j] = next[j];
    }
    for (int32_t i = 0; i < points->count; i++) {
        double *row = rows + (size_t)i * columns;
        points->xy[i][axis] = dot(row, direction, columns);
        for (size_t j = 0; j < columns; j++) row[j] -= points->xy[i][axis] * direction[j];
    }
    release(direction);
    release(next);
}

static void fit_axis(scatter *points, int axis) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (int32_t i = 0; i < points->count; i++) {
        least = fmin(least, points->xy[i][axis]);
        most = fmax(most, points->xy[i][axis]);
    }
    for (int32_t i = 0; i < points->count; i++)
        points->xy[i][axis] = (2 * points->xy[i][axis] - least - most) / fmax(most - least, 1e-6);
}

scatter *project_embedding(const spectrum *s, int32_t n, int32_t columns) {
    scatter *points = NEW(scatter, 1);
    points->count = n < SCATTER_POINTS ? n : SCATTER_POINTS;
    /* Drawn in a scattered order, so that no class hides the others. 7919 is a prime. */
    for (int32_t i = 0; i < points->count; i++)
        points->nodes[i] = sampled_node(i * 7919 % points->count, points->count, n);
    double *rows = centred_rows(s, points, (size_t)columns);
    for (int axis = 0; axis < 2; axis++) extract_axis(rows, (size_t)columns, points, axis);
    for (int axis = 0; axis < 2; axis++) fit_axis(points, axis);
    release(rows);
    return points;
}

void put_scatter(buffer *out, const scatter *points, const int32_t *classes, const palette *p,
                 const char *title) {
    put_format(out, "<svg class=scatter viewBox='0 0 440 360' role=img aria-label='%s'>\n", title);
    for (int32_t i = 0; i < points->count; i++) {
        const int colour = colour_of(p, classes[points->nodes[i]]);
        put_format(out, "<path class=c%d d='M%.1f %.1f%s'/>\n", colour,
                   220 + 208 * points->xy[i][0], 180 - 168 * points->xy[i][1], marks[colour].shape);
    }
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
    put(out, "<svg viewBox='0 0 900 244' role=img aria-label='The eigenvalues in order'>\n");
    if (k < s->count) {
        const double above = fmin(y_of(f, values[k - 1]), y_of(f, values[k]));
        put_format(out, "<path class=gap d='M%d %.1fH%dv%.1fH%dz'/>\n", LEFT, above, RIGHT,
                   fmax(fabs(y_of(f, values[k - 1]) - y_of(f, values[k])), 1), LEFT);
    }
    put_grid(out, f);
    for (int32_t j = 0; j < s->count; j++) {
        put_format(out, "<circle class=%s cx=%.1f cy=%.1f r=%d><title>%d: %.10g</title></circle>\n",
                   j < k ? "c0" : "next", x_of(f, j), y_of(f, values[j]), s->count > 60 ? 2 : 5,
                   (int)j + 1, values[j]);
        if (j % (s->count / 26 + 1) == 0)
            put_format(out, "<text x=%.1f y=236 text-anchor=middle>%d</text>\n", x_of(f, j),
                       (int)j + 1);
    }
    put(out, "</svg>\n");
}

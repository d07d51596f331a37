/* Prints the README's picture as SVG: plain beside fair clustering of a town whose two groups live
   mostly on opposite banks of a river. `make picture` writes it to picture.svg. */

#include "fairsmw.h"

#include <math.h>
#include <stdio.h>

enum { HOMES = 150, NEAREST = 6, GROUPS = 2, K = 2 };
enum { MAP_WIDTH = 340, MAP_HEIGHT = 220, SPACING = 15, MARGIN = 30, PANEL = 400, HEIGHT = 420 };

typedef struct town {
    double points[HOMES][2];
    int32_t groups[HOMES];
    fairsmw_graph graph;
} town;

typedef struct clustering {
    const char *title;
    fairsmw_options options;
    int32_t labels[HOMES], counts[K * GROUPS];
    fairsmw_report report;
} clustering;

/* ==== The town ================================================================================ */

static double river_at(double x) { return MAP_HEIGHT / 2.0 + 16 * sin(x / 45); }

static int has_room(const town *t, int homes, double x, double y) {
    if (hypot(2 * x / MAP_WIDTH - 1, 2 * y / MAP_HEIGHT - 1) > 1.05) return 0;
    if (fabs(y - river_at(x)) < 14) return 0;
    for (int i = 0; i < homes; i++)
        if (hypot(x - t->points[i][0], y - t->points[i][1]) < SPACING) return 0;
    return 1;
}

/* Lehmer's generator, so that the town is the same on every system. */
static int32_t random_below(uint64_t *state, int32_t n) {
    *state = *state * 48271 % 2147483647;
    return (int32_t)(*state % (uint64_t)n);
}

/* Every twelfth home is of the group that lives mostly on the other bank. */
static void settle(town *t) {
    uint64_t state = 1;
    for (int i = 0; i < HOMES;) {
        const double x = random_below(&state, MAP_WIDTH), y = random_below(&state, MAP_HEIGHT);
        if (!has_room(t, i, x, y)) continue;
        t->points[i][0] = x;
        t->points[i][1] = y;
        t->groups[i] = (y > river_at(x)) != (i % 12 == 0);
        i++;
    }
}

/* Plain clustering is meant to fall short of the floors, so the audit fails only on an error. */
static int cluster(const town *t, clustering *c) {
    const fairsmw_graph *graph = &t->graph;
    if (fairsmw_cluster(graph, t->groups, K, &c->options, c->labels, &c->report) == FAIRSMW_OK &&
        fairsmw_audit(graph, t->groups, K, c->labels, NULL, NULL, c->counts, &c->report) >= 0)
        return 1;
    fprintf(stderr, "%s\n", c->report.message);
    return 0;
}

/* ==== The drawing ============================================================================= */

/* Okabe and Ito's blue and orange, which stay apart in every kind of colour blindness. */
static void draw_card(void) {
    printf("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
           "role='img' font-family='Helvetica,Arial,sans-serif' font-size='14'>\n",
           2 * PANEL, HEIGHT, 2 * PANEL, HEIGHT);
    puts("<title>Plain clustering splits a town by group; fair clustering gives each cluster "
         "its share of both groups</title>\n"
         "<style>text{fill:#1f2328}.card{fill:#fff;stroke:#d0d7de}\n"
         ".edges{fill:none;stroke:#8c959f;stroke-opacity:.55}.c0{fill:#0072b2}.c1{fill:#e69f00}\n"
         "@media(prefers-color-scheme:dark){text{fill:#e6edf3}.card{fill:#161b22;stroke:#30363d}"
         ".c0{fill:#56b4e9}}</style>");
    printf("<rect class='card' x='.5' y='.5' width='%d' height='%d' rx='8'/>\n", 2 * PANEL - 1,
           HEIGHT - 1);
}

/* The shape is the group: a disc for 0 and a triangle for 1. */
static void draw_mark(int32_t group, double x, double y) {
    if (group == 0) printf("<circle cx='%g' cy='%g' r='4.5'/>", x, y);
    if (group == 1) printf("<path d='M%g %gl6 11h-12z'/>", x, y - 7);
}

static void draw_edges(const town *t) {
    printf("<defs><path id='edges' class='edges' d='");
    for (int32_t i = 0; i < HOMES; i++)
        for (size_t e = t->graph.offsets[i]; e < t->graph.offsets[i + 1]; e++) {
            const int32_t j = t->graph.neighbors[e];
            const double *a = t->points[i], *b = t->points[j];
            if (i < j) printf("M%g %g %g %g", a[0], a[1], b[0], b[1]);
        }
    puts("'/></defs>");
}

/* One cluster: its homes on the map, and below it a bar for each group. */
static void draw_cluster(const town *t, const clustering *c, int32_t label) {
    printf("<g class='c%d'>", (int)label);
    for (int i = 0; i < HOMES; i++)
        if (c->labels[i] == label) draw_mark(t->groups[i], t->points[i][0], t->points[i][1]);
    for (int32_t g = 0; g < GROUPS; g++) {
        const int x = 10 + label * MAP_WIDTH / K, y = MAP_HEIGHT + 30 + 20 * g;
        const int count = c->counts[label * GROUPS + g], length = count * 3 / 2;
        draw_mark(g, x, y);
        printf("<rect x='%d' y='%d' width='%d' height='12'/>", x + 14, y - 7, length);
        printf("<text x='%d' y='%d'>%d</text>", x + 19 + length, y + 4, count);
    }
    puts("</g>");
}

static void draw_panel(const town *t, const clustering *c, int left) {
    printf("<g transform='translate(%d 80)'>\n", left + MARGIN);
    printf("<g text-anchor='middle' transform='translate(%d)'>", MAP_WIDTH / 2);
    printf("<text y='-46' font-size='18' font-weight='bold'>%s</text>", c->title);
    printf("<text y='-24'>proportionality %.2f, Ncut %.2f</text></g>\n", c->report.proportionality,
           c->report.ncut);
    puts("<use href='#edges'/>");
    for (int32_t label = 0; label < K; label++) draw_cluster(t, c, label);
    puts("</g>");
}

int main(void) {
    static town t;
    clustering plain = {.title = "Plain spectral clustering",
                        .options = {.method = FAIRSMW_SC, .rounding = FAIRSMW_ROUND_KMEANS}};
    clustering fair = {.title = "Fair clustering"};
    fairsmw_report report;

    settle(&t);
    if (fairsmw_graph_from_points(HOMES, 2, t.points[0], NEAREST, NULL, &t.graph, &report) < 0) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    const int done = cluster(&t, &plain) && cluster(&t, &fair);
    if (done) {
        draw_card();
        draw_edges(&t);
        draw_panel(&t, &plain, 0);
        draw_panel(&t, &fair, PANEL);
        printf("<text x='%d' y='%d' text-anchor='middle'>Shape is the protected group and colour "
               "is the cluster. Bars count each cluster's members by group.</text>\n</svg>\n",
               PANEL, HEIGHT - 22);
    }
    fairsmw_graph_free(&t.graph);
    return !done;
}

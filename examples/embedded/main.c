/* Firmware that clusters a graph in flash with no heap, and again from those labels after some
   edges change. It checks the labels by its own count, and the workspace and the stack against
   their budgets. */

#include "board.h"
#include "fairsmw.h"
#include "graph.h"

enum { WORKSPACE_BUDGET = 128 * 1024, STACK_BUDGET = 4 * 1024, UNTOUCHED = 0xa5 };

static unsigned char workspace[WORKSPACE_BUDGET];
static int32_t labels[NODES];

static void print_number(size_t number) {
    char digits[24] = {0}, *first = digits + sizeof digits - 1;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    board_print(first);
}

static int require(int holds, const char *otherwise) {
    if (holds) return 1;
    board_print("FAILED: ");
    board_print(otherwise);
    board_print("\n");
    return 0;
}

static int at_most(const char *what, size_t measured, size_t limit) {
    board_print(what);
    board_print(": ");
    print_number(measured);
    board_print(" (at most ");
    print_number(limit);
    board_print(")\n");
    return require(measured <= limit, what);
}

/* The library gets exactly the bytes that it asks for, and must leave the rest alone. */
static int cluster(int time, const int32_t *previous) {
    const fairsmw_graph graph = {NODES, graph_offsets[time], graph_neighbors[time], NULL, NULL};
    fairsmw_options options = {.low_memory = 1, .workspace = workspace, .previous = previous};
    fairsmw_report report;

    const size_t needed = fairsmw_workspace_size(NODES, graph.offsets[NODES], GROUPS, K, &options);
    if (!at_most("workspace, bytes", needed, WORKSPACE_BUDGET)) return 0;
    for (size_t i = 0; i < sizeof workspace; i++) workspace[i] = UNTOUCHED;
    options.workspace_size = needed;

    const fairsmw_status status =
        fairsmw_cluster(&graph, graph_groups, K, &options, labels, &report);
    for (size_t i = needed; i < sizeof workspace; i++)
        if (!require(workspace[i] == UNTOUCHED, "a write past the workspace")) return 0;
    return require(status == FAIRSMW_OK, report.message);
}

/* The default floors, in whole numbers: at least n / 4k nodes, and each group's share of the
   cluster from 4/5 to 5/4 of its share of the whole. */
static int meets_floors(int32_t cluster_number) {
    size_t members[GROUPS] = {0}, whole[GROUPS] = {0}, size = 0;
    int proportional = 1;
    for (int i = 0; i < NODES; i++) {
        whole[graph_groups[i]]++;
        if (labels[i] != cluster_number) continue;
        members[graph_groups[i]]++;
        size++;
    }
    board_print("cluster ");
    print_number((size_t)cluster_number);
    board_print(", members by group:");
    for (int g = 0; g < GROUPS; g++) {
        const size_t actual = members[g] * NODES, mirrored = whole[g] * size;
        proportional &= 5 * actual >= 4 * mirrored && 4 * actual <= 5 * mirrored;
        board_print(" ");
        print_number(members[g]);
    }
    board_print("\n");
    return require(size * 4 * K >= NODES, "a cluster is too small") &&
           require(proportional, "a cluster is out of proportion");
}

static int labels_are_fair(void) {
    for (int i = 0; i < NODES; i++)
        if (!require(labels[i] >= 0 && labels[i] < K, "a label is out of range")) return 0;
    for (int32_t c = 0; c < K; c++)
        if (!meets_floors(c)) return 0;
    return 1;
}

typedef struct cut {
    size_t edges;
    float normalized;
} cut;

static cut cut_at(int time) {
    size_t leaving[K] = {0}, volume[K] = {0};
    for (int i = 0; i < NODES; i++)
        for (size_t e = graph_offsets[time][i]; e < graph_offsets[time][i + 1]; e++) {
            volume[labels[i]]++;
            leaving[labels[i]] += labels[i] != labels[graph_neighbors[time][e]];
        }
    cut whole = {0, 0};
    for (int c = 0; c < K; c++) {
        whole.edges += leaving[c];
        whole.normalized += (float)leaving[c] / (float)volume[c];
    }
    whole.edges /= 2;
    return whole;
}

/* Dealing the nodes out blindly is fair too, but cuts three edges in four. Ask for half of that. */
static int cluster_afresh(void) {
    return cluster(BEFORE, NULL) && labels_are_fair() &&
           at_most("edges cut", cut_at(BEFORE).edges, EDGES * 3 / 8);
}

/* The library works on the labels in place. The copy is only for counting the moves. */
static int cluster_again(void) {
    static unsigned char earlier[NODES];
    const cut stale = cut_at(AFTER);
    for (int i = 0; i < NODES; i++) earlier[i] = (unsigned char)labels[i];
    board_print("after ");
    print_number(CHANGED_EDGES);
    board_print(" edges change\n");
    if (!cluster(AFTER, labels) || !labels_are_fair()) return 0;

    size_t moves = 0;
    for (int i = 0; i < NODES; i++) moves += labels[i] != earlier[i];
    return at_most("nodes moved", moves, NODES / 50) &&
           require(cut_at(AFTER).normalized <= stale.normalized, "the cut has grown");
}

int main(void) {
    const int passed = cluster_afresh() && cluster_again() &&
                       at_most("stack, bytes", board_stack_peak(), STACK_BUDGET);
    return !passed;
}

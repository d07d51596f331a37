/* Lesson 5: a school. 24 invented pupils go into three classes of eight that keep friends together,
   mirror the year in three ways at once, and obey the teachers' rules. Then a rule is added, and as
   few pupils move as need to. */

#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include <stdio.h>

enum { PUPILS = 24, CLASSES = 3, ATTRIBUTES = 3, CHOICES = 2 };

/* clang-format off */
enum { ADA, BEN, CY, DEE, EVE, FAY, GUS, HAL, IDA, JON, KIM, LEO,
       MIA, NED, OLA, PAT, RAJ, SAM, TIA, UMA, VIC, WEN, YAN, ZOE };

/* Girl or boy; has support or not; speaks another language at home or not. */
static const struct {
    const char *name;
    int32_t groups[ATTRIBUTES], friends[CHOICES];
} pupils[PUPILS] = {
    {"Ada", {0, 0, 0}, {DEE, EVE}}, {"Ben", {1, 1, 0}, {CY, GUS}},  {"Cy",  {1, 0, 1}, {BEN, HAL}},
    {"Dee", {0, 0, 1}, {ADA, FAY}}, {"Eve", {0, 1, 0}, {ADA, IDA}}, {"Fay", {0, 0, 0}, {DEE, BEN}},
    {"Gus", {1, 0, 1}, {BEN, HAL}}, {"Hal", {1, 0, 0}, {CY, JON}},  {"Ida", {0, 0, 1}, {KIM, EVE}},
    {"Jon", {1, 0, 0}, {LEO, NED}}, {"Kim", {0, 1, 0}, {IDA, MIA}}, {"Leo", {1, 0, 1}, {JON, PAT}},
    {"Mia", {0, 0, 0}, {KIM, OLA}}, {"Ned", {1, 1, 0}, {JON, RAJ}}, {"Ola", {0, 0, 1}, {MIA, TIA}},
    {"Pat", {1, 0, 0}, {LEO, MIA}}, {"Raj", {1, 0, 1}, {SAM, VIC}}, {"Sam", {1, 1, 0}, {RAJ, YAN}},
    {"Tia", {0, 0, 0}, {UMA, ZOE}}, {"Uma", {0, 0, 1}, {TIA, WEN}}, {"Vic", {1, 0, 0}, {RAJ, YAN}},
    {"Wen", {0, 1, 1}, {UMA, ZOE}}, {"Yan", {1, 0, 0}, {SAM, ZOE}}, {"Zoe", {0, 0, 0}, {TIA, ADA}}};
/* clang-format on */

static const fairsmw_rule rules[] = {{FAIRSMW_TOGETHER, ADA, ZOE},
                                     {FAIRSMW_FIX, KIM, 2},
                                     {FAIRSMW_APART, RAJ, VIC},
                                     {FAIRSMW_APART, JON, LEO}}; /* this one comes late */

/* Anything but FAIRSMW_OK means that some wish is not met, and the message says which. */
static int place(const fairsmw_graph *graph, const int32_t *groups, const fairsmw_options *options,
                 int32_t *labels) {
    fairsmw_report report;
    if (fairsmw_cluster(graph, groups, CLASSES, options, labels, &report) != FAIRSMW_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 0;
    }
    for (int c = 0; c < CLASSES; c++) {
        printf("  class %d:", c);
        for (int i = 0; i < PUPILS; i++)
            if (labels[i] == c) printf(" %s", pupils[i].name);
        printf("\n");
    }
    printf("  proportionality %.2f, Ncut %.2f\n", report.proportionality, report.ncut);
    return 1;
}

int main(void) {
    int32_t groups[PUPILS * ATTRIBUTES], ends[2 * PUPILS * CHOICES], labels[PUPILS] = {0};
    int32_t *group = groups, *end = ends;
    for (int32_t i = 0; i < PUPILS; i++) {
        for (int a = 0; a < ATTRIBUTES; a++) *group++ = pupils[i].groups[a];
        for (int c = 0; c < CHOICES; c++) {
            *end++ = i;
            *end++ = pupils[i].friends[c];
        }
    }
    fairsmw_graph graph = {0};
    if (fairsmw_graph_from_edges(PUPILS, (size_t)PUPILS * CHOICES, ends, NULL, NULL, &graph, NULL) <
        0)
        return 1;

    fairsmw_details details;
    fairsmw_options options = {.attributes = ATTRIBUTES,
                               .max_size = PUPILS / CLASSES,
                               .rules = rules,
                               .rule_count = 3,
                               .details = &details};
    printf("Under three rules:\n");
    int placed = place(&graph, groups, &options, labels);

    options.rule_count = 4;
    options.previous = labels;
    options.max_moves = FAIRSMW_OFF; /* none but those that the rules need */
    printf("With Jon and Leo apart too:\n");
    placed = placed && place(&graph, groups, &options, labels);
    if (placed) printf("  %d pupils moved\n", (int)details.moves);
    fairsmw_graph_free(&graph);
    return !placed;
}

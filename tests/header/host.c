/* A host that is hard on a header: it includes it again and again, after headers that define short
   macros. It is both C and C++, and links with other.c. */
#ifdef _WIN32
#include <windows.h>
#endif
#if !defined(__cplusplus) && !defined(__TINYC__)
#include <complex.h>
#include <iso646.h>
#include <stdbool.h>
#endif

#include "fairsmw.h"
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h" /* NOLINT(readability-duplicate-include) */

#include "fairsmw.h" /* NOLINT(readability-duplicate-include) */

#include "other.h"

int main(void) {
    int32_t labels[8];
    fairsmw_report report;
    if (cluster_two_squares(labels, &report) != FAIRSMW_OK) return 1;
    for (int i = 0; i < 8; i++)
        if (labels[i] != i / 4) return 2;
    return *fairsmw_flag_text(FAIRSMW_HELD_BY_SIZE) == '\0';
}

/* The shared library that cluster_csr.py loads. */

#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

/* Lets Python check its copy of the struct before the library writes to one. */
const size_t report_size = sizeof(fairsmw_report);

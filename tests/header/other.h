#ifndef OTHER_H
#define OTHER_H

#include "fairsmw.h"

#ifdef __cplusplus
extern "C" {
#endif

fairsmw_status cluster_two_squares(int32_t *labels, fairsmw_report *report);

#ifdef __cplusplus
}
#endif
#endif

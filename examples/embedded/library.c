/* The library in a file of its own, so that its object can be measured. The Makefile defines
   FAIRSMW_FLOAT and FAIRSMW_NO_MALLOC for every file. */

#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

/* SHA-256, as in FIPS 180-4. */
#ifndef SHA256_H
#define SHA256_H

#include "storage.h"

typedef struct digest {
    char hex[65];
} digest;

digest sha256(span bytes);

#endif

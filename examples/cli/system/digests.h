/* The SHA-256 of each input, taken as it is read, since a pipe cannot be read again. */
#ifndef DIGESTS_H
#define DIGESTS_H

#include "storage.h"

/* Until this is called, nothing is hashed. */
void start_digests(void);

void record_digest(const char *path, span bytes);
const char *digest_of(const char *path); /* in hexadecimal, or NULL */
double digest_seconds(void);             /* spent so far */

#endif

/* A draft is written beside its target, and takes its place only when published. The target keeps
   its links, owner, group and permissions. */
#ifndef DRAFTS_H
#define DRAFTS_H

#include <stdio.h>

/* A descriptor, a pipe or a device is written directly, and so is the file behind stdout or stderr.
   Those two are returned as themselves, and are not to be closed. NULL sets errno, to EEXIST if the
   target has a draft already. */
FILE *open_draft(const char *name);

/* Replaces every target or none. Returns NULL, or the name of the one at fault, and sets errno. */
const char *publish_drafts(void);

/* Safe in a signal handler. */
void discard_drafts(void);

#endif

/* TABLE, as far as the graph of its nearest rows. */
#include "command.h"

static void read_table(trial *t) {
    const settings s = take_settings(t, "cluster --table table -k 1 --threads 1");
    source file = take_file(t);
    read_table_dataset(&t->data, &file, &s);
    require_sound(&t->data);
}

FUZZ(read_table)

/* The fairsmw command. A run goes through these files and folders:

   settings.c, option_table.c  the command line
   read/                       a file's bytes to text, rows and a header; the nodes with their
                               groups; a table's rows as a graph; labels and rules; dataset.c
                               joins them
   formats/                    the graph in each format, and what its weights mean
   commands.c, generate.c      each command, step by step
   solves.c                    the calls into fairsmw.h that cluster and embed
   write/                      the summary, the report and the page, through output.c

   They rest on text/ (names, numbers, dates, Unicode) and system/ (memory, messages, threads and
   whatever differs between platforms). */
#include "commands.h"
#include "system/platform.h"
#include "system/pool.h"
#include "write/output.h"

typedef struct invocation {
    int argc;
    char **argv;
    dataset data;
} invocation;

static int run(void *context) {
    invocation *call = context;
    if (!call->argv) fail("out of memory");
    const settings s = parse_arguments(call->argc, call->argv);
    if (s.help || s.version) {
        output out = output_open("-");
        if (s.help) put_help(&out.text, s.command);
        if (s.version) put(&out.text, "fairsmw " FAIRSMW_VERSION "\n");
        output_close(&out);
        return EXIT_DONE;
    }
    set_verbosity(s.quiet ? SAY_PROBLEMS : SAY_ALL);
    pool_set_threads(s.threads);
    if (s.command == GENERATE) return run_generate(&s);
    return s.command == CLUSTER ? run_cluster(&s, &call->data) : run_audit(&s, &call->data);
}

int main(int argc, char **argv) {
    static invocation call;
    call.argv = platform_start(&argc, argv);
    call.argc = argc;
    const int status = run_guarded(run, &call);
    platform_finish();
    fairsmw_graph_free(&call.data.graph);
    return status;
}

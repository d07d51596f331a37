#include "output.h"

#include "system/drafts.h"
#include "system/messages.h"
#include "system/platform.h"

#include <errno.h>
#include <string.h>

enum { DRAIN_BYTES = 1 << 16 };

static NO_RETURN void fail_to_write(const char *name) {
    fail_at((place){name, 0}, "cannot write it: %s", strerror(errno));
}

output output_open(const char *path) {
    output out = {path, NULL, {NULL, 0}};
    if (!path) return out;
    if (strcmp(path, "-") == 0) return (output){"standard output", stdout, {NULL, 0}};
    out.stream = open_draft(path);
    if (!out.stream && errno == EEXIST)
        fail_usage("%s is named as two outputs", quoted(span_of(path)));
    if (!out.stream) fail_to_write(path);
    return out;
}

static int is_standard(const output *out) { return out->stream == stdout || out->stream == stderr; }

static void write_text(output *out) {
    const span text = buffer_span(&out->text);
    if (is_standard(out)) clear_progress();
    if (fwrite(text.at, 1, text.size, out->stream) != text.size) fail_to_write(out->name);
    out->text.size = 0;
}

void output_drain(output *out) {
    if (out->text.size < DRAIN_BYTES) return;
    write_text(out);
    if (!is_standard(out) || !platform_is_terminal(out->stream)) show_progress("writing", -1);
}

void output_close(output *out) {
    if (!out->stream) return;
    write_text(out);
    if (is_standard(out) ? fflush(out->stream) : fclose(out->stream)) fail_to_write(out->name);
    out->stream = NULL;
}

void publish_outputs(void) {
    const char *failed = publish_drafts();
    if (failed) fail_to_write(failed);
}

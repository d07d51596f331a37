#include "table.h"

#include "check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The file less its carriage returns, with a line end last. */
static char *text_of(FILE *file) {
    size_t size = 0;
    while (getc(file) != EOF) size++;
    char *text = NEW(char, size + 2), *end = text;
    if (!CHECK(fseek(file, 0, SEEK_SET) == 0)) return text;
    for (int c; end < text + size && (c = getc(file)) != EOF;)
        if (c != '\r') *end++ = (char)c;
    if (end > text && end[-1] != '\n') *end = '\n';
    return text;
}

table read_table(const char *name) {
    const table none = {0, 0, NULL};
    const char *path = check_data(name);
    if (!path) return none;
    FILE *file = fopen(path, "rb");
    if (!file) check_context("%s", path);
    CHECK(file != NULL);
    if (!file) return none;
    char *text = text_of(file);
    fclose(file);

    table t = {-1, 0, NEW(const char *, strlen(text))};
    for (int count = 0; *text; text++) {
        t.cells[count++] = text;
        text += strcspn(text, ",\n");
        if (*text == '\n' && ++t.rows == 0) t.columns = count;
        if (*text == '\n' && !CHECK(count == (t.rows + 1) * t.columns)) return none;
        *text = '\0';
    }
    return CHECK(t.rows > 0) ? t : none;
}

const char *cell(const table *t, int row, const char *column) {
    for (int c = 0; c < t->columns; c++)
        if (strcmp(t->cells[c], column) == 0) return t->cells[(row + 1) * t->columns + c];
    check_context("looking for column %s", column);
    check_that(0, "the table has no such column", __FILE__, __LINE__);
    return "";
}

double number_in(const table *t, int row, const char *column) {
    return strtod(cell(t, row, column), NULL);
}

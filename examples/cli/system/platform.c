#ifndef _WIN32
#define _GNU_SOURCE /* NOLINT: the C library's switch for POSIX */
#endif
#define _FILE_OFFSET_BITS 64 /* NOLINT: likewise, for files over 2 GiB */

#include "platform.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_DRAFTS = 8, MAX_PATH_BYTES = 4096 };

typedef struct draft {
    char target[MAX_PATH_BYTES], path[MAX_PATH_BYTES + 64];
} draft;

static draft drafts[MAX_DRAFTS];
static volatile long draft_count;
static unsigned long run_token; /* tells this run's drafts from another's */

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>

#include <shellapi.h>
#ifdef _MSC_VER
#pragma comment(lib, "shell32")
#endif

#define SEPARATORS "/\\:"

typedef struct wide_path {
    wchar_t text[MAX_PATH_BYTES + 64];
} wide_path;

static SRWLOCK drafts_lock = SRWLOCK_INIT;

static const wchar_t *widen(const char *path, wide_path *wide) {
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide->text, MAX_PATH_BYTES + 64))
        wide->text[0] = 0;
    return wide->text;
}

static void hold_interrupts(int hold) {
    if (hold) AcquireSRWLockExclusive(&drafts_lock);
    if (!hold) ReleaseSRWLockExclusive(&drafts_lock);
}

static BOOL WINAPI on_interrupt(DWORD event) {
    (void)event;
    hold_interrupts(1);
    platform_discard_drafts();
    return FALSE; /* the default handler now ends the program */
}

char **platform_start(int *argc, char **argv) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), argc);
    argv = wide ? calloc((size_t)*argc + 1, sizeof *argv) : NULL;
    for (int i = 0; argv && i < *argc; i++) {
        const int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        argv[i] = malloc((size_t)size);
        if (!argv[i]) return NULL;
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, argv[i], size, NULL, NULL);
    }
    LocalFree(wide);
    run_token = GetCurrentProcessId() << 16 ^ GetTickCount();
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    SetConsoleOutputCP(CP_UTF8);
    SetConsoleCtrlHandler(on_interrupt, TRUE);
    return argv;
}

double platform_seconds(void) {
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    return (double)now.QuadPart / (double)rate.QuadPart;
}

int platform_is_terminal(FILE *stream) { return _isatty(_fileno(stream)); }

FILE *platform_open(const char *path) {
    wide_path wide;
    return _wfopen(widen(path, &wide), L"rb");
}

uint64_t platform_file_size(FILE *file) {
    struct _stat64 status;
    const int regular = _fstat64(_fileno(file), &status) == 0 && status.st_mode & _S_IFREG;
    return regular ? (uint64_t)status.st_size : 0;
}

long platform_read_at(FILE *file, char *bytes, size_t size, uint64_t offset) {
    OVERLAPPED at = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
    DWORD got = 0;
    const BOOL done =
        ReadFile((HANDLE)_get_osfhandle(_fileno(file)), bytes, (DWORD)size, &got, &at);
    errno = EIO;
    return done || GetLastError() == ERROR_HANDLE_EOF ? (long)got : -1;
}

int platform_same_file(const char *a, const char *b) {
    wide_path wide, full_a, full_b;
    return _wfullpath(full_a.text, widen(a, &wide), MAX_PATH_BYTES) &&
           _wfullpath(full_b.text, widen(b, &wide), MAX_PATH_BYTES) &&
           _wcsicmp(full_a.text, full_b.text) == 0;
}

static int is_stream(const char *path) {
    return !_stricmp(path, "nul") || !_stricmp(path, "con") || !strncmp(path, "\\\\.\\", 4);
}

static FILE *open_stream(const char *path) {
    wide_path wide;
    return _wfopen(widen(path, &wide), L"wb");
}

static void follow_links(draft *d) { (void)d; }

/* Shared for deletion, so that the interrupt's thread can remove it while it is open. */
static FILE *create_draft(const draft *d) {
    wide_path wide;
    const DWORD kind = GetFileAttributesW(widen(d->target, &wide));
    errno = EACCES;
    if (kind != INVALID_FILE_ATTRIBUTES &&
        kind & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY))
        return NULL;
    HANDLE handle = CreateFileW(widen(d->path, &wide), GENERIC_WRITE, FILE_SHARE_DELETE, NULL,
                                CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
    if (handle != INVALID_HANDLE_VALUE) return _fdopen(_open_osfhandle((intptr_t)handle, 0), "wb");
    if (GetLastError() == ERROR_FILE_EXISTS) errno = EEXIST;
    if (GetLastError() == ERROR_PATH_NOT_FOUND) errno = ENOENT;
    return NULL;
}

static int replace_target(const draft *d) {
    wide_path from, to;
    errno = EACCES;
    return MoveFileExW(widen(d->path, &from), widen(d->target, &to), MOVEFILE_REPLACE_EXISTING);
}

static void remove_draft(const draft *d) {
    wide_path wide;
    DeleteFileW(widen(d->path, &wide));
}

#else /* POSIX */

#include <pthread.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#define SEPARATORS "/"

static void hold_interrupts(int hold) {
    static sigset_t before;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, hold ? &all : &before, hold ? &before : NULL);
}

/* Dies of the same signal, so that a calling shell knows to stop too. */
static void on_interrupt(int number) {
    platform_discard_drafts();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

char **platform_start(int *argc, char **argv) { /* NOLINT: Windows writes to argc */
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) || action.sa_handler == SIG_IGN) continue;
        action.sa_handler = on_interrupt;
        sigfillset(&action.sa_mask);
        sigaction(fatal[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN); /* a file size limit is then an error like a full disk */
    run_token = (unsigned long)getpid() << 16 ^ (unsigned long)time(NULL);
    (void)argc;
    return argv;
}

double platform_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int platform_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

FILE *platform_open(const char *path) { return fopen(path, "rb"); }

uint64_t platform_file_size(FILE *file) {
    struct stat status;
    const int regular = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
    return regular ? (uint64_t)status.st_size : 0;
}

long platform_read_at(FILE *file, char *bytes, size_t size, uint64_t offset) {
    size_t got = 0;
    for (ssize_t step = 1; got < size && step > 0; got += (size_t)step) {
        step = pread(fileno(file), bytes + got, size - got, (off_t)(offset + got));
        if (step < 0) return -1;
    }
    return (long)got;
}

int platform_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static int is_stream(const char *path) {
    struct stat status;
    return !strncmp(path, "/dev/std", 8) || !strncmp(path, "/dev/fd/", 8) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static FILE *open_stream(const char *path) { return fopen(path, "ab"); }

static void follow_links(draft *d) {
    char *real = realpath(d->target, NULL);
    if (real && strlen(real) < sizeof d->target) memcpy(d->target, real, strlen(real) + 1);
    free(real);
}

/* The draft inherits the target's permissions, since labels can be private. */
static FILE *create_draft(const draft *d) {
    struct stat status;
    const int exists = stat(d->target, &status) == 0;
    if (exists ? access(d->target, W_OK) != 0 : errno != ENOENT) return NULL;
    const int descriptor = open(d->path, O_WRONLY | O_CREAT | O_EXCL, exists ? 0600 : 0666);
    if (descriptor < 0) return NULL;
    if (exists) (void)fchmod(descriptor, status.st_mode & 0777);
    FILE *file = fdopen(descriptor, "wb");
    if (!file) unlink(d->path);
    return file;
}

static int replace_target(const draft *d) { return rename(d->path, d->target) == 0; }
static void remove_draft(const draft *d) { unlink(d->path); }

#endif

/* A name of fixed length in the target's folder, the same for each spelling of that folder. */
static void name_draft(draft *d) {
    size_t folder = strlen(d->target);
    uint32_t hash = 0;
    while (folder > 0 && !strchr(SEPARATORS, d->target[folder - 1]))
        hash = (hash ^ (unsigned char)d->target[--folder]) * 16777619U;
    memmove(d->path, d->target, folder);
    (void)snprintf(d->path + folder, sizeof d->path - folder, ".fairsmw-%lx-%lx.tmp", run_token,
                   (unsigned long)hash);
}

FILE *platform_draft(const char *target) {
    if (is_stream(target)) return open_stream(target);
    errno = ENAMETOOLONG;
    if (draft_count == MAX_DRAFTS || strlen(target) >= MAX_PATH_BYTES) return NULL;
    draft *d = &drafts[draft_count];
    memcpy(d->target, target, strlen(target) + 1);
    follow_links(d);
    name_draft(d);
    hold_interrupts(1);
    FILE *file = create_draft(d);
    if (file) draft_count++;
    hold_interrupts(0);
    return file;
}

const char *platform_publish_drafts(void) {
    hold_interrupts(1);
    while (draft_count > 0 && replace_target(&drafts[draft_count - 1])) draft_count--;
    hold_interrupts(0);
    return draft_count > 0 ? drafts[draft_count - 1].target : NULL;
}

void platform_discard_drafts(void) {
    for (long i = 0; i < draft_count; i++) remove_draft(&drafts[i]);
}

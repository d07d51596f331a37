#ifndef _WIN32
#define _GNU_SOURCE /* NOLINT: the C library's switch for POSIX */
#endif
#define _FILE_OFFSET_BITS 64 /* NOLINT: likewise, for files over 2 GiB */

#include "platform.h"

#include "drafts.h"
#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static unsigned long run_token;

unsigned long platform_run_token(void) { return run_token; }

static file_identity identity_of_name(const char *name, FILE *for_dash) {
    return strcmp(name, "-") == 0 ? identity_of_stream(for_dash) : identity_of_path(name);
}

int platform_same_file(const char *input, const char *other_input) {
    return is_same_file(identity_of_name(input, stdin), identity_of_name(other_input, stdin));
}

int platform_would_overwrite(const char *output, const char *input) {
    return is_same_file(identity_of_name(output, stdout), identity_of_name(input, stdin));
}

#ifdef _WIN32

#include "wide_path.h"

#include <shellapi.h>
#ifdef _MSC_VER
#pragma comment(lib, "shell32")
#endif

static SRWLOCK interrupt_lock = SRWLOCK_INIT;
static UINT code_page_found; /* 0 without a console */

void platform_hold_interrupts(int hold) {
    if (hold) AcquireSRWLockExclusive(&interrupt_lock);
    if (!hold) ReleaseSRWLockExclusive(&interrupt_lock);
}

/* The console outlives the program. One found on UTF-8 is left alone, since another run in the
   same pipeline may have set that, and put it back already. */
static void restore_console(void) {
    if (code_page_found != 0 && code_page_found != CP_UTF8) SetConsoleOutputCP(code_page_found);
}

static BOOL WINAPI on_interrupt(DWORD event) {
    (void)event;
    platform_hold_interrupts(1);
    discard_drafts();
    restore_console();
    return FALSE; /* the default handler now ends the program */
}

void platform_finish(void) {
    platform_hold_interrupts(1);
    discard_drafts();
    platform_hold_interrupts(0);
    (void)fflush(NULL);
    restore_console();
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
    code_page_found = GetConsoleOutputCP();
    SetConsoleCtrlHandler(on_interrupt, TRUE);
    SetConsoleOutputCP(CP_UTF8);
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
    const BOOL done = ReadFile(handle_of(file), bytes, (DWORD)size, &got, &at);
    errno = EIO;
    return done || GetLastError() == ERROR_HANDLE_EOF ? (long)got : -1;
}

#else /* POSIX */

#include <pthread.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

void platform_hold_interrupts(int hold) {
    static sigset_t before;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, hold ? &all : &before, hold ? &before : NULL);
}

/* Dies of the same signal, so that a calling shell knows to stop too. */
static void on_interrupt(int number) {
    discard_drafts();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* The first file opened would take a closed stream's number, and with it that stream's text. The
   stand-in is open the wrong way round, so that using the stream still fails. */
static void reserve_standard_streams(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) >= 0) continue;
        if (open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            (void)open("/", O_RDONLY);
    }
}

void platform_finish(void) { discard_drafts(); }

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
    reserve_standard_streams();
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

#endif

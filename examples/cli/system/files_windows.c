#include "files.h"

#ifdef _WIN32

#include "wide_path.h"

#include <errno.h>
#include <string.h>
#ifdef _MSC_VER
#pragma comment(lib, "advapi32")
#endif

/* Gives errno the meaning of the last call's failure, and returns 0. */
static int failed(void) {
    switch (GetLastError()) {
    case ERROR_FILE_EXISTS: errno = EEXIST; break;
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: errno = ENOENT; break;
    case ERROR_INVALID_NAME: errno = EINVAL; break;
    case ERROR_DISK_FULL: errno = ENOSPC; break;
    default: errno = EACCES;
    }
    return 0;
}

/* Judged by name, since merely to open a pipe is to use it up. In full, NUL is \\.\NUL and a pipe
   is \\HOST\pipe\NAME, while \\.\C:\NAME is a file. */
static int is_device(const char *path) {
    wide_path wide, full;
    const DWORD size = GetFullPathNameW(widen(path, &wide), MAX_PATH_BYTES, full.text, NULL);
    if (size == 0 || size >= MAX_PATH_BYTES || wcsncmp(full.text, L"\\\\", 2) != 0) return 0;
    const wchar_t *share = wcschr(full.text + 2, L'\\');
    if (!share) return 0;
    return !_wcsnicmp(share, L"\\pipe\\", 6) ||
           (!wcsncmp(full.text, L"\\\\.\\", 4) && !wcschr(share + 1, L'\\'));
}

/* Asks for no access, so that it works whoever else has the file open. */
static HANDLE open_to_inspect(const char *path) {
    wide_path wide;
    return CreateFileW(widen(path, &wide), 0,
                       FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL, OPEN_EXISTING,
                       0, NULL);
}

static file_identity identity_of(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION facts;
    if (GetFileType(handle) != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &facts))
        return (file_identity){0, 0, 0};
    const uint64_t number = (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow;
    /* Some network drives give every file the number 0. */
    const uint64_t stand_in =
        (uint64_t)facts.ftCreationTime.dwLowDateTime << 32 | facts.nFileSizeLow;
    return (file_identity){1, facts.dwVolumeSerialNumber, number ? number : stand_in};
}

file_identity identity_of_path(const char *path) {
    HANDLE handle = is_device(path) ? INVALID_HANDLE_VALUE : open_to_inspect(path);
    if (handle == INVALID_HANDLE_VALUE) return (file_identity){0, 0, 0};
    const file_identity identity = identity_of(handle);
    CloseHandle(handle);
    return identity;
}

file_identity identity_of_stream(FILE *stream) { return identity_of(handle_of(stream)); }

size_t folder_size(const char *path) {
    size_t size = strlen(path);
    while (size > 0 && !strchr("/\\:", path[size - 1])) size--;
    return size;
}

/* The name that is left once links and short names are resolved, if the drive can tell it. */
static int follow_links(char *path) {
    wide_path final;
    HANDLE handle = open_to_inspect(path);
    if (handle == INVALID_HANDLE_VALUE) return failed();
    const DWORD size = GetFinalPathNameByHandleW(handle, final.text, MAX_PATH_BYTES, 0);
    CloseHandle(handle);
    errno = ENAMETOOLONG;
    return size == 0 || size >= MAX_PATH_BYTES ||
           WideCharToMultiByte(CP_UTF8, 0, final.text, -1, path, MAX_PATH_BYTES, NULL, NULL);
}

int find_destination(const char *name, destination *found) {
    wide_path wide;
    if (is_device(name)) {
        found->stream = open_to_overwrite(name);
        return found->stream != NULL;
    }
    memcpy(found->path, name, strlen(name) + 1);
    const DWORD kind = GetFileAttributesW(widen(name, &wide));
    if (kind == INVALID_FILE_ATTRIBUTES) return 1;
    errno = EACCES;
    return !(kind & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)) &&
           follow_links(found->path);
}

/* Shared for deletion, so that the interrupt's thread can remove it while it is open. */
FILE *create_like(const char *path, const char *model, int *is_alike) {
    static uint64_t access_list[8192]; /* 64 KiB, the most that one can take */
    wide_path wide;
    DWORD size = 0;
    const BOOL has_list = GetFileSecurityW(widen(model, &wide), DACL_SECURITY_INFORMATION,
                                           access_list, sizeof access_list, &size);
    SECURITY_ATTRIBUTES security = {sizeof security, has_list ? access_list : NULL, FALSE};
    HANDLE handle = CreateFileW(widen(path, &wide), GENERIC_WRITE, FILE_SHARE_DELETE, &security,
                                CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
    *is_alike = 1;
    if (handle != INVALID_HANDLE_VALUE) return _fdopen(_open_osfhandle((intptr_t)handle, 0), "wb");
    (void)failed();
    return NULL;
}

FILE *open_to_overwrite(const char *path) {
    wide_path wide;
    return _wfopen(widen(path, &wide), L"wb");
}

int move_file(const char *from, const char *to) {
    wide_path old_name, new_name;
    return MoveFileExW(widen(from, &old_name), widen(to, &new_name), MOVEFILE_REPLACE_EXISTING) ||
           failed();
}

/* Never: a link to a file that another program holds open could not be removed again. */
int link_file(const char *from, const char *to) {
    (void)from;
    (void)to;
    errno = ENOSYS;
    return 0;
}

void remove_file(const char *path) {
    wide_path wide;
    DeleteFileW(widen(path, &wide));
}

#endif

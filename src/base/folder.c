#include "base/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/system.h"

void kith_folder_of(const char *path, char folder[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(folder, PATH_MAX, "%.*s", slash == path ? 1 : (int)(slash - path), path);
    else
        snprintf(folder, PATH_MAX, ".");
}

bool kith_is_writable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & 0222) && access(path, W_OK) == 0;
}

bool kith_folder_is_writable(const char *path_inside)
{
    char folder[PATH_MAX];
    kith_folder_of(path_inside, folder);
    return kith_is_writable(folder);
}

bool kith_make_folders(const char *path)
{
    char folder[PATH_MAX];
    kith_folder_of(path, folder);
    if (access(folder, F_OK) == 0)
        return true;
    if (errno != ENOENT || strcmp(folder, path) == 0 || !kith_make_folders(folder))
        return false;
    if (kith_folder_is_writable(folder))
        return mkdir(folder, 0777) == 0 || errno == EEXIST;
    errno = EROFS;
    return false;
}

bool kith_rename_unless_taken(const char *from, const char *to)
{
    if (!kith_rename_exclusive(from, to))
        return false;
    char folder[PATH_MAX];
    kith_folder_of(to, folder);
    const int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        kith_flush_to_disk(fd);
        close(fd);
    }
    return true;
}

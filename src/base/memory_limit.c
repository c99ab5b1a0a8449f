#include "base/memory_limit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_SIZE = 4096 };

/* A group is held to its own limit, and to those of all the groups above it. */
static double least_limit(const char *root, const char *mount, char *group, const char *name,
                          double least)
{
    for (char *slash = group + strlen(group); slash; slash = strrchr(group, '/')) {
        char path[2 * PATH_SIZE], text[32];
        *slash = '\0';
        snprintf(path, sizeof path, "%s/sys/fs/cgroup%s%s/%s", root, mount, group, name);
        FILE *file = fopen(path, "r");
        if (file && fgets(text, sizeof text, file) && is_digit(*text))
            least = smaller(strtod(text, NULL), least);
        if (file)
            fclose(file);
    }
    return least;
}

double memory_available(const char *root)
{
    double least = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    char line[PATH_SIZE];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "r");
    while (file && fgets(line, sizeof line, file)) { /* NUMBER:CONTROLLERS:GROUP */
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        group[strcspn(group, "\n")] = '\0';
        if (!*controllers)
            least = least_limit(root, "", group, "memory.max", least);
        else if (strstr(controllers, "memory"))
            least = least_limit(root, "/memory", group, "memory.limit_in_bytes", least);
    }
    if (file)
        fclose(file);
    return least;
}

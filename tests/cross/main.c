/* The kernel's tests, for a processor whose Check and zlib libraries are not installed. */
#include "kernel/agreement.h"

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

/* The model links against this for its state, which these tests do not save. */
uLong crc32_z(uLong crc, const Bytef *buf, z_size_t len)
{
    (void)crc;
    (void)buf;
    (void)len;
    abort();
}

int main(void)
{
    int passed = 0, failed = 0;
    for (size_t i = 0; kernel_at(i); i++) {
        for (size_t j = 0; j < AGREEMENTS; j++) {
            const double difference = agreements[j].difference(kernel_at(i));
            *(difference <= agreements[j].tolerance ? &passed : &failed) += 1;
            printf("%s: %s differs by %g (at most %g)\n", kernel_at(i)->name, agreements[j].name,
                   difference, agreements[j].tolerance);
        }
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}

/* Times one matrix product in M4RI (GF(2)) or FLINT (odd prime fields).
 *
 * Usage: products FIELD DIMENSION BATCHES BATCH_NS
 * Reads the entries of x and then of y, one byte each. Prints the least time per product, in
 * nanoseconds, on one line, and then the entries of xy as bytes. products.rs times groupsift by
 * the same method. */

#include <flint/nmod_mat.h>
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { X, Y, PRODUCT, MATRICES };

static int field;
static mzd_t *bits[MATRICES];
static nmod_mat_t words[MATRICES];

static double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e9 + now.tv_nsec;
}

static double batch_ns(long count) {
    double start = now_ns();
    for (long i = 0; i < count; i++) {
        if (field == 2)
            mzd_mul(bits[PRODUCT], bits[X], bits[Y], 0);
        else
            nmod_mat_mul(words[PRODUCT], words[X], words[Y]);
    }
    return now_ns() - start;
}

int main(int argc, char **argv) {
    if (argc != 5)
        return 2;
    field = atoi(argv[1]);
    int n = atoi(argv[2]), batches = atoi(argv[3]);

    for (int m = 0; m < MATRICES; m++) {
        bits[m] = mzd_init(n, n);
        nmod_mat_init(words[m], n, n, field);
        for (int i = 0; m != PRODUCT && i < n * n; i++) {
            int entry = getchar();
            if (entry == EOF)
                return 2;
            mzd_write_bit(bits[m], i / n, i % n, entry & 1);
            nmod_mat_entry(words[m], i / n, i % n) = entry;
        }
    }

    long count = 1;
    batch_ns(count);
    while (batch_ns(count) < atof(argv[4]))
        count *= 2;
    double best = batch_ns(count);
    for (int i = 1; i < batches; i++) {
        double time = batch_ns(count);
        best = time < best ? time : best;
    }

    printf("%f\n", best / count);
    for (int i = 0; i < n * n; i++)
        putchar(field == 2 ? mzd_read_bit(bits[PRODUCT], i / n, i % n)
                           : (int)nmod_mat_entry(words[PRODUCT], i / n, i % n));
    return 0;
}

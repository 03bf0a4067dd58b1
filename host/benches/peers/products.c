/* Times one matrix product in M4RI (GF(2)), M4RIE (its extensions) or FLINT (odd prime fields).
 *
 * Usage: products FIELD DIMENSION BATCHES BATCH_NS
 * Reads the entries of x and then of y, one byte each. Prints the least time per product, in
 * nanoseconds, on one line, and then the entries of xy as bytes. products.rs times groupsift by
 * the same method. */

#include <flint/nmod_mat.h>
#include <m4ri/m4ri.h>
#include <m4rie/m4rie.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { X, Y, PRODUCT, MATRICES };

static int field;
static mzd_t *bits[MATRICES];
static mzed_t *packed[MATRICES];
static nmod_mat_t words[MATRICES];

/* The Conway polynomials over GF(2), by their degree. */
static const word CONWAY[] = {0, 0, 0x7, 0xb, 0x13, 0x25, 0x5b, 0x83, 0x11d};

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
        else if (field % 2 == 0)
            mzed_mul(packed[PRODUCT], packed[X], packed[Y]);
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
    const gf2e *extension = field > 2 && field % 2 == 0 ? gf2e_init(CONWAY[__builtin_ctz(field)]) : NULL;

    for (int m = 0; m < MATRICES; m++) {
        bits[m] = mzd_init(n, n);
        if (extension)
            packed[m] = mzed_init(extension, n, n);
        nmod_mat_init(words[m], n, n, field);
        for (int i = 0; m != PRODUCT && i < n * n; i++) {
            int entry = getchar();
            if (entry == EOF)
                return 2;
            mzd_write_bit(bits[m], i / n, i % n, entry & 1);
            if (extension)
                mzed_write_elem(packed[m], i / n, i % n, entry);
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
                : extension ? (int)mzed_read_elem(packed[PRODUCT], i / n, i % n)
                            : (int)nmod_mat_entry(words[PRODUCT], i / n, i % n));
    return 0;
}

/* Times one matrix product in M4RI (GF(2)), M4RIE (its extensions up to GF(256)) or FLINT.
 *
 * Usage: products FIELD DIMENSION BATCHES BATCH_NS OVERFLOW
 * The field is GF(p^k), in which z^k has the number OVERFLOW. Reads the entries of x and then of y,
 * four bytes each. Prints the least time per product, in nanoseconds, on one line, and then the entries
 * of xy. products.rs times groupsift by the same method. */

#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mat.h>
#include <flint/fq_zech.h>
#include <flint/fq_zech_mat.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>
#include <m4ri/m4ri.h>
#include <m4rie/m4rie.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { X, Y, PRODUCT, MATRICES };

/* FLINT holds an extension as polynomials, and up to 2^16 elements also as logarithms. */
static enum { BITS, PACKED, RESIDUES, POLYNOMIALS, LOGARITHMS } kind;

static ulong p;
static mzd_t *bits[MATRICES];
static mzed_t *packed[MATRICES];
static nmod_mat_t residues[MATRICES];
static fq_nmod_ctx_t by_polynomials;
static fq_nmod_mat_t polynomials[MATRICES];
static fq_zech_ctx_t by_logarithms;
static fq_zech_mat_t logarithms[MATRICES];

static double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e9 + now.tv_nsec;
}

static double batch_ns(long count) {
    double start = now_ns();
    for (long i = 0; i < count; i++) {
        if (kind == BITS)
            mzd_mul(bits[PRODUCT], bits[X], bits[Y], 0);
        else if (kind == PACKED)
            mzed_mul(packed[PRODUCT], packed[X], packed[Y]);
        else if (kind == RESIDUES)
            nmod_mat_mul(residues[PRODUCT], residues[X], residues[Y]);
        else if (kind == POLYNOMIALS)
            fq_nmod_mat_mul(polynomials[PRODUCT], polynomials[X], polynomials[Y], by_polynomials);
        else
            fq_zech_mat_mul(logarithms[PRODUCT], logarithms[X], logarithms[Y], by_logarithms);
    }
    return now_ns() - start;
}

static double least_ns(int batches, double least_batch) {
    long count = 1;
    batch_ns(count);
    while (batch_ns(count) < least_batch)
        count *= 2;
    double best = batch_ns(count);
    for (int i = 1; i < batches; i++) {
        double time = batch_ns(count);
        best = time < best ? time : best;
    }
    return best / count;
}

static void set_digits(nmod_poly_t f, ulong number) {
    for (int i = 0; number > 0; i++, number /= p)
        nmod_poly_set_coeff_ui(f, i, number % p);
}

static uint32_t product_entry(int i, int j) {
    if (kind == BITS)
        return mzd_read_bit(bits[PRODUCT], i, j);
    if (kind == PACKED)
        return mzed_read_elem(packed[PRODUCT], i, j);
    if (kind == RESIDUES)
        return nmod_mat_entry(residues[PRODUCT], i, j);
    const nmod_poly_struct *f = fq_nmod_mat_entry(polynomials[PRODUCT], i, j);
    ulong number = 0;
    for (slong place = nmod_poly_degree(f); place >= 0; place--)
        number = number * p + nmod_poly_get_coeff_ui(f, place);
    return number;
}

int main(int argc, char **argv) {
    if (argc != 6)
        return 2;
    ulong field = atol(argv[1]), overflow = atol(argv[5]);
    int n = atoi(argv[2]), batches = atoi(argv[3]);
    n_factor_t primes;
    n_factor_init(&primes);
    n_factor(&primes, field, 1);
    p = primes.p[0];
    kind = field == 2 ? BITS : p == 2 && field <= 256 ? PACKED : p == field ? RESIDUES : POLYNOMIALS;
    int has_logarithms = kind == POLYNOMIALS && field <= 65536;
    const gf2e *extension = kind == PACKED ? gf2e_init(field + overflow) : NULL;
    if (kind == POLYNOMIALS) {
        nmod_poly_t modulus;
        nmod_poly_init(modulus, p);
        set_digits(modulus, overflow);
        nmod_poly_neg(modulus, modulus);
        nmod_poly_set_coeff_ui(modulus, primes.exp[0], 1);
        fq_nmod_ctx_init_modulus(by_polynomials, modulus, "z");
    }
    if (has_logarithms)
        fq_zech_ctx_init_fq_nmod_ctx(by_logarithms, by_polynomials);

    for (int m = 0; m < MATRICES; m++) {
        bits[m] = mzd_init(n, n);
        nmod_mat_init(residues[m], kind == RESIDUES ? n : 0, n, p);
        if (kind == PACKED)
            packed[m] = mzed_init(extension, n, n);
        if (kind == POLYNOMIALS)
            fq_nmod_mat_init(polynomials[m], n, n, by_polynomials);
        if (has_logarithms)
            fq_zech_mat_init(logarithms[m], n, n, by_logarithms);
        for (int place = 0; m != PRODUCT && place < n * n; place++) {
            int i = place / n, j = place % n;
            uint32_t entry;
            if (fread(&entry, sizeof entry, 1, stdin) != 1)
                return 2;
            if (kind == BITS)
                mzd_write_bit(bits[m], i, j, entry);
            else if (kind == PACKED)
                mzed_write_elem(packed[m], i, j, entry);
            else if (kind == RESIDUES)
                nmod_mat_entry(residues[m], i, j) = entry;
            else
                set_digits(fq_nmod_mat_entry(polynomials[m], i, j), entry);
            if (has_logarithms)
                fq_zech_set_fq_nmod(fq_zech_mat_entry(logarithms[m], i, j), fq_nmod_mat_entry(polynomials[m], i, j),
                                    by_logarithms);
        }
    }

    double best = least_ns(batches, atof(argv[4]));
    if (has_logarithms) {
        kind = LOGARITHMS;
        double time = least_ns(batches, atof(argv[4]));
        best = time < best ? time : best;
    }
    printf("%f\n", best);
    for (int place = 0; place < n * n; place++) {
        uint32_t entry = product_entry(place / n, place % n);
        fwrite(&entry, sizeof entry, 1, stdout);
    }
    return 0;
}

/* Search for a ternary triad: three complementary sequences of cube roots of unity.
 *
 *     cc -O3 -march=native -o triads triads.c -lm
 *     ./triads 17 >> triads.txt
 *
 * Each sequence may start with the exponent 0. The largest shift then cancels only if the three
 * end in 0, 1 and 2. The search lists the sequences of each ending that pass the spectral filter.
 * For each pair from the first two lists that passes too, it looks up the third sequence by its
 * autocorrelation. It tries them all, so the exit status 1 means that no triad exists.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spectra.h"

enum { MAX_LENGTH = 22, BLOCK = 512 };

typedef struct { uint64_t key; char exponent[MAX_LENGTH]; } Row;
typedef struct { Row *rows; Power *powers; size_t count; } List;

static int length;
static List lists[3];
static Spectrum entry_spectrum[MAX_LENGTH][3];
/* A hash that is linear in the autocorrelations: the three factors of a shift add up to 0. */
static uint64_t key_factor[MAX_LENGTH][3];

static uint64_t key_of(const char *exponent)
{
    uint64_t key = 0;
    for (int shift = 1; shift < length; shift++)
        for (int i = 0; i + shift < length; i++)
            key += key_factor[shift][(3 + exponent[i + shift] - exponent[i]) % 3];
    return key;
}

/* The reversed conjugate has the same autocorrelation, so only one of the two is listed. */
static int is_forward(const char *exponent)
{
    for (int i = 1; i < length; i++) {
        int other = (3 + exponent[length - 1] - exponent[length - 1 - i]) % 3;
        if (other != exponent[i]) return exponent[i] < other;
    }
    return 1;
}

static void append(List *list, Row row, const Power *power)
{
    if (!(list->count & (list->count - 1))) { /* The room doubles at each power of 2. */
        size_t room = list->count ? 2 * list->count : 1;
        Power *powers = aligned_alloc(sizeof(Power), room * sizeof(Power));
        list->rows = realloc(list->rows, room * sizeof(Row));
        if (!powers || !list->rows) perror("triads"), exit(2);
        if (list->count) memcpy(powers, list->powers, list->count * sizeof(Power));
        free(list->powers);
        list->powers = powers;
    }
    row.key = key_of(row.exponent);
    list->rows[list->count] = row;
    list->powers[list->count++] = *power;
}

static void list_rows(Row *row, int known, const Spectrum *spectrum)
{
    Power power;
    if (known == length) {
        if (is_forward(row->exponent) && round_power(spectrum, 255.5f / (3 * length), &power))
            append(&lists[(int)row->exponent[length - 1]], *row, &power);
        return;
    }
    for (int exponent = 0; exponent < (known ? 3 : 1); exponent++) {
        Spectrum next = entry_spectrum[known][exponent];
        for (int f = 0; f < FREQUENCIES; f++)
            next.real[f] += spectrum->real[f], next.imaginary[f] += spectrum->imaginary[f];
        row->exponent[known] = exponent;
        list_rows(row, known + 1, &next);
    }
}

static int by_key(const void *first, const void *second)
{
    uint64_t a = ((const Row *)first)->key, b = ((const Row *)second)->key;
    return (a > b) - (a < b);
}

/* Print the triad and stop, if a third sequence completes these two. */
static void try_pair(const Row *a, const Row *b)
{
    Row wanted = {.key = -(a->key + b->key)};
    const Row *rows[] = {a, b, bsearch(&wanted, lists[2].rows, lists[2].count, sizeof(Row), by_key)};
    if (!rows[2]) return;
    printf("%d", length);
    for (int r = 0; r < 3; r++) {
        putchar(' ');
        for (int i = 0; i < length; i++) putchar('0' + rows[r]->exponent[i]);
    }
    putchar('\n');
    exit(0);
}

int main(int argc, char **argv)
{
    length = argc == 2 ? atoi(argv[1]) : 0;
    if (length < 2 || length > MAX_LENGTH) {
        fprintf(stderr, "usage: triads LENGTH (2 to %d)\n", MAX_LENGTH);
        return 2;
    }
    for (int i = 0; i < length; i++) {
        key_factor[i][0] = random_word(), key_factor[i][1] = random_word();
        key_factor[i][2] = -(key_factor[i][0] + key_factor[i][1]);
        for (int exponent = 0; exponent < 3; exponent++)
            for (int f = 0; f < FREQUENCIES; f++) {
                double angle = 2 * M_PI * (exponent / 3.0 + (double)i * f / FREQUENCIES);
                entry_spectrum[i][exponent].real[f] = cos(angle);
                entry_spectrum[i][exponent].imaginary[f] = sin(angle);
            }
    }
    list_rows(&(Row){0}, 0, &(Spectrum){0});
    qsort(lists[2].rows, lists[2].count, sizeof(Row), by_key);

    /* A block of the second list stays in the cache while the first list goes by. Sequences with
     * long runs come first in a list and are rarely in a triad, so start in the middle. */
    size_t blocks = (lists[1].count + BLOCK - 1) / BLOCK;
    for (size_t block = 0; block < blocks; block++) {
        size_t start = (block + blocks / 2) % blocks * BLOCK;
        size_t stop = start + BLOCK < lists[1].count ? start + BLOCK : lists[1].count;
        const Power *second = lists[1].powers;
        for (size_t a = 0; a < lists[0].count; a++) {
            Power first = lists[0].powers[a];
            for (size_t b = start; b < stop; b++)
                if (__builtin_expect(fit_together(&first, &second[b]), 0))
                    try_pair(&lists[0].rows[a], &lists[1].rows[b]);
        }
    }
    return 1;
}

/* Search for base sequences BS(n+1, n) and Turyn-type sequences TT(n).
 *
 *     cc -O3 -march=native -o quads quads.c -lm
 *     ./quads base 14 >> base_sequences.txt
 *     ./quads turyn 20 >> turyn_type.txt
 *
 * The four sequences form two sides, (A, B) and (C, D), whose autocorrelations must cancel.
 * The search meets in the middle, one class at a time. A class fixes the autocorrelations of a
 * side at the largest shifts, which depend only on the ends of its sequences. All pairs of one
 * side that are in the class and pass the spectral filter go into a hash table, and those of the
 * other side are looked up in it. The table takes up to 2 GB.
 *
 * A sequence is a word whose bit i is set where entry i is -1.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spectra.h"

enum { MAX_LENGTH = 48, MAX_ENDS = 1 << 18, MAX_LIST = 1 << 17, MAX_CLASSES = 1 << 16 };
enum { MAX_TABLE_BITS = 28, BATCH = 256, DRAWS = 6 };

typedef uint64_t Word;
typedef struct { Word row[2]; } Pair;

typedef struct {
    int length[2];
    int weight; /* The factor of its autocorrelations in the sum. */
    /* With the sum taken mod 4, the product a[i] a[last - i] b[i] b[last - i] is known for a
     * mirrored side. These are its sign bits at i = 0 and at every other i. */
    int mirrored, outer_sign, inner_sign;
    Pair ends[MAX_ENDS]; /* The ends that the current class allows. */
    int end_count;
} Side;

typedef struct { Power power[MAX_LIST]; Word row[MAX_LIST], key[MAX_LIST]; int count; } List;
typedef enum { STORE, LOOK_UP, RECOVER } Pass;

static Side sides[2];
static List lists[2];
static int longest, depth;      /* A class fixes the `depth` largest shifts. */
static int target[MAX_LENGTH];  /* The first side's weighted autocorrelation, largest shift first. */
static float max_power;
static Spectrum entry_spectrum[MAX_LENGTH];
static Word key_factor[MAX_LENGTH];

static Word *table, stored, wanted_key;
static int table_bits, batch_count;
static struct { Word key; Pair pair; } batch[BATCH];
static Pair found[2];

static Word low_bits(int count) { return ((Word)1 << count) - 1; }

static int autocorrelation(Word row, int length, int shift)
{
    if (shift >= length) return 0;
    return length - shift - 2 * __builtin_popcountll((row ^ row >> shift) & low_bits(length - shift));
}

static int side_autocorrelation(const Side *side, Pair pair, int shift)
{
    return side->weight * (autocorrelation(pair.row[0], side->length[0], shift) +
                           autocorrelation(pair.row[1], side->length[1], shift));
}

/* A hash that is linear in the autocorrelations, so the key of a pair is the sum of two keys. */
static Word key_of(Word row, int length)
{
    Word key = 0;
    for (int shift = 1; shift < length; shift++)
        key += key_factor[shift] * autocorrelation(row, length, shift);
    return key;
}

/* How many entries at each end of a sequence the class depends on. */
static int end_width(int length) { return depth - (longest - length); }

/* Reversing a sequence keeps its autocorrelation, so only one direction is searched. */
static int is_forward(Word ends, int length)
{
    int width = end_width(length);
    Word reversed = 0, all = low_bits(width) | low_bits(width) << (length - width);
    for (int i = 0; i < length; i++) reversed |= (ends >> i & 1) << (length - 1 - i);
    return ends <= (reversed & 1 ? reversed ^ all : reversed);
}

/* List the ends that are in the class, from the outside inwards. Every sequence starts with +1. */
static void list_ends(Side *side, int sign, Pair pair, int level)
{
    if (level == depth) {
        int can_swap = side->length[0] == side->length[1];
        if (can_swap && pair.row[0] > pair.row[1]) return;
        if (is_forward(pair.row[0], side->length[0]) && is_forward(pair.row[1], side->length[1]))
            if (side->end_count < MAX_ENDS) side->ends[side->end_count++] = pair;
        return;
    }
    for (Word choice = 0; choice < 16; choice++) {
        Pair next = pair;
        int allowed = 1;
        for (int r = 0; r < 2; r++) {
            int i = level - (longest - side->length[r]);
            Word front = choice >> 2 * r & 1, back = choice >> (2 * r + 1) & 1;
            if ((i <= 0 && front) || (i < 0 && back)) allowed = 0;
            if (i >= 0) next.row[r] |= front << i | back << (side->length[r] - 1 - i);
            if (i >= 0 && side->mirrored)
                allowed &= __builtin_parityll(choice) == (i ? side->inner_sign : side->outer_sign);
        }
        if (allowed && side_autocorrelation(side, next, longest - 1 - level) == sign * target[level])
            list_ends(side, sign, next, level + 1);
    }
}

static inline void add_entry(Spectrum *restrict spectrum, int i, float value)
{
    for (int f = 0; f < FREQUENCIES; f++) {
        spectrum->real[f] += value * entry_spectrum[i].real[f];
        spectrum->imaginary[f] += value * entry_spectrum[i].imaginary[f];
    }
}

/* List the sequences that differ from `row` between its ends and pass the filter alone.
 * On a mirrored side an entry changes together with its mirror image. */
static void list_rows(const Side *side, int r, Word row)
{
    int length = side->length[r], width = end_width(length), inner = length - 2 * width;
    int free_bits = side->mirrored ? (inner + 1) / 2 : inner;
    float scale = 255.5f * side->weight / max_power;
    List *list = &lists[r];
    Spectrum spectrum = {0};
    for (int i = 0; i < length; i++) add_entry(&spectrum, i, row >> i & 1 ? -1 : 1);
    list->count = 0;
    for (Word step = 1;; step++) { /* A Gray code. */
        if (list->count < MAX_LIST && round_power(&spectrum, scale, &list->power[list->count])) {
            list->row[list->count] = row;
            list->key[list->count++] = 0;
        }
        if (step >> free_bits) return;
        int i = width + __builtin_ctzll(step), mirror = length - 1 - i;
        row ^= (Word)1 << i;
        add_entry(&spectrum, i, row >> i & 1 ? -2 : 2);
        if (side->mirrored && mirror != i) {
            row ^= (Word)1 << mirror;
            add_entry(&spectrum, mirror, row >> mirror & 1 ? -2 : 2);
        }
    }
}

static Word slot_of(Word key) { return key >> (64 - table_bits); }

/* Handle the pairs whose slots have been prefetched. Returns 1 when the pass is over. */
static int flush(Pass pass)
{
    int count = batch_count;
    batch_count = 0;
    for (int b = 0; b < count; b++) {
        Word key = batch[b].key, slot = slot_of(key);
        while (table[slot] && table[slot] != key) slot = (slot + 1) & low_bits(table_bits);
        if (pass == STORE) {
            stored += !table[slot];
            table[slot] = key;
        } else if (pass == LOOK_UP ? table[slot] == key : key == wanted_key) {
            wanted_key = key;
            found[pass == LOOK_UP] = batch[b].pair;
            return 1;
        }
    }
    return pass == STORE && stored > low_bits(table_bits) / 4 * 3;
}

static inline Word listed_key(const Side *side, int r, int index)
{
    Word *key = &lists[r].key[index];
    return *key ? *key : (*key = key_of(lists[r].row[index], side->length[r]));
}

static int visit_pairs(const Side *side, Pass pass)
{
    Word factor = pass == LOOK_UP ? -side->weight : side->weight;
    for (int a = 0; a < lists[0].count; a++) {
        Power first = lists[0].power[a];
        for (int b = 0, count = lists[1].count; b < count; b++) {
            if (__builtin_expect(!fit_together(&first, &lists[1].power[b]), 1)) continue;
            Word key = factor * (listed_key(side, 0, a) + listed_key(side, 1, b)) | 1;
            __builtin_prefetch(&table[slot_of(key)]);
            batch[batch_count].key = key;
            batch[batch_count].pair = (Pair){{lists[0].row[a], lists[1].row[b]}};
            if (++batch_count == BATCH && flush(pass)) return 1;
        }
    }
    return 0;
}

/* Go through the pairs of a side that are in the class. Returns 1 if the pass ended early. */
static int visit_side(const Side *side, Pass pass)
{
    int width = end_width(side->length[0]), inner = side->length[0] - 2 * width;
    int pattern_bits = side->mirrored ? inner / 2 : 0;
    for (int e = 0; e < side->end_count; e++)
        for (Word pattern = 0; pattern <= low_bits(pattern_bits); pattern++) {
            Word partner = side->inner_sign ? pattern ^ low_bits(pattern_bits) : pattern;
            list_rows(side, 0, side->ends[e].row[0] | pattern << width);
            list_rows(side, 1, side->ends[e].row[1] | partner << width);
            if (visit_pairs(side, pass)) return 1;
        }
    return flush(pass);
}

/* List the ends of both sides. Returns a measure of the solutions to expect for the work. */
static double enter_class(Pair sample)
{
    for (int level = 0; level < depth; level++)
        target[level] = -side_autocorrelation(&sides[1], sample, longest - 1 - level);
    for (int s = 0; s < 2; s++) {
        sides[s].end_count = 0;
        list_ends(&sides[s], s ? -1 : 1, (Pair){{0, 0}}, 0);
    }
    return (double)sides[0].end_count * sides[1].end_count;
}

/* Enter the best of a few random classes. Returns 0 if it has been searched before. */
static int enter_new_class(void)
{
    static Word searched[MAX_CLASSES];
    static int searched_count;
    Pair best = {{0, 0}};
    double best_promise = 0;
    for (int draws = 0; draws < DRAWS;) {
        Pair sample = {{random_word(), random_word()}};
        if (sides[1].mirrored)
            for (int i = 0, last = sides[1].length[0] - 1; i < last - i; i++) {
                Word both = sample.row[0] ^ sample.row[1];
                sample.row[1] ^= ((both >> i ^ both >> (last - i)) & 1) << i;
            }
        double promise = enter_class(sample);
        draws += promise > 0;
        if (promise > best_promise) best_promise = promise, best = sample;
        if (promise > 0 && longest < 20) break; /* Short sequences have few classes: try all. */
    }
    enter_class(best);
    Word key = 0;
    for (int level = 0; level < depth; level++) key += key_factor[level] * target[level];
    for (int i = 0; i < searched_count; i++)
        if (searched[i] == key) return 0;
    if (searched_count < MAX_CLASSES) searched[searched_count++] = key;
    return 1;
}

static int is_solution(void)
{
    for (int shift = 1; shift < longest; shift++)
        if (side_autocorrelation(&sides[0], found[0], shift) +
            side_autocorrelation(&sides[1], found[1], shift))
            return 0;
    return 1;
}

static int search_class(void)
{
    /* The table grows until the first side fits. At the largest size, a part must do. */
    for (;; table_bits = table_bits + 2 > MAX_TABLE_BITS ? MAX_TABLE_BITS : table_bits + 2) {
        memset(table, 0, sizeof(Word) << table_bits);
        stored = 0;
        if (!visit_side(&sides[0], STORE) || table_bits == MAX_TABLE_BITS) break;
    }
    return visit_side(&sides[1], LOOK_UP) && visit_side(&sides[0], RECOVER) && is_solution();
}

static void set_side(int s, int first, int second, int weight, int outer_sign, int inner_sign)
{
    Side *side = &sides[s];
    side->length[0] = first, side->length[1] = second, side->weight = weight;
    side->mirrored = first == second, side->outer_sign = outer_sign, side->inner_sign = inner_sign;
    max_power += weight * (first + second);
}

int main(int argc, char **argv)
{
    int n = argc > 2 ? atoi(argv[2]) : 0;
    int base = n >= 3 && !strcmp(argv[1], "base");
    int turyn = n >= 4 && n % 2 == 0 && !strcmp(argv[1], "turyn");
    if (!(base || turyn) || n >= MAX_LENGTH) {
        fprintf(stderr, "usage: quads base N (3 to 47), or quads turyn N (even, 4 to 46)\n");
        return 2;
    }
    if (base) set_side(0, n + 1, n + 1, 1, 1, 0), set_side(1, n, n, 1, 0, 0);
    else set_side(0, n, n, 1, 0, 1), set_side(1, n, n - 1, 2, 0, 0);
    longest = sides[0].length[0];
    depth = longest / 2 - 7 < 2 ? 2 : longest / 2 - 7;
    /* Few solutions come this close to the constant, but many other pairs do. */
    if (n >= 20) max_power *= 0.96f;

    for (int i = 0; i < longest; i++) {
        key_factor[i] = random_word();
        for (int f = 0; f < FREQUENCIES; f++) {
            entry_spectrum[i].real[f] = cos(M_PI * i * f / (FREQUENCIES - 1));
            entry_spectrum[i].imaginary[f] = sin(M_PI * i * f / (FREQUENCIES - 1));
        }
    }
    table_bits = 12;
    if (!(table = malloc(sizeof(Word) << MAX_TABLE_BITS))) return perror("quads"), 1;

    for (int classes = 1;; classes++) {
        while (!enter_new_class()) continue;
        int solved = search_class();
        fprintf(stderr, "class %d: %d and %d ends, %llu pairs stored\n", classes,
                sides[0].end_count, sides[1].end_count, (unsigned long long)stored);
        if (solved) break;
    }
    printf("%d", n);
    for (int r = 0; r < 4; r++) {
        putchar(' ');
        for (int i = 0; i < sides[r / 2].length[r % 2]; i++)
            putchar(found[r / 2].row[r % 2] >> i & 1 ? '-' : '+');
    }
    putchar('\n');
    return 0;
}

/* Finds four rows of signs of odd length n whose periodic autocorrelations cancel.
 *
 *     cc -O3 -march=native -o periodic_rows periodic_rows.c
 *     ./periodic_rows N MULTIPLIER STEPS
 *
 * It prints a line of plugins/golaykit_plugins/seeds/periodic_rows.txt. The result depends
 * only on the arguments. The longest rows need 1 GiB of memory.
 *
 * Each row is constant on the orbits of x -> MULTIPLIER x modulo n, so its autocorrelation has
 * one value for each orbit of shifts. The energy of a row is the sum of their squares.
 *
 * 1. A tabu walk of STEPS steps collects the rows of least energy.
 * 2. Every unit modulo n turns each of them into another row of the same energy.
 * 3. Pairs of rows are matched, as in Wagner's generalized birthday algorithm. A round lists only
 *    the pairs whose sums start with one chosen pattern, and looks them up among the pairs whose
 *    sums start with its negative. Pairs of high energy seldom have a match, and are dropped.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LENGTH = 512, MAX_ORBITS = 64, SHIFTS = 32, MAX_PREFIX = 7, ROUNDS = 64 };
enum { MAX_ROWS = 1 << 23, SLOTS = 1 << 24, MAX_PAIRS = 1 << 30, ENERGIES = 1 << 16 };

typedef struct {
    int8_t sums[SHIFTS]; /* the autocorrelation at one shift of each orbit */
    uint64_t minus;      /* bit i is set if the row is -1 on orbit i */
    uint64_t key;        /* what the rows are sorted by */
} Row;

typedef struct {
    uint64_t hash;
    uint32_t first, second;
} Pair;

static int n, orbits, shifts, units;
static int orbit_of[MAX_LENGTH], leader[MAX_ORBITS];
static int shift_orbit_of[MAX_LENGTH], shift_leader[MAX_LENGTH], unit[SHIFTS];
static uint64_t weight[SHIFTS];
static Row *rows;
static size_t count;
static Pair *table;

static uint64_t draw(void) { /* SplitMix64 */
    static uint64_t state;
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

static int gcd(int a, int b) { return b ? gcd(b, a % b) : a; }

static int find_orbits(int multiplier) {
    memset(orbit_of, -1, sizeof orbit_of);
    memset(shift_orbit_of, -1, sizeof shift_orbit_of);
    for (int x = 0; x < n; x++) {
        if (orbit_of[x] < 0) {
            if (orbits == MAX_ORBITS) return 0;
            for (int y = x; orbit_of[y] < 0; y = y * multiplier % n) orbit_of[y] = orbits;
            leader[orbits++] = x;
        }
        if (x > 0 && shift_orbit_of[x] < 0) {
            if (shifts == SHIFTS) return 0;
            for (int y = x; shift_orbit_of[y] < 0; y = y * multiplier % n)
                shift_orbit_of[y] = shift_orbit_of[n - y] = shifts;
            shift_leader[shifts++] = x;
            if (gcd(x, n) == 1) unit[units++] = x;
        }
    }
    return 1;
}

/* Linear, so that the hashes of four rows that cancel sum to 0. */
static uint64_t hash_of(const Row *row) {
    uint64_t hash = 0;
    for (int s = 0; s < SHIFTS; s++) hash += weight[s] * (uint64_t)row->sums[s];
    return hash;
}

static Row decimated(const Row *row, int factor) {
    Row other = {0};
    for (int s = 0; s < shifts; s++)
        other.sums[s] = row->sums[shift_orbit_of[shift_leader[s] * factor % n]];
    for (int i = 0; i < orbits; i++)
        other.minus |= (row->minus >> orbit_of[leader[i] * factor % n] & 1) << i;
    return other;
}

static int by_key(const void *left, const void *right) {
    const Row *a = left, *b = right;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return (a->minus > b->minus) - (a->minus < b->minus);
}

/* The energy above a hash that all decimations of the row share. */
static uint64_t class_key(const Row *row, int energy) {
    uint64_t least = UINT64_MAX;
    for (int u = 0; u < units; u++) {
        Row other = decimated(row, unit[u]);
        uint64_t hash = hash_of(&other) >> 16;
        if (hash < least) least = hash;
    }
    return (uint64_t)energy << 48 | least;
}

static void keep_best(size_t wanted) {
    qsort(rows, count, sizeof(Row), by_key);
    size_t kept = 0;
    for (size_t i = 0; i < count && kept < wanted; i++)
        if (!kept || rows[i].key != rows[kept - 1].key) rows[kept++] = rows[i];
    count = kept;
}

static void collect_rows(long steps) {
    /* The autocorrelation is a quadratic form in the signs of the orbits. */
    static int16_t form[MAX_ORBITS][MAX_ORBITS][SHIFTS], slope[MAX_ORBITS][SHIFTS], sums[SHIFTS];
    for (int s = 0; s < shifts; s++) {
        sums[s] = n;
        for (int x = 0; x < n; x++) {
            int i = orbit_of[x], j = orbit_of[(x + shift_leader[s]) % n];
            if (i != j) form[i][j][s]++, form[j][i][s]++, slope[i][s]++, slope[j][s]++;
        }
    }
    size_t wanted = MAX_ROWS / units / 2;
    int bound = 127 * 127; /* below it, every sum fits its byte */
    long free_at[MAX_ORBITS] = {0};
    uint64_t minus = 0;
    for (long step = 1; step <= steps; step++) {
        int best = 0, least = INT32_MAX;
        for (int i = 0; i < orbits; i++) {
            int16_t next[SHIFTS], change = minus >> i & 1 ? 2 : -2;
            int energy = 0;
            for (int s = 0; s < SHIFTS; s++) {
                next[s] = sums[s] + change * slope[i][s];
                energy += next[s] * next[s];
            }
            if (free_at[i] > step) continue;
            if (energy < least) least = energy, best = i;
            if (energy >= bound) continue;
            Row *row = &rows[count++];
            for (int s = 0; s < SHIFTS; s++) row->sums[s] = next[s];
            row->minus = minus ^ 1ull << i;
            row->key = class_key(row, energy);
            if (count == 2 * wanted) {
                keep_best(wanted);
                if (count == wanted) bound = rows[count - 1].key >> 48;
            }
        }
        if (draw() % 256 == 0) best = draw() % orbits; /* breaks cycles */
        int16_t change = minus >> best & 1 ? 2 : -2;
        for (int s = 0; s < SHIFTS; s++) sums[s] += change * slope[best][s];
        for (int i = 0; i < orbits; i++)
            for (int s = 0; s < SHIFTS; s++) slope[i][s] += change * form[best][i][s];
        minus ^= 1ull << best;
        free_at[best] = step + 2 + draw() % (1 + orbits / 6);
    }
    keep_best(wanted);
    for (size_t i = 0, classes = count; i < classes; i++)
        for (int u = 1; u < units; u++) rows[count++] = decimated(&rows[i], unit[u]);
}

/* Sorts the rows by their first sums, read as the digits of one number. */
static void sort_by_prefix(int digits) {
    for (size_t i = 0; i < count; i++) {
        rows[i].key = 0;
        for (int s = 0; s < digits; s++) rows[i].key = rows[i].key << 9 | (rows[i].sums[s] + 128);
    }
    qsort(rows, count, sizeof(Row), by_key);
}

/* The sum of the keys of two rows whose first sums add up to +2 or -2, as the bits say. */
static uint64_t pattern(uint64_t bits, int digits) {
    uint64_t key = 0;
    for (int s = 0; s < digits; s++) key = key << 9 | (bits >> s & 1 ? 258 : 254);
    return key;
}

static void print_and_exit(const size_t chosen[4]) {
    for (int s = 0; s < shifts; s++) {
        int total = 0;
        for (int k = 0; k < 4; k++) total += rows[chosen[k]].sums[s];
        if (total) return; /* only the hashes agreed */
    }
    printf("%d", n);
    for (int k = 0; k < 4; k++) {
        putchar(' ');
        for (int x = 0; x < n; x++) putchar(rows[chosen[k]].minus >> orbit_of[x] & 1 ? '-' : '+');
    }
    putchar('\n');
    exit(0);
}

typedef enum { COUNT, TALLY, STORE, LOOK_UP } Task;
static size_t tally[ENERGIES], stored;

static void use_pair(Task task, size_t a, size_t b) {
    uint64_t hash = hash_of(&rows[a]) + hash_of(&rows[b]);
    if (task == LOOK_UP) hash = -hash;
    size_t slot = (hash >> 32) % SLOTS;
    while (table[slot].hash && table[slot].hash != hash) slot = (slot + 1) % SLOTS;
    if (task == STORE && stored++ < SLOTS / 4 * 3) table[slot] = (Pair){hash, a, b};
    if (task == LOOK_UP && table[slot].hash)
        print_and_exit((size_t[]){a, b, table[slot].first, table[slot].second});
}

/* Goes through the pairs whose keys sum to `target`, and returns their number. */
static size_t visit_pairs(Task task, uint64_t target, int bound) {
    size_t pairs = 0, low = count, high = count;
    for (size_t a = 0; a < count && 2 * rows[a].key <= target; a++) {
        while (high > 0 && rows[a].key + rows[high - 1].key > target) high--;
        while (low > 0 && rows[a].key + rows[low - 1].key >= target) low--;
        pairs += high - low;
        for (size_t b = low; task != COUNT && b < high; b++) {
            int energy = 0;
            for (int s = 0; s < SHIFTS; s++) {
                int16_t sum = rows[a].sums[s] + rows[b].sums[s];
                energy += sum * sum;
            }
            if (task == TALLY) tally[energy]++;
            else if (energy < bound) use_pair(task, a, b);
        }
    }
    return pairs;
}

static void match_pairs(void) {
    int digits = shifts < MAX_PREFIX ? shifts : MAX_PREFIX, bound = 0;
    /* One digit fewer gives about eight times as many pairs. */
    for (sort_by_prefix(digits); digits > 1; sort_by_prefix(--digits))
        if (visit_pairs(COUNT, pattern(0x55, digits), 0) > MAX_PAIRS / 8) break;
    visit_pairs(TALLY, pattern(0x55, digits), 0);
    for (size_t total = 0; bound < ENERGIES && total < SLOTS / 2; bound++) total += tally[bound];
    fprintf(stderr, "%zu rows; prefixes of %d sums; pairs below the energy %d\n", count, digits, bound);
    for (uint64_t round = 0; round < ROUNDS && round < 1u << (digits - 1); round++) {
        memset(table, 0, SLOTS * sizeof(Pair));
        stored = 0;
        visit_pairs(STORE, pattern(0x55 ^ round, digits), bound);
        visit_pairs(LOOK_UP, pattern(~(0x55 ^ round), digits), bound);
    }
}

int main(int argc, char **argv) {
    n = argc == 4 ? atoi(argv[1]) : 0;
    int multiplier = argc == 4 ? atoi(argv[2]) : 0;
    if (n < 7 || n >= MAX_LENGTH || n % 2 == 0 || multiplier < 1 || gcd(multiplier, n) != 1) {
        fputs("usage: periodic_rows N MULTIPLIER STEPS, with N odd and prime to MULTIPLIER\n", stderr);
        return 2;
    }
    if (!find_orbits(multiplier % n)) {
        fputs("the multiplier has too many orbits; choose one of higher order\n", stderr);
        return 2;
    }
    for (int s = 0; s < SHIFTS; s++) weight[s] = draw();
    rows = malloc(MAX_ROWS * sizeof(Row));
    table = malloc(SLOTS * sizeof(Pair));
    if (!rows || !table) {
        fputs("out of memory\n", stderr);
        return 2;
    }
    collect_rows(atol(argv[3]));
    match_pairs();
    fputs("none found; try more steps or another multiplier\n", stderr);
    return 1;
}

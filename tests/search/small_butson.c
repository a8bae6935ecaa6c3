/* Finds a Butson matrix of order N over the Q-th roots of unity that is made of circulant blocks.
 *
 *     cc -O3 -march=native -o small_butson small_butson.c -lm
 *     ./small_butson N Q BLOCK MOVES
 *
 * It prints a line of plugins/golaykit_plugins/seeds/small_butson.txt. The blocks have the order
 * BLOCK, and the remaining rows and columns are a border that is constant along each block.
 * BLOCK = N / 2 is the search over two-by-two circulants.
 *
 * Simulated annealing lowers the sum of the squared inner products of the rows. A move changes one
 * diagonal of one block. By symmetry, only the first row of each block is compared with the others.
 */
#include <complex.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ORDER = 32, MAX_Q = 10, MOVES_A_RUN = 200000 };

static int n, q, block, body, leaders, leader[MAX_ORDER];
static int phase[MAX_ORDER][MAX_ORDER];
static double complex root[2 * MAX_Q];
static double complex product[MAX_ORDER][MAX_ORDER]; /* of each leader with each row */

static uint64_t draw(void) { /* SplitMix64 */
    static uint64_t state;
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

static int next(int i) { return i >= body ? i : (i + 1) % block ? i + 1 : i + 1 - block; }

static void set_entry(int row, int column, int value) {
    int old = phase[row][column];
    for (int l = 0; l < leaders; l++) {
        int own = phase[leader[l]][column];
        if (leader[l] != row) {
            product[l][row] += root[q + own - value] - root[q + own - old];
            continue;
        }
        for (int other = 0; other < n; other++) {
            int theirs = phase[other][column];
            if (other != row) product[l][other] += root[q + value - theirs] - root[q + old - theirs];
        }
    }
    phase[row][column] = value;
}

static void set_diagonal(int row, int column, int value) {
    for (; phase[row][column] != value; row = next(row), column = next(column))
        set_entry(row, column, value);
}

static double energy(void) {
    double total = 0;
    for (int l = 0; l < leaders; l++) {
        double sum = 0;
        for (int row = 0; row < n; row++) {
            double x = creal(product[l][row]), y = cimag(product[l][row]);
            sum += x * x + y * y;
        }
        total += leader[l] < body ? sum : sum / block;
    }
    return total;
}

static int anneal(double heat) {
    memset(phase, 0, sizeof phase);
    for (int l = 0; l < leaders; l++)
        for (int row = 0; row < n; row++) product[l][row] = row == leader[l] ? 0 : n;
    double now = energy();
    for (int move = 0; move < MOVES_A_RUN && now > 1e-9; move++) {
        int row = leader[draw() % leaders], column = draw() % n, old = phase[row][column];
        set_diagonal(row, column, (old + 1 + draw() % (q - 1)) % q);
        double after = energy(), temperature = heat * (1.5 - (double)move / MOVES_A_RUN);
        if (after <= now - temperature * log((draw() >> 11) * 0x1p-53)) now = after;
        else set_diagonal(row, column, old);
    }
    return now <= 1e-9;
}

int main(int argc, char **argv) {
    if (argc == 5) n = atoi(argv[1]), q = atoi(argv[2]), block = atoi(argv[3]);
    if (n < 2 || n > MAX_ORDER || q < 2 || q > MAX_Q || block < 1 || block > n) {
        fputs("usage: small_butson N Q BLOCK MOVES, with BLOCK <= N <= 32 and Q <= 10\n", stderr);
        return 2;
    }
    body = n - n % block;
    for (int row = 0; row < n; row++)
        if (row >= body || row % block == 0) leader[leaders++] = row;
    for (int k = 0; k < 2 * q; k++) root[k] = cexp(2 * I * acos(-1) * k / q);
    for (long run = 0; run * MOVES_A_RUN < atol(argv[4]); run++) {
        /* The best temperature is not known, so the runs take turns with several. */
        if (!anneal(n * 0.05 * pow(1.6, run % 6))) continue;
        printf("%d %d", n, q);
        for (int row = 0; row < n; row++) {
            putchar(' ');
            for (int column = 0; column < n; column++) putchar('0' + phase[row][column]);
        }
        putchar('\n');
        return 0;
    }
    fputs("none found; try more moves or another block\n", stderr);
    return 1;
}

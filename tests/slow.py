"""The definitions, written out slowly. Nothing here uses golaykit."""

import itertools
from functools import cache

import numpy as np


def chain_symbol(links, linear, order, p, q, kind, u, v, t):
    """f(y) + T_0[u, y_0] + T_m[y_(m-1), v], with y_k = sum_j x_pi(kn+j) p^j."""
    m = len(linear)
    n = len(order) // m
    x = [t // p**i % p for i in range(m * n)]
    y = [sum(x[order[k * n + j]] * p**j for j in range(n)) for k in range(m)]
    total = sum(int(links[k][y[k - 1]][y[k]]) for k in range(1, m))
    total += sum(int(linear[k][y[k]]) for k in range(m))
    if kind != "sequence":
        total += int(links[0][u][y[0]])
    if kind == "ccc":
        total += int(links[m][y[-1]][v])
    return total % q


@cache
def cyclotomic(q):
    """The coefficients of the q-th cyclotomic polynomial, highest first."""
    polynomial = [1] + [0] * (q - 1) + [-1]
    for d in range(1, q):
        if q % d == 0:
            polynomial = _divide(polynomial, cyclotomic(d))[0]
    return polynomial


def _divide(top, bottom):
    top, quotient = list(top), []
    while len(top) >= len(bottom):
        quotient.append(top[0])
        padded = bottom + [0] * (len(top) - len(bottom))
        top = [a - top[0] * b for a, b in zip(top, padded, strict=True)][1:]
    return quotient, top


def vanishes(exponents, q):
    """Whether the sum of omega^e is 0, in integers: the cyclotomic polynomial divides it."""
    counts = [0] * q
    for exponent in exponents:
        counts[exponent % q] += 1
    return not any(_divide(counts[::-1], cyclotomic(q))[1])


def correlation_exponents(first, second, shift):
    """The exponents of sum_v C_(first[v], second[v])(shift), the paper's Definition 1."""
    return [
        int(a[t + shift]) - int(b[t])
        for a, b in zip(first, second, strict=True)
        for t in range(len(a))
        if 0 <= t + shift < len(a)
    ]


def failures(sets, q):
    """Every (row, row, shift) at which the sets are not complementary and orthogonal."""
    length = len(sets[0][0])
    return [
        (a, b, shift)
        for a, b in itertools.combinations_with_replacement(range(len(sets)), 2)
        for shift in range(1 - length, length)
        if (a != b or shift) and not vanishes(correlation_exponents(sets[a], sets[b], shift), q)
    ]


def is_butson(table, q):
    pairs = itertools.combinations(np.asarray(table).astype(int), 2)
    return all(vanishes(a - b, q) for a, b in pairs)


def is_two_level(values, p):
    """The differences at each shift take every value equally often, but 0 once less."""
    values = np.asarray(values).astype(int)
    doubled = np.lib.stride_tricks.sliding_window_view(np.tile(values, 2), len(values))
    differences = (doubled[1 : len(values)] - values) % p
    each = (len(values) + 1) // p
    return all(((differences == d).sum(axis=1) == each - (d == 0)).all() for d in range(p))


def symbols(phases, q):
    return np.exp(2j * np.pi * np.asarray(phases) / q)


def pmepr(phases, q):
    """On a grid so fine that it misses the peak by under 2e-7."""
    length = len(phases)
    return (np.abs(np.fft.fft(symbols(phases, q), 4096 * length)) ** 2).max() / length


def dephased(table, q):
    table = np.asarray(table).astype(int)
    return (table - table[:1] - table[:, :1] + table[0, 0]) % q


def all_terms(table, q):
    """Every dephased matrix that permuting the rows and columns gives."""
    table = np.asarray(table).astype(np.int8)
    orders = np.array(list(itertools.permutations(range(len(table)))))
    terms = set()
    for rows in orders:
        moved = table[rows][:, orders].transpose(1, 0, 2)
        moved = (moved - moved[:, :1] - moved[:, :, :1] + moved[:, :1, :1]) % q
        terms.update(map(bytes, moved.reshape(len(orders), -1)))
    return [np.frombuffer(term, np.int8).reshape(table.shape) for term in sorted(terms)]


def all_words(terms, m, q):
    """Every sequence of these terms, under all stage orders and linear terms, without repeats."""
    size = len(terms[0])
    y = [np.arange(size**m) // size**k % size for k in range(m)]
    basis = [np.ones(size**m, int)] + [y[k] == a for k in range(m) for a in range(1, size)]
    linear = np.array(list(itertools.product(range(q), repeat=len(basis)))) @ np.array(basis)
    words = [
        (linear + sum(term[y[a], y[b]] for term, a, b in zip(links, path, path[1:], strict=False)))
        % q
        for path in itertools.permutations(range(m))
        for links in itertools.product(terms, repeat=m - 1)
    ]
    return set(map(bytes, np.concatenate(words).astype(np.uint8)))


def min_distance(words):
    return min(int((words[i + 1 :] != words[i]).sum(axis=1).min()) for i in range(len(words) - 1))

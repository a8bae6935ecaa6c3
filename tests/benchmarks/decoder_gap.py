"""How far the soft decoder is from maximum likelihood: the table in docs/codebook.md.

    python tests/benchmarks/decoder_gap.py [PART OF A FAMILY'S NAME ...]

Each word keeps one noise vector, which is only scaled. The decoder runs at a first Eb/N0, and
then at higher ones on the words that it got wrong. Maximum likelihood errs wherever another
message word fits better than the one sent. Such rivals come from the decoder's errors, and from
a local search that starts at the word sent. Unseen rivals would only make the gap smaller.
Where few are seen, the least energy that any code needs for so many bits is the better bound.
"""

import sys

import numpy as np
from scipy.stats import norm

import golaykit
from golaykit_tools.codebook.book import numbering_in
from golaykit_tools.codebook.link_search import improve

RATE = 0.03
STEP_DB = 0.125


def dft(size):
    return f"DFT {size}", {"plugin": "dft", "size": size}


def field(p, n):
    return f"GF({p**n})", {"plugin": "field-hadamard", "p": p, "n": n}


PALEY = "Paley 12", {"plugin": "paley", "size": 12}
# The matrix, the code, an Eb/N0 at which the decoder's rate is above RATE, and the words.
FAMILIES = [
    (dft(2), {"m": 6, "q": 4}, 1.0, 1000),
    (dft(2), {"m": 7, "q": 8}, 2.5, 1000),
    (dft(2), {"m": 10}, 1.0, 600),
    (dft(3), {"m": 4}, 1.0, 1000),
    (dft(4), {"m": 3}, 1.25, 600),
    (field(2, 2), {"m": 3}, 1.25, 1000),
    (dft(5), {"m": 3}, 1.75, 2000),
    (dft(6), {"m": 3}, 2.5, 1000),
    (dft(7), {"m": 2}, 4.75, 1000),
    (dft(7), {"m": 3}, 2.75, 600),
    (dft(8), {"m": 2}, 5.25, 600),
    (field(2, 3), {"m": 2}, 2.0, 600),
    (field(2, 3), {"m": 3}, 0.75, 400),
    (dft(9), {"m": 2}, 6.0, 400),
    (field(3, 2), {"m": 2}, 1.25, 400),
    (dft(10), {"m": 2}, 6.5, 400),
    (dft(11), {"m": 2}, 7.0, 400),
    (dft(12), {"m": 2}, 8.0, 300),
    (PALEY, {"m": 2}, 1.5, 400),
    (dft(13), {"m": 2}, 8.5, 200),
    (dft(14), {"m": 2}, 9.0, 200),
    (dft(15), {"m": 2}, 9.25, 200),
    (dft(16), {"m": 2}, 9.5, 200),
    (field(2, 4), {"m": 2}, 1.25, 300),
    (dft(8), {"m": 3}, 3.75, 300),
    (field(3, 2), {"m": 3}, 1.0, 200),
    (PALEY, {"m": 3}, 1.0, 200),
    (field(2, 4), {"m": 3}, 1.75, 100),
]


class Trial:
    """Random words of one codebook, each with its noise."""

    def __init__(self, book, count):
        rng = np.random.default_rng(0)
        self.book, self.roots = book, golaykit.unit_roots(book.q)
        self.bits = rng.integers(0, 2, (count, book.bits))
        self.words = book.encode(self.bits)
        self.noise = rng.standard_normal((count, book.length, 2)).view(complex)[..., 0]
        self.noise *= np.sqrt(book.length / book.bits / 2)
        self.ml_fails_below = np.full(count, -np.inf)
        self.fails_below = np.full(count, -np.inf)

    def received(self, some, level):
        return self.roots[self.words[some]] + self.noise[some] * 10 ** (-level / 20)

    def note_rival(self, number, rival):
        difference = self.roots[rival] - self.roots[self.words[number]]
        pull = np.vdot(difference, self.noise[number]).real
        if pull > 0:
            level = 20 * np.log10(2 * pull / np.vdot(difference, difference).real)
            self.ml_fails_below[number] = max(self.ml_fails_below[number], level)

    def decode_upwards(self, level):
        some = np.arange(len(self.bits))
        while len(some) > RATE * len(self.bits) / 2:
            found = self.book.decode(self.received(some, level))
            wrong = (found != self.bits[some]).any(axis=1)
            some = some[wrong]
            for number, rival in zip(some, self.book.encode(found[wrong]), strict=True):
                self.note_rival(number, rival)
                self.fails_below[number] = max(
                    level, min(self.ml_fails_below[number], level + STEP_DB)
                )
            level += STEP_DB

    def search_near_the_words(self, level):
        numbering, q = numbering_in(self.book), self.book.q
        messages = 2**self.book.bits
        cosets, _ = numbering.parts(self.book.index(self.words))
        for number, word in enumerate(self.words.astype(int)):
            turned = self.received(number, level) * self.roots[word].conj()
            path = cosets.paths[number]
            for first, second, link in zip(path, path[1:], cosets.links[number], strict=False):
                cells = numbering.digits[first], numbering.digits[second]
                plane = np.zeros(link.shape, complex)
                np.add.at(plane, cells, turned * self.roots[link[cells]])
                _, better = improve(plane.real if q == 2 else plane, link.astype(int), q)
                rival = ((word + (better - link)[cells]) % q).astype(self.words.dtype)
                if (rival != word).any() and 0 <= numbering.numbers(rival[None])[0] < messages:
                    self.note_rival(number, rival)


def least_ebn0_db(bits):
    """A test that tells the word sent from noise raises a false alarm for 1 word in 2^bits."""
    distance = norm.isf(2.0**-bits) + norm.isf(RATE)
    return 10 * np.log10(distance**2 / 2 / bits)


def main(parts):
    print("| Matrix | m | q | Bits | Words | Decoder | Bound | Gap |")
    for (name, matrix), code, first, count in FAMILIES:
        label = f"{name} | {code['m']}"
        if parts and not any(part in label for part in parts):
            continue
        book = golaykit.codebook({"code": code, "matrix": matrix})
        trial = Trial(book, count)
        for below in (0.25, 1.25):
            trial.search_near_the_words(first - below)
        trial.decode_upwards(first)
        rank = -round(RATE * count)
        ours, bound = np.sort(trial.fails_below)[rank], np.sort(trial.ml_fails_below)[rank]
        bound = max(bound, least_ebn0_db(book.bits))
        figures = f"{ours:.1f} | {bound:.1f} | {ours - bound:.1f}"
        print(
            f"| {label} | {book.q} | {book.bits} | {count} | {figures} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])

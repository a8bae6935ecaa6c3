/* The spectral filter and the random numbers that the searches share.
 *
 * The power spectra of a complementary set add up to a constant. So sequences whose powers pass
 * that constant at any frequency belong to no set. A spectrum is kept as 64 bytes, rounded down
 * and with 255 for the constant, so that one vector comparison tests two sequences.
 */
#include <stdint.h>
#ifdef __AVX512BW__
#include <immintrin.h>
#endif

enum { FREQUENCIES = 64 };

typedef struct { _Alignas(64) uint8_t at[FREQUENCIES]; } Power;
typedef struct { _Alignas(64) float real[FREQUENCIES], imaginary[FREQUENCIES]; } Spectrum;

/* Round scale * |spectrum|^2 down to bytes. Returns 0 if the sequence alone has too much power. */
static inline int round_power(const Spectrum *restrict spectrum, float scale, Power *restrict power)
{
    int level[FREQUENCIES], all = 0;
    for (int f = 0; f < FREQUENCIES; f++) {
        float x = spectrum->real[f], y = spectrum->imaginary[f];
        level[f] = (int)(scale * (x * x + y * y));
        all |= level[f];
    }
    if (all > 255) return 0;
    for (int f = 0; f < FREQUENCIES; f++) power->at[f] = (uint8_t)level[f];
    return 1;
}

/* Whether two powers together stay within the constant. */
static inline int fit_together(const Power *a, const Power *b)
{
#ifdef __AVX512BW__
    __m512i room = _mm512_xor_si512(_mm512_load_si512(a), _mm512_set1_epi8(-1));
    return !_mm512_cmpgt_epu8_mask(_mm512_load_si512(b), room);
#else
    uint8_t over = 0;
    for (int f = 0; f < FREQUENCIES; f++) over |= b->at[f] > (uint8_t)~a->at[f];
    return !over;
#endif
}

/* SplitMix64. Every search starts from the same state, so it finds the same sequences again. */
static uint64_t random_state;
static uint64_t random_word(void)
{
    uint64_t z = random_state += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return z ^ z >> 31;
}

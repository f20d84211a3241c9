/* `vec` holds LANES doubles. With one lane it is a plain double, which any compiler takes. */
#define vec NAME(vec)
#define bits NAME(bits)
#define load NAME(load)
#define store NAME(store)
#define splat NAME(splat)
#define to_bits NAME(to_bits)
#define from_bits NAME(from_bits)
#undef where

#if LANES == 1
typedef double vec;
typedef uint64_t bits;
#define where(test, yes, no) ((test) ? (yes) : (no))
#else
typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t bits __attribute__((vector_size(8 * LANES)));
#define where(test, yes, no) ((vec)(((bits)(test) & (bits)(yes)) | (~(bits)(test) & (bits)(no))))
#endif

INLINE vec load(const double *from)
{
    vec value;
    memcpy(&value, from, sizeof value);
    return value;
}

INLINE void store(double *to, vec value) { memcpy(to, &value, sizeof value); }

INLINE vec splat(double value)
{
    const vec zero = {0};
    return value - zero;
}

INLINE bits to_bits(vec value)
{
    bits pattern;
    memcpy(&pattern, &value, sizeof value);
    return pattern;
}

INLINE vec from_bits(bits pattern)
{
    vec value;
    memcpy(&value, &pattern, sizeof value);
    return value;
}

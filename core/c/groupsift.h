// The sift as a static library: see docs/embedding.md. cbindgen writes this file from src/lib.rs.

#ifndef GROUPSIFT_H
#define GROUPSIFT_H

#include <stddef.h>
#include <stdint.h>

// What a sift found.
enum groupsift_outcome
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The program gives the element.
  GROUPSIFT_MEMBER,
  // The element is no member.
  GROUPSIFT_NOT_MEMBER,
  // A randomised step gave up.
  GROUPSIFT_UNDECIDED,
  // An entry is out of range, or the images are no permutation.
  GROUPSIFT_BAD_ELEMENT,
  // The workspace is too small, or the chain is damaged.
  GROUPSIFT_ERROR,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum groupsift_outcome groupsift_outcome;
#else
typedef int32_t groupsift_outcome;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The name of a stored element.
typedef struct groupsift_handle {
  // Its index.
  size_t place;
  // Null.
  const void *users;
} groupsift_handle;

// A prepared chain, which `groupsift chain emit` fills in. An empty list may be null. For words, `table` holds
// all their tables, `program_lines` is the most moves, and the stored elements undo the letters.
typedef struct groupsift_chain {
  // The dimension or the degree.
  uint32_t size;
  // The order of the field.
  uint16_t field;
  uint16_t generators;
  uint32_t program_lines;
  uint32_t scratch_len;
  // The stored elements: one for each handle.
  const void *elements;
  const struct groupsift_handle *handles;
  size_t handles_len;
  const uint8_t *table;
  size_t table_len;
  const uint8_t *values;
  size_t values_len;
  const uint8_t *steps;
  size_t steps_len;
  const uint8_t *orbits;
  size_t orbits_len;
  const uint32_t *index;
  size_t index_len;
  const uint32_t *trials;
  size_t trials_len;
} groupsift_chain;

// A line of a program. Values are numbered from 0: the generators, and then one for each line.
typedef struct groupsift_line {
  // The first factor, or the value that is inverted.
  uint16_t x;
  // The second factor, or `UINT16_MAX` for the inverse of `x`.
  uint16_t y;
} groupsift_line;

// A straight-line program in the generators.
typedef struct groupsift_program {
  // The lines, which lie in the workspace.
  const struct groupsift_line *lines;
  // How many there are.
  uint16_t length;
  // The value that the program gives, or `UINT16_MAX` for the identity.
  uint16_t output;
} groupsift_program;

// A power of a generator.
typedef struct groupsift_move {
  // The generator, counted from 0.
  uint16_t generator;
  // The exponent, which is never 0.
  int16_t exponent;
} groupsift_move;

// A word in the generators.
typedef struct groupsift_word {
  // The moves, which lie in the workspace.
  const struct groupsift_move *moves;
  // How many there are.
  size_t length;
} groupsift_word;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Sifts a matrix over GF(2) with a black-box chain.
//
// # Safety
//
// `chain` must be as `groupsift chain emit` wrote it for this function, `element` must point to a
// whole element, and `workspace` to so many `words` that nothing else uses meanwhile.
groupsift_outcome groupsift_sift_bits(const struct groupsift_chain *chain,
                                      const uint16_t *element,
                                      uint64_t seed,
                                      uint64_t *workspace,
                                      size_t words,
                                      struct groupsift_program *program);

// Sifts a matrix over a larger field with a black-box chain.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_sift_bytes(const struct groupsift_chain *chain,
                                       const uint8_t *element,
                                       uint64_t seed,
                                       uint64_t *workspace,
                                       size_t words,
                                       struct groupsift_program *program);

// Sifts a permutation with a black-box chain.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_sift_points(const struct groupsift_chain *chain,
                                        const uint16_t *element,
                                        uint64_t seed,
                                        uint64_t *workspace,
                                        size_t words,
                                        struct groupsift_program *program);

// Sifts a matrix over GF(2) with a stabiliser chain.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_stabilise_bits(const struct groupsift_chain *chain,
                                           const uint16_t *element,
                                           uint64_t seed,
                                           uint64_t *workspace,
                                           size_t words,
                                           struct groupsift_program *program);

// Sifts a matrix over a larger field with a stabiliser chain.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_stabilise_bytes(const struct groupsift_chain *chain,
                                            const uint8_t *element,
                                            uint64_t seed,
                                            uint64_t *workspace,
                                            size_t words,
                                            struct groupsift_program *program);

// Sifts a permutation with a stabiliser chain.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_stabilise_points(const struct groupsift_chain *chain,
                                             const uint16_t *element,
                                             uint64_t seed,
                                             uint64_t *workspace,
                                             size_t words,
                                             struct groupsift_program *program);

// Finds a word for a matrix over GF(2).
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_spell_bits(const struct groupsift_chain *chain,
                                       const uint16_t *element,
                                       uint64_t *workspace,
                                       size_t words,
                                       struct groupsift_word *word);

// Finds a word for a matrix over a larger field.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_spell_bytes(const struct groupsift_chain *chain,
                                        const uint8_t *element,
                                        uint64_t *workspace,
                                        size_t words,
                                        struct groupsift_word *word);

// Finds a word for a permutation.
//
// # Safety
//
// As for `groupsift_sift_bits`.
groupsift_outcome groupsift_spell_points(const struct groupsift_chain *chain,
                                         const uint16_t *element,
                                         uint64_t *workspace,
                                         size_t words,
                                         struct groupsift_word *word);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GROUPSIFT_H */

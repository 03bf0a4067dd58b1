//! Chooses the words whose orders tell a chain's generators from other elements.

use groupsift_core::Group;
use groupsift_core::order::order;

use super::plan::WordOrder;

/// Words in two generators. The first five define the standard generators of the built-in groups
/// in the ATLAS. With the next five the conditions are presentations of M11 and of M12. The rest
/// tell apart classes of elements with the same order.
const WORDS: [&str; 16] = [
    "ababbabbb",
    "ababb",
    "ababbb",
    "ababababbababbabb",
    "abababbababbabb",
    "abb",
    "abbab",
    "abababb",
    "abbabbabab",
    "abababbbababbabbbababbbabbb",
    "ababababb",
    "abababbabb",
    "ababbabb",
    "aabab",
    "aababbabababb",
    "abababababbababb",
];

/// A word of larger order than this is left out, since its order takes that many products.
const LARGEST_ORDER: u32 = 1 << 20;

/// Returns the orders of the generators, of their products in pairs, and of some longer words.
pub(crate) fn observe<G: Group>(group: &G, generators: &[G::Element]) -> Vec<WordOrder> {
    let letters: Vec<u8> = (0..=u8::MAX).take(generators.len()).collect();
    let mut words: Vec<Vec<u8>> = letters.iter().map(|&x| vec![x]).collect();
    for (place, &x) in letters.iter().enumerate() {
        words.extend(letters[place + 1..].iter().take(4).map(|&y| vec![x, y]));
    }
    if letters.len() > 1 {
        // With more than two generators, successive words use successive pairs of them.
        let pairs = letters.windows(2).cycle();
        for (word, pair) in WORDS.iter().zip(pairs) {
            words.push(word.bytes().map(|x| pair[usize::from(x - b'a')]).collect());
        }
    }
    if letters.len() > 2 {
        words.push(letters.clone());
    }
    let with_order = |word: Vec<u8>| {
        let factors = word.iter().map(|&x| &generators[usize::from(x)]);
        let product = factors.fold(group.identity(), |x, y| group.multiply(&x, y));
        Some((word, order(group, &product, LARGEST_ORDER)?))
    };
    words.into_iter().filter_map(with_order).collect()
}

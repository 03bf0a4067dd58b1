//! Chooses the words whose orders tell a chain's generators from other elements.

use groupsift_core::Group;

use super::plan::WordOrder;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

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
pub(crate) fn observe(
    group: &Ambient,
    generators: &[Element],
    watch: &Watch,
) -> Result<Vec<WordOrder>, Error> {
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
    let mut conditions = Vec::new();
    for word in words {
        let factors = word.iter().map(|&x| &generators[usize::from(x)]);
        let product = factors.fold(group.identity(), |x, y| group.multiply(&x, y));
        let (mut power, mut order) = (product.clone(), 1);
        while !group.is_identity(&power) && order <= LARGEST_ORDER {
            watch.check()?;
            (power, order) = (group.multiply(&power, &product), order + 1);
        }
        conditions.extend((order <= LARGEST_ORDER).then_some((word, order)));
    }
    Ok(conditions)
}

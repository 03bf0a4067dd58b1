//! The black-box group: all that the sift knows about a representation.

/// A finite group that is known only by its operations.
///
/// The implementing value carries what the elements share, such as a dimension or a field.
/// `examples/own_elements.rs` implements the trait for a new element type.
pub trait Group {
    /// An element of the group.
    type Element: Clone;

    /// Returns the identity.
    fn identity(&self) -> Self::Element;

    /// Returns the product `xy`. Groups act on the right, so `x` is applied first.
    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;

    /// Returns the inverse of `x`.
    ///
    /// For a value that has none, such as a singular matrix, any result will do: the sift ends
    /// with a comparison of products, so it never calls that value a member.
    fn invert(&self, x: &Self::Element) -> Self::Element;

    /// Tells whether `x` and `y` are the same element.
    fn equal(&self, x: &Self::Element, y: &Self::Element) -> bool;

    /// Returns a digest of the product of one or more `factors` that is cheaper than the product,
    /// such as a hash of the image of one vector. The default, `None`, offers no such shortcut.
    ///
    /// Equal products must have equal fingerprints, however they are factored. The sift uses
    /// unequal fingerprints to reject a try and confirms all others in full, so a weak fingerprint
    /// costs time but never changes an answer.
    #[inline]
    fn fingerprint(&self, factors: &[&Self::Element]) -> Option<u32> {
        let _ = factors;
        None
    }

    /// Tells whether `x` is well formed, where the type can hold values that are not. The sift asks only about
    /// what it finds to be no member.
    #[inline]
    fn is_element(&self, x: &Self::Element) -> bool {
        let _ = x;
        true
    }

    /// Tells whether `x` is the identity.
    #[inline]
    fn is_identity(&self, x: &Self::Element) -> bool {
        self.equal(x, &self.identity())
    }
}

//! How matrices over GF(2) are held.

/// A 16×16 matrix over GF(2): bit j of word i is entry (i, j).
pub type Tile = [u16; 16];

/// A grid of tiles that is held by value.
pub(in crate::element) trait Grid: Copy {
    fn tiles(&self) -> &[Tile];
    fn tiles_mut(&mut self) -> &mut [Tile];
}

//! How matrices over GF(2) are held.

/// A 16×16 matrix over GF(2): bit j of word i is entry (i, j).
pub type Tile = [u16; 16];

/// The identity matrix.
pub const IDENTITY: Tile = {
    let mut rows = [0; 16];
    let mut i = 0;
    while i < 16 {
        rows[i] = 1 << i;
        i += 1;
    }
    rows
};

/// A grid of tiles that is held by value.
pub(in crate::element) trait Grid: Copy {
    fn tiles(&self) -> &[Tile];
    fn tiles_mut(&mut self) -> &mut [Tile];
}

//! Appending short pieces of text quickly. A program is little else than small numbers, and
//! `std::fmt` would take longer to print one than the sift takes to find it.

/// A copy always moves this many bytes; the surplus is overwritten or cut off.
const WORD: usize = 8;

/// The digits of each small number, with their count in the last byte.
static NUMBERS: [[u8; WORD]; 1000] = {
    let mut table = [[0; WORD]; 1000];
    let mut number = 0;
    while number < table.len() {
        table[number] = digits(number as u32);
        number += 1;
    }
    table
};

/// The greatest number with fewer than `WORD` digits.
const SHORT: u64 = 9_999_999;

const fn digits(mut number: u32) -> [u8; WORD] {
    let mut text = [0; WORD];
    let mut length = if number == 0 {
        1
    } else {
        number.ilog10() as usize + 1
    };
    text[WORD - 1] = length as u8;
    while length > 0 {
        length -= 1;
        text[length] = b'0' + (number % 10) as u8;
        number /= 10;
    }
    text
}

/// The end of a buffer, with room made in advance.
pub(super) struct Text<'a> {
    room: &'a mut [u8],
    length: usize,
}

impl Text<'_> {
    /// The most that one number takes.
    pub(super) const NUMBER: usize = 20;

    /// Lets `write` append at most `limit` bytes to `out`.
    #[inline(always)]
    pub(super) fn append(out: &mut Vec<u8>, limit: usize, write: impl FnOnce(&mut Text<'_>)) {
        let start = out.len();
        out.resize(start + limit + WORD, 0);
        let mut text = Text {
            room: &mut out[start..],
            length: 0,
        };
        write(&mut text);
        let end = start + text.length;
        out.truncate(end);
    }

    #[inline(always)]
    pub(super) fn put(&mut self, piece: &str) -> &mut Self {
        self.room[self.length..self.length + piece.len()].copy_from_slice(piece.as_bytes());
        self.length += piece.len();
        self
    }

    #[inline(always)]
    pub(super) fn number(&mut self, number: u64) -> &mut Self {
        let text = match number {
            0..1000 => NUMBERS[number as usize],
            1000..=SHORT => digits(number as u32),
            _ => return self.put(&number.to_string()),
        };
        self.room[self.length..self.length + WORD].copy_from_slice(&text);
        self.length += usize::from(text[WORD - 1]);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn numbers_of_every_length_print_as_std_prints_them() {
        let powers = (0..20).map(|exponent| 10_u64.pow(exponent));
        for number in powers
            .flat_map(|power| [power - 1, power])
            .chain(0..1100)
            .chain([u64::MAX])
        {
            let mut out = b"x".to_vec();
            Text::append(&mut out, Text::NUMBER + 1, |text| {
                _ = text.number(number).put("y")
            });
            assert_eq!(out, format!("x{number}y").as_bytes());
        }
    }
}

//! Decodes just the Thumb instructions that grow the stack or leave a function.

/// What one instruction means to the call graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The stack grows by this many bytes.
    Grow(u32),
    /// This register is added to the stack pointer, as a Cortex-M0 must for a large frame.
    AddToStack(usize),
    /// The stack pointer is set from another register.
    SetStack,
    /// This register is loaded with the word at this address.
    Literal(usize, u32),
    /// A call or a jump to this address.
    Branch(u32),
    /// A call or a jump to the address in a register.
    Indirect,
    Other,
}

/// Tells whether `first` is only the first half of an instruction.
pub fn is_wide(first: u32) -> bool {
    first >> 11 >= 0b11101
}

/// Decodes the 16-bit instruction `x` at `address`.
pub fn narrow(address: u32, x: u32) -> Effect {
    let pc = address + 4;
    let register = (x >> 3 & 15) as usize;
    match x {
        0xb400..=0xb5ff => Effect::Grow(4 * (x & 0x1ff).count_ones()),
        0xb080..=0xb0ff => Effect::Grow(4 * (x & 0x7f)),
        0x4800..=0x4fff => Effect::Literal((x >> 8 & 7) as usize, (pc & !3) + 4 * (x & 0xff)),
        0xd000..=0xddff => Effect::Branch(offset(pc, x & 0xff, 8)),
        0xe000..=0xe7ff => Effect::Branch(offset(pc, x & 0x7ff, 11)),
        // `bx lr` is a return.
        0x4770 => Effect::Other,
        0x4700..=0x47ff => Effect::Indirect,
        _ if x & 0xff87 == 0x4485 => Effect::AddToStack(register),
        _ if x & 0xff87 == 0x4685 => Effect::SetStack,
        _ => Effect::Other,
    }
}

/// Decodes the 32-bit instruction at `address`, whose halves are `x` and `y`.
pub fn wide(address: u32, x: u32, y: u32) -> Effect {
    let pc = address + 4;
    let (sign, j1, j2) = (x >> 10 & 1, y >> 13 & 1, y >> 11 & 1);
    let immediate = sign << 11 | (y >> 12 & 7) << 8 | y & 0xff;
    let is_branch = x & 0xf800 == 0xf000 && y & 0x8000 != 0;
    let writes_stack = y & 0x8f00 == 0x0d00;
    match x {
        // `bl` and `b.w`, then the conditional `b.w`.
        _ if is_branch && y & 0x1000 != 0 => {
            let high = sign << 2 | (1 ^ j1 ^ sign) << 1 | (1 ^ j2 ^ sign);
            Effect::Branch(offset(pc, high << 21 | (x & 0x3ff) << 11 | y & 0x7ff, 24))
        }
        _ if is_branch && x >> 6 & 15 < 14 => {
            let high = sign << 2 | j2 << 1 | j1;
            Effect::Branch(offset(pc, high << 17 | (x & 0x3f) << 11 | y & 0x7ff, 20))
        }
        0xf8df => Effect::Literal((y >> 12) as usize, (pc & !3) + (y & 0xfff)),
        0xf85f => Effect::Literal((y >> 12) as usize, (pc & !3) - (y & 0xfff)),
        // `push.w`; `strd` and `vpush`; and `str`, each with the stack pointer written back.
        0xe92d => Effect::Grow(4 * y.count_ones()),
        0xe96d | 0xed2d | 0xed6d => Effect::Grow(4 * (y & 0xff)),
        0xf84d if y & 0x0f00 == 0x0d00 => Effect::Grow(y & 0xff),
        // `subw sp`, then `sub.w sp`, whose immediate is a rotated byte unless it is small.
        _ if x & 0xfbff == 0xf2ad && writes_stack => Effect::Grow(immediate),
        _ if x & 0xfbef == 0xf1ad && writes_stack => Effect::Grow(match immediate {
            0..0x100 => immediate,
            _ => (0x80 | immediate & 0x7f).rotate_right(immediate >> 7),
        }),
        _ => Effect::Other,
    }
}

/// Adds a signed number of halfwords, which has so many `bits`.
fn offset(pc: u32, halfwords: u32, bits: u32) -> u32 {
    pc.wrapping_add_signed((halfwords << (32 - bits)) as i32 >> (31 - bits))
}

#[cfg(test)]
mod tests {
    use super::Effect::*;
    use super::*;

    // The encodings are LLVM's.
    #[test]
    fn instructions_decode_as_they_were_assembled() {
        assert_eq!(
            wide(0, 0xf8df, 0xb040),
            Literal(11, 68),
            "ldr.w r11, [pc, #64]"
        );
        assert_eq!(narrow(0, 0xb5f0), Grow(20), "push {{r4-r7, lr}}");
        assert_eq!(narrow(2, 0xb0ff), Grow(508), "sub sp, #508");
        assert_eq!(narrow(4, 0xb07f), Other, "add sp, #508");
        assert_eq!(narrow(6, 0x4e02), Literal(6, 16), "ldr r6, [pc, #8]");
        assert_eq!(narrow(8, 0x44b5), AddToStack(6), "add sp, r6");
        assert_eq!(narrow(10, 0x46a5), SetStack, "mov sp, r4");
        assert_eq!(narrow(12, 0x47a0), Indirect, "blx r4");
        assert_eq!(narrow(14, 0x4770), Other, "bx lr");
        assert_eq!(narrow(16, 0xd0f6), Branch(0), "beq 0");
        assert_eq!(narrow(18, 0xe7f5), Branch(0), "b 0");
        assert_eq!(wide(20, 0xf7ff, 0xfff4), Branch(0), "bl 0");
        assert_eq!(wide(24, 0xf7ff, 0xbff2), Branch(0), "b.w 0");
        assert_eq!(wide(28, 0xf47f, 0xaff0), Branch(0), "bne.w 0");
        assert_eq!(wide(32, 0xe92d, 0x0f00), Grow(16), "push.w {{r8-r11}}");
        assert_eq!(wide(36, 0xed2d, 0x8b04), Grow(16), "vpush {{d8-d9}}");
        assert_eq!(wide(40, 0xf84d, 0xed08), Grow(8), "str lr, [sp, #-8]!");
        assert_eq!(
            wide(44, 0xe96d, 0x0104),
            Grow(16),
            "strd r0, r1, [sp, #-16]!"
        );
        assert_eq!(wide(48, 0xf2ad, 0x4db4), Grow(1204), "subw sp, sp, #1204");
        assert_eq!(wide(52, 0xf5ad, 0x6d97), Grow(1208), "sub.w sp, sp, #1208");
        assert_eq!(wide(56, 0xf1ad, 0x0008), Other, "sub.w r0, sp, #8");
    }
}

//! An ELF image for a Cortex-M.

use std::ops::Range;

use anyhow::{Context, Result, anyhow};
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSymbol};

pub struct Image<'a> {
    pub elf: ElfFile32<'a, LittleEndian>,
}

/// Bytes that are flashed.
pub struct Segment<'a> {
    pub address: u32,
    pub data: &'a [u8],
}

impl<'a> Image<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let elf = ElfFile32::parse(bytes).context("this is not a 32-bit ELF image")?;
        Ok(Self { elf })
    }

    pub fn symbol(&self, name: &str) -> Result<u32> {
        let symbol = self.elf.symbol_by_name(name);
        Ok(symbol
            .with_context(|| format!("no symbol {name}"))?
            .address() as u32)
    }

    pub fn stack(&self) -> Result<Range<u32>> {
        Ok(self.symbol("_stack_end")?..self.symbol("_stack_start")?)
    }

    /// Returns the addresses of all static data, which includes the heap.
    pub fn statics(&self) -> Result<Range<u32>> {
        Ok(self.symbol("__sdata")?..self.symbol("__euninit")?)
    }

    pub fn flash(&self) -> Result<usize> {
        Ok(self.segments()?.iter().map(|x| x.data.len()).sum())
    }

    pub fn segments(&self) -> Result<Vec<Segment<'a>>> {
        let mut segments = Vec::new();
        for header in self.elf.elf_program_headers() {
            let data = header.data(LittleEndian, self.elf.data());
            let data = data.map_err(|()| anyhow!("a segment lies outside the file"))?;
            if header.p_type(LittleEndian) == PT_LOAD && !data.is_empty() {
                let address = header.p_paddr(LittleEndian);
                segments.push(Segment { address, data });
            }
        }
        Ok(segments)
    }

    /// Returns the little-endian halfword at `address` in flash.
    pub fn half(&self, address: u32) -> Result<u32> {
        let read = |segment: &Segment<'_>| {
            let offset = address.checked_sub(segment.address)? as usize;
            Some(u16::from_le_bytes(*segment.data.get(offset..)?.first_chunk()?).into())
        };
        let half = self.segments()?.iter().find_map(read);
        half.with_context(|| format!("nothing is flashed at {address:#x}"))
    }

    pub fn word(&self, address: u32) -> Result<u32> {
        Ok(self.half(address)? | self.half(address + 2)? << 16)
    }
}

//! The worst-case stack, from the frames and calls in the image's machine code.
//!
//! A frame is the sum of all that its function takes from the stack, and a tail call counts as a
//! call, so the result is an upper bound. Recursion and frames of unknown size are errors. The
//! firmware has no function pointers, so a call through a register, which the compiler uses to save
//! space, goes to a function whose address the caller loads.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use object::{Object, ObjectSection, ObjectSymbol, SymbolKind};

use crate::image::Image;
use crate::thumb::{self, Effect};

/// What the core pushes for an interrupt, alignment included, without and with an FPU.
const EXCEPTION_FRAMES: (u32, u32) = (36, 108);

#[derive(Default)]
struct Function {
    name: String,
    end: u32,
    frame: u32,
    callees: BTreeSet<u32>,
}

pub struct CallGraph {
    /// By address.
    functions: BTreeMap<u32, Function>,
    handlers: Vec<u32>,
    exception_frame: u32,
}

impl CallGraph {
    pub fn new(image: &Image<'_>) -> Result<Self> {
        let (mut functions, mut is_code) = (BTreeMap::new(), BTreeMap::new());
        for symbol in image.elf.symbols() {
            let (name, start) = (symbol.name()?, symbol.address() as u32 & !1);
            if name.starts_with("$t") || name.starts_with("$d") {
                is_code.insert(start, name.starts_with("$t"));
            } else if symbol.kind() == SymbolKind::Text && symbol.size() > 0 {
                let function = Function {
                    name: format!("{:#}", rustc_demangle::demangle(name)),
                    end: start + symbol.size() as u32,
                    ..Function::default()
                };
                functions.insert(start, function);
            }
        }
        let starts: BTreeSet<u32> = functions.keys().copied().collect();
        for (&start, function) in &mut functions {
            let read = function.read(image, start, &is_code, &starts);
            read.with_context(|| format!("in {}", function.name))?;
        }

        let table = image.elf.section_by_name(".vector_table");
        // The first two entries are the stack pointer and the reset handler.
        let vectors = table
            .context("no vector table")?
            .data()?
            .as_chunks()
            .0
            .iter()
            .skip(2);
        let handlers = vectors.map(|&vector| u32::from_le_bytes(vector) & !1);
        let hard_float = image.elf.elf_header().e_flags.get(object::LittleEndian)
            & object::elf::EF_ARM_ABI_FLOAT_HARD;
        Ok(Self {
            functions,
            handlers: handlers.filter(|&address| address != 0).collect(),
            exception_frame: if hard_float == 0 {
                EXCEPTION_FRAMES.0
            } else {
                EXCEPTION_FRAMES.1
            },
        })
    }

    /// Returns the most stack that the function `root` takes, if it never calls those `excluded`.
    pub fn depth(&self, root: &str, excluded: &[&str]) -> Result<u32> {
        let mut known = BTreeMap::new();
        for name in excluded {
            known.extend(self.named(name).map(|address| (address, Some(0))));
        }
        self.visit(self.find(root)?, &mut known)
    }

    /// Returns the callers of the panic machinery among all that `root` can call.
    pub fn panics(&self, root: &str) -> Result<Vec<&str>> {
        let mut reached = BTreeMap::new();
        self.visit(self.find(root)?, &mut reached)?;
        let is_panic = |address: &u32| {
            let name = &self.functions[address].name;
            ["panic", "_fail", "rust_begin_unwind"]
                .iter()
                .any(|part| name.contains(part))
        };
        let callers = reached
            .keys()
            .filter(|x| !is_panic(x))
            .map(|x| &self.functions[x]);
        Ok(callers
            .filter(|x| x.callees.iter().any(is_panic))
            .map(|x| &*x.name)
            .collect())
    }

    /// Returns the most that an interrupt adds. They have one priority, so they do not nest.
    pub fn interrupt(&self) -> Result<u32> {
        let mut deepest = 0;
        for &handler in &self.handlers {
            deepest = deepest.max(self.visit(handler, &mut BTreeMap::new())?);
        }
        Ok(self.exception_frame + deepest)
    }

    /// Returns the address of the one function that has `name` in its path.
    pub fn find(&self, name: &str) -> Result<u32> {
        match self.named(name).collect::<Vec<_>>()[..] {
            [address] => Ok(address),
            _ => bail!("not exactly one function is called {name}"),
        }
    }

    fn named(&self, name: &str) -> impl Iterator<Item = u32> {
        let is_named = move |x: &Function| {
            x.name.split("::").any(|part| part == name) && !x.name.contains('{')
        };
        self.functions
            .iter()
            .filter(move |(_, x)| is_named(x))
            .map(|(&address, _)| address)
    }

    /// `known` holds each finished function's depth, and `None` for those on the current path.
    fn visit(&self, address: u32, known: &mut BTreeMap<u32, Option<u32>>) -> Result<u32> {
        let function = self.functions.get(&address);
        let function = function.with_context(|| format!("no function starts at {address:#x}"))?;
        if let Some(depth) = known.get(&address) {
            return depth.with_context(|| format!("{} is recursive", function.name));
        }
        known.insert(address, None);
        let mut deepest = 0;
        for &callee in &function.callees {
            let depth = self.visit(callee, known);
            deepest = deepest.max(depth.with_context(|| format!("from {}", function.name))?);
        }
        known.insert(address, Some(function.frame + deepest));
        Ok(function.frame + deepest)
    }
}

impl Function {
    /// Finds the frame and the callees. `is_code` tells where code and literals begin.
    fn read(
        &mut self,
        image: &Image<'_>,
        start: u32,
        is_code: &BTreeMap<u32, bool>,
        functions: &BTreeSet<u32>,
    ) -> Result<()> {
        let (mut literals, mut loaded, mut indirect) = ([None; 16], BTreeSet::new(), false);
        let (mut next, mut previous) = (start, 0);
        while next < self.end {
            let (address, first) = (next, image.half(next)?);
            next += 2;
            let effect = match is_code.range(..=address).next_back() {
                Some((_, false)) => continue,
                _ if thumb::is_wide(first) => {
                    next += 2;
                    thumb::wide(address, first, image.half(address + 2)?)
                }
                _ => thumb::narrow(address, first),
            };
            match effect {
                Effect::Grow(bytes) => self.frame += bytes,
                Effect::Literal(register, place) => {
                    let word = image.word(place)?;
                    literals[register] = Some(word as i32);
                    // The address of Thumb code has its lowest bit set.
                    loaded.extend(functions.get(&(word ^ 1)));
                }
                Effect::AddToStack(register) => {
                    let added = literals[register].context("a frame of unknown size")?;
                    self.frame += added.min(0).unsigned_abs();
                }
                // An epilogue does this after subtracting a constant from the frame pointer.
                Effect::SetStack => ensure!(
                    matches!(previous, 0x1e00..=0x1fff | 0x3800..=0x3fff),
                    "a frame of unknown size"
                ),
                // Within a function a branch is a jump, but only a call goes back to the start.
                Effect::Branch(target) if (start + 1..self.end).contains(&target) => {}
                Effect::Branch(target) if target == start && self.frame == 0 => {}
                Effect::Branch(target) => self.callees.extend([target]),
                Effect::Indirect => indirect = true,
                Effect::Other => {}
            }
            previous = first;
        }
        if indirect {
            ensure!(!loaded.is_empty(), "a call to an unknown function");
            self.callees.append(&mut loaded);
        }
        Ok(())
    }
}

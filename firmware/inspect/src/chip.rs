//! Checks an image against probe-rs, as far as that goes without hardware.

use std::ops::Range;

use anyhow::{Result, ensure};
use probe_rs::config::Registry;

use crate::image::Image;

pub fn check(image: &Image<'_>, name: &str) -> Result<()> {
    let target = Registry::from_builtin_families().get_target_by_name(name)?;
    ensure!(target.name == name, "probe-rs calls it {}", target.name);
    let region = |address: u64| target.memory_map.iter().find(|x| x.contains(address));
    let holds = |outer: Range<u64>, inner: &Range<u64>| {
        outer.start <= inner.start && inner.end <= outer.end
    };

    let mut loader = target.flash_loader();
    for segment in image.segments()? {
        let start = u64::from(segment.address);
        let range = start..start + segment.data.len() as u64;
        loader.add_data(start, segment.data)?;
        let in_flash =
            region(start).is_some_and(|x| x.is_nvm() && holds(x.address_range(), &range));
        ensure!(in_flash, "{range:#x?} is not in the flash of {name}");
        let mut algorithms = target.flash_algorithms.iter();
        let writable = algorithms.any(|x| holds(x.flash_properties.address_range.clone(), &range));
        ensure!(writable, "probe-rs has no algorithm to flash {range:#x?}");
    }

    let stack = image.stack()?;
    for range in [&stack, &image.statics()?] {
        let range = u64::from(range.start)..u64::from(range.end);
        let ram = region(range.start).filter(|x| x.is_ram());
        let in_ram = ram.is_some_and(|x| holds(x.address_range(), &range));
        ensure!(in_ram, "{range:#x?} is not in the RAM of {name}");
    }
    let below = region(u64::from(stack.start) - 1);
    ensure!(below.is_none(), "a stack overflow would not fault");
    println!("the image fits {name}");
    Ok(())
}

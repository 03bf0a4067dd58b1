//! Scrambles a puzzle and logs its solution, and then tests the group on random members.
#![no_std]
#![no_main]

mod board;
#[cfg(not(words))]
mod programs;
#[cfg(words)]
mod words;

/// The file that the variable `GROUP` names, or else `group.rs`.
mod group {
    include!(env!("GROUP_FILE"));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    board::start();

    #[cfg(words)]
    {
        use groupsift_core::{Group, words::Move};

        let mut room = [Move::NONE; group::LONGEST];
        // Your own state would be `group::Element::from_images([...])`, with points from 0.
        let mut state = group::IDENTITY;
        for turn in group::GENERATORS.iter().cycle().take(20) {
            state = group::GROUP.multiply(&state, turn);
        }
        match group::word(&group::GROUP.invert(&state), &mut room) {
            Ok(Some(moves)) => defmt::info!("solution:{}", words::Named(moves)),
            Ok(None) => defmt::warn!("this state cannot be solved"),
            Err(_) => defmt::error!("this is no state"),
        }
        words::self_test(&mut room);
    }

    #[cfg(not(words))]
    programs::self_test();
    board::rest()
}

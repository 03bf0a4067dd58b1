//! Tests of the sift: in core, through the library, and through the command line.

#[path = "../common.rs"]
mod common;
#[path = "../elements/naive.rs"]
#[allow(dead_code)] // The tests of the elements use the rest.
mod naive;

mod actions;
mod against_gap;
mod any_group;
mod builder;
mod cases;
mod chain_files;
mod command_line;
mod costs;
mod exhaustive;
mod families;
mod front;
mod lie;
mod limits;
mod long_programs;
mod paper;
mod parts;
mod programs;
mod puzzles;
mod recognition;
mod rings;
mod shortcuts;
mod solve;
mod sporadic;
mod stabiliser_chains;
mod support;
mod words;

//! `groupsift chain verify` and `groupsift chain show`, run as a user runs them.

#[path = "../common.rs"]
mod common;

mod built_in;
mod refusals;
mod show;
mod support;

//! `groupsift chain verify` and `groupsift chain show`, run as a user runs them.

mod built_in;
mod refusals;
mod show;
mod support;

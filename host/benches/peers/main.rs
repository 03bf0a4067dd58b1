//! Measures groupsift beside its peers.

fn main() {}

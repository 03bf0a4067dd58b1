//! The `groupsift` tool.

fn main() {}

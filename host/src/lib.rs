//! Write elements of finite groups as straight-line programs, by generalised sifting.

pub mod element;
pub mod format;

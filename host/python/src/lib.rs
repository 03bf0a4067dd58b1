//! The native part of the Python package: a thin layer over the library's public interface.

mod arrays;
mod batch;
mod elements;
mod errors;
mod generators;
mod group;
mod interrupt;
mod programs;

/// The native part of groupsift. Use the package, not this module.
#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::generators::{Generators, Puzzle};
    #[pymodule_export]
    use crate::group::Group;
    #[pymodule_export]
    use crate::programs::Evaluator;

    /// Tells whether some built-in group has a chain of this name.
    #[pyfunction]
    fn is_built_in_chain(name: &str) -> bool {
        groupsift::ChainFile::is_built_in_name(name)
    }

    /// Runs the command-line tool, and returns its exit status.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| groupsift::cli::run_with(arguments))
    }
}

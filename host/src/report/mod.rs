//! Tables and drawings of chains. It may use `verify`.

mod columns;
mod measure;
mod sheet;
mod svg;
mod text;
mod verdict;

pub(crate) use measure::Measuring;
pub(crate) use sheet::Sheet;

//! The library's errors as the package's exceptions.

use std::fmt::Display;

use groupsift::Error;
use pyo3::{PyErr, import_exception};

import_exception!(groupsift._errors, BadInput);
import_exception!(groupsift._errors, OutOfReach);

pub fn bad_input(message: impl Display) -> PyErr {
    BadInput::new_err(message.to_string())
}

pub fn raise(error: Error) -> PyErr {
    match error {
        Error::Limit(message) => OutOfReach::new_err(message),
        other => bad_input(other),
    }
}

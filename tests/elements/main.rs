//! Tests: elements.

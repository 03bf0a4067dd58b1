//! Tests: sift.

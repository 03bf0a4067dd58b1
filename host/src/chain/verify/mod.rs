//! Checks a chain.

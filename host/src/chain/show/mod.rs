//! Prints and draws a chain.

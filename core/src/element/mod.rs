//! Element types of fixed capacity.

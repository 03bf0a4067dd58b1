//! Elements of any size.

//! The client of a board that runs the firmware.

//! No bytes on the line make the frame decoder panic, or stop it from receiving the next frame.
#![no_main]

use groupsift_core::wire::{self, Line, Receiver, Reply, Request};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut line = data.to_vec();
    // Random bytes would not get past the checksum, so they are sent as a message too.
    wire::send(1, &Raw(data), |bytes| line.extend(bytes)).unwrap();
    wire::send(2, &Request::Report, |bytes| line.extend(bytes)).unwrap();

    let mut receiver = Receiver::<512>::new();
    let mut last = None;
    for byte in line {
        let Some(Ok(frame)) = receiver.push(byte) else {
            continue;
        };
        let _ = frame.message::<Reply<'_, Vec<Line>>>();
        last = frame.message::<Request>().ok();
        if let Some(Request::Sift { element, .. }) = &last {
            (0..=wire::MAX_DIMENSION + 1).for_each(|dimension| _ = element.element(dimension));
        }
    }
    assert_eq!(last, Some(Request::Report));
});

/// Bytes that postcard writes as they are, with no length before them.
struct Raw<'a>(&'a [u8]);

impl serde::Serialize for Raw<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeTuple;
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0
            .iter()
            .try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

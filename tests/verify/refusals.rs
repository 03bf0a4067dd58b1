//! Unsound chains end with status 1, and bad input with status 2.

use groupsift::ChainFile;
use groupsift::groupsift_core::chain::layout::{Body, Fraction, MAGIC, VERSION_1, checksum};
use tempfile::NamedTempFile;

use crate::support::{Run, chain};

/// Runs `line` on a file that holds `body`, with a right checksum.
pub fn on_file(line: &str, body: Body<'_>) -> Run {
    let mut bytes = postcard::to_allocvec(&(MAGIC, VERSION_1, body)).unwrap();
    bytes.extend(checksum(&bytes));
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    chain(line, &["--chain", file.path().to_str().unwrap()])
}

#[test]
fn the_papers_p_for_j2_is_unsound() {
    let file = ChainFile::built_in("J2", Some("paper-2")).unwrap();
    let mut steps: Vec<_> = file.chain().steps().collect();
    steps[0].p = Fraction(1, 6);
    let steps: Vec<u8> = (steps
        .iter()
        .flat_map(|step| postcard::to_allocvec(step).unwrap()))
    .collect();
    let body = Body {
        steps: &steps,
        ..*file.chain().body()
    };
    let fault = "the stated p = 1/6 is above the true one, 1/7";
    let text = on_file("verify --group J2", body);
    assert_eq!(
        (text.status, text.out),
        (1, format!("J2 paper-2 is unsound: step 1: {fault}.\n"))
    );
    let json = on_file("verify --format json", body);
    let expected = serde_json::json!({
        "sound": false, "group": "J2", "chain": "paper-2", "step": 1, "fault": fault,
    });
    assert_eq!((json.status, json.object()), (1, expected));
}

#[test]
fn bad_input_gets_a_message_and_no_verdict() {
    let file = ChainFile::built_in("M11", None).unwrap();
    let sound = *file.chain().body();
    let cases = [
        (chain("verify --group M13", &[]), "unknown group"),
        (
            chain("verify --group M12 --chain paper-2", &[]),
            "no chain `paper-2`",
        ),
        (
            chain("verify --group Ly --chain paper-1", &[]),
            "LyG1-f5r111B0.m1",
        ),
        (chain("verify --chain absent.chain", &[]), "absent.chain"),
        (chain("show --group M11 --epsilon 0.7", &[]), "error bound"),
        (on_file("verify --group M12", sound), "the chain is for M11"),
        (
            on_file(
                "verify",
                Body {
                    notes: &[],
                    ..sound
                },
            ),
            "damaged",
        ),
        (
            on_file(
                "show",
                Body {
                    notes: &[],
                    ..sound
                },
            ),
            "damaged",
        ),
        (
            on_file(
                "verify",
                Body {
                    group: "mine",
                    ..sound
                },
            ),
            "--gens",
        ),
    ];
    for (run, message) in cases {
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains(message),
            "{run:?}"
        );
    }
}

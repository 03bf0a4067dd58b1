//! Runs the peers in GAP.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use groupsift::element::{Element, Shape};

use crate::Result;
use crate::tool::{ROOT, output, write_elements};

pub fn gap() -> Command {
    Command::new(std::env::var("GROUPSIFT_GAP").unwrap_or("gap".into()))
}

/// Tells whether there is a GAP with genss, recog and cvec, as conda-forge's is.
pub fn has_packages() -> bool {
    let test =
        r#"QUIT_GAP(ForAll(["genss", "recog", "cvec"], x -> LoadPackage(x, false) = true));"#;
    output(gap().args(["-q", "-A", "-c", test])).is_ok()
}

/// Returns the figures that `call` prints for these generators and members, if it does in time.
pub fn in_gap(
    call: &str,
    elements: [Vec<Element>; 2],
    time_out: Duration,
) -> Result<Option<Vec<f64>>> {
    let folder = tempfile::tempdir()?;
    for (prefix, elements) in ["g", "x"].into_iter().zip(elements) {
        for (x, number) in elements.into_iter().zip(1..) {
            let path = folder.path().join(format!("{prefix}{number}"));
            match x.shape() {
                Shape::OverRing { .. } => std::fs::write(path, x.to_string())?,
                _ => write_elements(&path, [x])?,
            }
        }
    }
    let mut command = gap();
    command.args(["-q", "-A", "-r", "--quitonbreak", "-o", "8g"]);
    command.arg(format!("{ROOT}/host/benches/peers/any_group.g"));
    command
        .args(["-c", call])
        .env("GROUPSIFT_FOLDER", folder.path());
    Ok(answer(command.stderr(Stdio::null()), time_out)
        .map_err(|error| format!("{error}; GROUPSIFT_GAP must name a GAP with genss and recog"))?)
}

/// Runs GAP, which prints `ready` and then a line of figures. Returns `None` if there are none
/// within `time_out` of its being ready.
fn answer(command: &mut Command, time_out: Duration) -> Result<Option<Vec<f64>>> {
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()?;
    let lines = BufReader::new(child.stdout.take().ok_or("no pipe from GAP")?).lines();
    let mut lines = lines.map_while(std::io::Result::ok);
    let ready = lines.any(|line| line.trim() == "ready");
    let (sender, receiver) = mpsc::channel();
    let figures = |line: String| Some(line.trim().strip_prefix("figures ")?.to_owned());
    std::thread::spawn(move || sender.send(lines.find_map(figures)));
    let figures = receiver.recv_timeout(time_out).ok().flatten();
    child.kill()?;
    child.wait()?;
    if !ready {
        return Err("GAP did not get ready".into());
    }
    let parse = |line: String| {
        line.split_whitespace()
            .map(str::parse)
            .collect::<std::result::Result<_, _>>()
    };
    Ok(figures.map(parse).transpose()?)
}

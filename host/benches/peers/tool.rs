//! Runs the `groupsift` tool on the data, as a user would.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use groupsift::element::Element;
use groupsift::format::write_meataxe;
use serde_json::Value;

use crate::Result;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
pub const TOOL: &str = env!("CARGO_BIN_EXE_groupsift");

/// A representation in `../shared/data`, by the stem of its files.
#[derive(Clone, Copy)]
pub struct Representation(pub &'static str);

impl Representation {
    pub fn group(self) -> &'static str {
        let name = self.0.split('-').next().unwrap_or_default();
        name.strip_suffix("G1").unwrap_or(name)
    }

    pub fn files(self) -> [String; 2] {
        let folders = [
            "generated",
            "atlas",
            "sporadic/computed",
            "sporadic/published",
        ];
        let stems = folders.map(|folder| format!("{ROOT}/../shared/data/{folder}/{}", self.0));
        let stem = stems
            .iter()
            .find(|stem| Path::new(&format!("{stem}.m1")).exists());
        ["m1", "m2"].map(|end| format!("{}.{end}", stem.unwrap_or(&stems[0])))
    }

    /// Returns a name such as `M12 in GL(16, 11)`.
    pub fn title(self) -> String {
        if let Some((_, degree)) = self.0.split_once("-p") {
            return format!("{} in Sym({degree})", self.group());
        }
        let shape = self.0.rsplit("-f").next().unwrap_or_default();
        let (field, dimension) = shape
            .trim_end_matches("B0")
            .split_once('r')
            .unwrap_or_default();
        format!("{} in GL({dimension}, {field})", self.group())
    }

    /// Returns the command `groupsift bench` for this representation.
    pub fn bench(self, options: &str) -> Command {
        bench(
            &self.files(),
            &format!("--group {} {options}", self.group()),
        )
    }
}

pub fn bench(generators: &[impl AsRef<Path>], options: &str) -> Command {
    let mut command = Command::new(TOOL);
    command.args(["bench", "--format", "json"]);
    for file in generators {
        command.arg("--gens").arg(file.as_ref());
    }
    command.args(options.split_whitespace());
    command
}

/// Returns what `command` prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output();
    let output = output.map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{program} failed: {message}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// One JSON object of figures.
pub struct Figures(pub Value);

impl Figures {
    pub fn of(command: &mut Command) -> Result<Self> {
        Ok(Self(serde_json::from_str(&output(command)?)?))
    }

    pub fn get(&self, name: &str) -> Result<f64> {
        Ok(self.0[name]
            .as_f64()
            .ok_or_else(|| format!("no figure `{name}`"))?)
    }
}

/// Returns the least of a few measurements, which is the one least disturbed.
pub fn least(times: usize, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..times).try_fold(f64::INFINITY, |least, _| Ok(least.min(measure()?)))
}

pub fn write_elements(path: &Path, elements: impl IntoIterator<Item = Element>) -> Result<()> {
    let (mut file, mut text) = (BufWriter::new(File::create(path)?), Vec::new());
    for element in elements {
        text.clear();
        write_meataxe(&mut text, &element);
        file.write_all(&text)?;
    }
    Ok(file.flush()?)
}

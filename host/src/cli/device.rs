//! `groupsift device`: sifting on a board, or on an emulated one.

use std::fmt::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand};
use groupsift_core::Outcome;
use groupsift_core::wire::{self, Report};
use serde_json::json;

use super::console::{Failure, ReportStyle, note, print};
use super::stream::{self, Sift};
use crate::chain::stored::DEFAULT_EPSILON;
use crate::device::self_test::{self, Findings, Settings};
use crate::device::{Device, DeviceChain, Emulator, Machine, Port, Remote, log};
use crate::element::Element;
use crate::program::lines::Program;

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  groupsift device info --port /dev/ttyACM0
  groupsift device sift --emulate microbit --group M12 --random 3
  groupsift device selftest --emulate netduinoplus2")]
pub(super) struct Arguments {
    #[command(flatten)]
    board: Board,
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Board")]
struct Board {
    /// The board's serial port, such as /dev/ttyACM0.
    #[arg(long, global = true, value_name = "NAME")]
    port: Option<String>,
    /// Start QEMU as this board.
    #[arg(long, global = true, value_name = "BOARD")]
    emulate: Option<Machine>,
    /// The image to emulate [default: the one built in the surrounding checkout]
    #[arg(long, global = true, value_name = "FILE")]
    image: Option<PathBuf>,
    /// How long to wait for each reply.
    #[arg(long, global = true, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Show the board, its chains and its memory.
    Info {
        /// How the figures are written.
        #[arg(long, value_enum, default_value = "text")]
        format: ReportStyle,
    },
    /// Sift on the board, check each program on the host, and print what `groupsift sift` prints.
    // The two hidden options change no answer, so the arguments of `sift` can be reused as they are.
    #[command(mut_arg("threads", |x| x.hide(true)), mut_arg("black_box", |x| x.hide(true)))]
    Sift(Box<Sift>),
    /// Run any image in QEMU and show its log, until it rests or is silent for the timeout.
    Log,
    /// Test and measure every chain on the board, against the host.
    #[command(
        after_help = "Exit status: 0 if the board passes, 1 if an answer differs, 2 for a fault."
    )]
    Selftest {
        /// How many random members to sift with each chain.
        #[arg(long, value_name = "N", default_value = "100")]
        count: NonZeroUsize,
        /// The error bound of the randomised chains [default: 1e-9]
        #[arg(long, value_name = "E", default_value_t = DEFAULT_EPSILON, hide_default_value = true)]
        epsilon: f64,
        /// The seed of all random choices.
        #[arg(long, value_name = "N", default_value_t)]
        seed: u64,
        /// How the figures are written.
        #[arg(long, value_enum, default_value = "text")]
        format: ReportStyle,
    },
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|x| (0.001..=86_400.0).contains(x));
    (seconds.map(Duration::from_secs_f64)).ok_or("expected a number from 0.001 to 86400")
}

impl Board {
    fn connect(&self) -> Result<Device, Failure> {
        Ok(match (&self.port, self.emulate, self.image.as_deref()) {
            (Some(name), None, None) => {
                Device::connect(Box::new(Port::open(name, self.timeout)?), self.timeout)?
            }
            (None, Some(machine), image) => {
                Device::connect(Box::new(Emulator::start(machine, image)?), self.timeout)?
            }
            _ => return Err(
                "pass either `--port NAME`, or `--emulate BOARD` with or without `--image FILE`"
                    .into(),
            ),
        })
    }
}

/// Returns whether every element was a member, or whether the board passed.
pub(super) fn run(Arguments { board, command }: &Arguments) -> Result<bool, Failure> {
    match *command {
        Command::Info { format } => info(&mut board.connect()?, format).map(|()| true),
        Command::Log => {
            let machine = board.emulate.filter(|_| board.port.is_none());
            let machine =
                machine.ok_or("pass `--emulate BOARD`: on a real board, probe-rs shows the log")?;
            let show = |message| Ok::<_, Failure>(print(format!("{message}\n"))?);
            log::follow(machine, board.image.as_deref(), board.timeout, show).map(|()| true)
        }
        Command::Sift(ref arguments) => {
            let (source, sifting) = (&arguments.source, arguments.sifting);
            let sifter = source
                .generators
                .sifter(sifting.options(source)?.unsplit())?;
            let device = &mut board.connect()?;
            let remote = Remote::new(device, &sifter, source.chain.is_some())?;
            if arguments.word_options().is_some() {
                note(
                    "note: the board gives programs, and these words are made on the host; `groupsift new` makes them on a board",
                );
            }
            stream::run_on(arguments, &sifter, remote)
        }
        Command::Selftest {
            count,
            epsilon,
            seed,
            format,
        } => {
            let count = count.get();
            selftest(
                board,
                Settings {
                    count,
                    epsilon,
                    seed,
                },
                format,
            )
        }
    }
}

impl stream::Engine for Remote<'_> {
    fn sift(&mut self, element: &Element, index: u64) -> Result<Outcome, Failure> {
        Ok(Remote::sift(self, element, index)?)
    }

    fn program(&mut self) -> &Program {
        self.answer.program()
    }

    fn caveat(&self) -> Option<&str> {
        self.caveat
    }
}

fn info(device: &mut Device, style: ReportStyle) -> Result<(), Failure> {
    let report = device.report()?;
    let milliseconds = 1e3 * report.sift_ticks as f64 / f64::from(device.ticks_per_second);
    if style == ReportStyle::Json {
        let chains = device.chains.iter().map(|chain| {
            json!({"group": chain.group, "chain": chain.name, "default": chain.is_default,
                   "stored_elements": chain.stored_elements})
        });
        let object = json!({
            "board": device.board, "firmware": device.firmware, "protocol": wire::VERSION,
            "chains": chains.collect::<Vec<_>>(), "max_dimension": wire::MAX_DIMENSION,
            "flash_bytes": report.flash, "static_bytes": report.statics,
            "heap_bytes": report.heap, "heap_used_bytes": report.heap_used,
            "stack_size_bytes": report.stack, "stack_peak_bytes": report.stack_peak,
            "sifts": report.sifts, "sift_milliseconds": milliseconds,
        });
        return Ok(print(format!("{object}\n"))?);
    }
    let (board, firmware) = (&device.board, &device.firmware);
    let mut text = format!("{board}, firmware {firmware}, protocol {}\n", wire::VERSION);
    for chain in &device.chains {
        let (title, stored) = (title(chain), chain.stored_elements);
        writeln!(text, "{title}: {stored} stored elements")?;
    }
    writeln!(text, "{}", memory(&report))?;
    writeln!(
        text,
        "since reset: {} sifts in {milliseconds:.1} ms",
        report.sifts
    )?;
    Ok(print(text)?)
}

fn title(chain: &DeviceChain) -> String {
    let default = if chain.is_default { " (default)" } else { "" };
    format!("{} {}{default}", chain.group, chain.name)
}

fn memory(report: &Report) -> String {
    format!(
        "flash {} bytes, static data {}, heap {} of {}, peak stack {} of {}",
        report.flash,
        report.statics,
        report.heap_used,
        report.heap,
        report.stack_peak,
        report.stack
    )
}

fn selftest(board: &Board, settings: Settings, style: ReportStyle) -> Result<bool, Failure> {
    let device = &mut board.connect()?;
    let chains = device.chains.clone();
    let test = |chain| self_test::run(device, chain, settings);
    let results: Vec<Findings> = chains.iter().map(test).collect::<Result<_, _>>()?;
    // Taken last, so that the stack's peak covers everything.
    let report = device.report()?;
    let ram = u64::from(report.statics) + u64::from(report.heap) + u64::from(report.stack_peak);

    // An emulator counts instructions, and only a real board tells the time.
    let (unit, per_tick) = match board.emulate {
        Some(machine) => ("instructions", machine.instructions_per_tick()),
        None => ("microseconds", 1e6 / f64::from(device.ticks_per_second)),
    };
    let mut text = String::new();
    for (chain, findings) in chains.iter().zip(&results) {
        let Findings {
            members,
            outsiders,
            uploaded,
            ..
        } = findings;
        let mean = (members.total_ticks as f64 * per_tick / members.sifted as f64).round() as u64;
        let max = (f64::from(members.max_ticks) * per_tick).round() as u64;
        let stack = members
            .stack_bytes
            .max(outsiders.stack_bytes)
            .max(uploaded.stack_bytes);
        if style == ReportStyle::Json {
            let object = json!({
                "board": board.emulate.map_or(&*device.board, |machine| machine.name()),
                "group": chain.group, "chain": chain.name, "default": chain.is_default,
                "flash_bytes": report.flash, "ram_bytes": ram, "stack_bytes": stack,
                "heap_bytes": findings.heap_bytes, "epsilon": settings.epsilon,
                "program_capacity": findings.program_capacity, "max_lines": members.max_lines,
                format!("mean_{unit}"): mean, format!("max_{unit}"): max,
                "sifted": members.sifted, "correct": members.correct,
                "undecided": members.undecided, "passed": findings.passed(),
            });
            writeln!(text, "{object}")?;
            continue;
        }
        writeln!(text, "{}", title(chain))?;
        for (what, tally) in [
            ("members", members),
            ("outsiders", outsiders),
            ("members after an upload", uploaded),
        ] {
            write!(
                text,
                "  {} of {} {what} correct",
                tally.correct, tally.sifted
            )?;
            match tally.undecided {
                0 => writeln!(text)?,
                count => writeln!(text, ", {count} undecided as on the host")?,
            }
        }
        writeln!(
            text,
            "  {mean} {unit} on average, {max} at most; {stack} bytes of stack"
        )?;
    }
    let passed = results.iter().all(Findings::passed);
    if style == ReportStyle::Text {
        let verdict = if passed { "passed" } else { "FAILED" };
        writeln!(text, "{}\n{verdict}", memory(&report))?;
    }
    print(text)?;
    Ok(passed)
}

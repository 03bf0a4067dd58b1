//! `groupsift chain show`.

use std::num::NonZeroUsize;

use clap::Args;

use super::console::{Failure, note, print};
use super::source::{PATIENT, Source, chain_generators, plan};
use crate::error::Error;
use crate::report::{Measuring, Sheet};

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  groupsift chain show --group M12 --chain paper-1
  groupsift chain show --group Ly --chain paper-1 --svg > Ly.svg")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Write a picture in SVG in place of the table.
    #[arg(long)]
    svg: bool,
    /// The error bound with which costs are measured. The default is the paper's.
    #[arg(
        long,
        value_name = "E",
        default_value_t = 0.01,
        allow_hyphen_values = true
    )]
    epsilon: f64,
    /// How many random members are sifted for the costs [default: 10 to 1000, by their size]
    #[arg(long, value_name = "N")]
    count: Option<NonZeroUsize>,
    /// The seed of all random choices.
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    if !(arguments.epsilon > 0.0 && arguments.epsilon < 0.5) {
        return Err(groupsift_core::Error::ErrorBound.into());
    }
    let file = match arguments.source.running_chain()? {
        Some((file, _)) => file,
        None => arguments.source.chain_file()?,
    };
    let show = |sheet: Sheet| {
        print(if arguments.svg {
            sheet.svg()
        } else {
            sheet.to_string()
        })
    };
    if file.chain().is_stabiliser_chain() {
        return Ok(show(Sheet::of_stabilisers(&file))?);
    }
    let plan = plan(&arguments.source, &file)?;
    let measuring = Measuring {
        epsilon: arguments.epsilon,
        count: arguments.count.map(usize::from),
        seed: arguments.seed,
    };
    let (measured, missing) = match chain_generators(&arguments.source, &file) {
        Ok(group) => (
            Some(measuring.run(&file, &plan, &group, &PATIENT.start())?),
            None,
        ),
        Err(failure) => match failure.downcast_ref() {
            Some(Error::MissingGenerators(_)) => (None, Some(failure)),
            _ => return Err(failure),
        },
    };
    show(Sheet::new(&file.chain(), &plan, measured))?;
    if let Some(missing) = missing {
        note(format_args!("No costs were measured, because {missing}."));
    }
    Ok(())
}

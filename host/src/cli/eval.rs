//! `groupsift eval`: from programs to elements.

use super::arguments::{ElementStyle, Eval};
use super::{Failure, print};
use crate::format::{Scripts, write_gap, write_meataxe};
use crate::sifter::ambient;

pub(super) fn run(arguments: &Eval) -> Result<(), Failure> {
    let generators = arguments.generators.given_or_built_in()?;
    let ambient = ambient(&generators)?;
    for script in Scripts::open(&arguments.program)? {
        let mut text = Vec::new();
        for element in script?.evaluate(&ambient, &generators)? {
            match arguments.format {
                ElementStyle::Meataxe => write_meataxe(&mut text, &element),
                ElementStyle::Gap => {
                    write_gap(&mut text, &element);
                    text.extend(b";\n");
                }
            }
        }
        print(text)?;
    }
    Ok(())
}

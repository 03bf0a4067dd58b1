//! The evaluator of programs.

use groupsift_core::{Error, Group};

use super::lines::{Append, Line, Program, Value};

impl Program {
    /// Returns the program's value in any `group`, on one of the `generators` for each input.
    ///
    /// # Errors
    /// The number of generators is wrong.
    pub fn evaluate<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
    ) -> Result<G::Element, Error> {
        match generators.len() == self.inputs() as usize {
            true => Ok(self.value(group, generators)),
            false => Err(Error::GeneratorCount),
        }
    }

    /// The same where the number of generators is known to be right.
    pub(crate) fn value<G: Group>(&self, group: &G, generators: &[G::Element]) -> G::Element {
        (self.values_of(&[self.output()], group, generators)).swap_remove(0)
    }

    /// Returns a program of products alone, with the `wanted` values in it. Its inputs are these, and then their inverses.
    pub(crate) fn without_inverses(&self, wanted: &[Value]) -> (Self, Vec<Value>) {
        let mut products = Self::new(2 * self.inputs() as usize);
        let mut pairs =
            Vec::from_iter((0..self.inputs()).map(|input| [input, self.inputs() + input]));
        for &line in self.lines() {
            let [[x, x_inverse], [y, y_inverse]] =
                line.operands().map(|value| pairs[value as usize]);
            pairs.push(match line {
                Line::Multiply(..) => [(x, y), (y_inverse, x_inverse)]
                    .map(|(x, y)| products.push(Line::Multiply(x, y))),
                Line::Invert(_) => [x_inverse, x],
            });
        }
        (
            products,
            wanted
                .iter()
                .map(|value| value.map(|x| pairs[x as usize][0]))
                .collect(),
        )
    }

    /// Returns the elements that the `wanted` values stand for.
    ///
    /// Only the lines that they need are run, and a result is kept only until its last use, so the
    /// memory does not grow with the length of the program.
    pub(crate) fn values_of<G: Group>(
        &self,
        wanted: &[Value],
        group: &G,
        generators: &[G::Element],
    ) -> Vec<G::Element> {
        let inputs = self.inputs() as usize;
        let mut reads_left = vec![0_u32; self.values()];
        for &value in wanted.iter().flatten() {
            reads_left[value as usize] += 1;
        }
        for (index, line) in self.lines().iter().enumerate().rev() {
            if reads_left[inputs + index] > 0 {
                (line.operands().iter()).for_each(|&x| reads_left[x as usize] += 1);
            }
        }

        // Each result that is still to be read has a slot, and a slot that is emptied is used again.
        let (mut slots, mut empty): (Vec<Option<G::Element>>, _) = (Vec::new(), Vec::new());
        let mut slot_of = vec![0_u32; self.values()];
        for (&line, value) in self.lines().iter().zip(inputs..) {
            if reads_left[value] == 0 {
                continue;
            }
            let [x, y] = line
                .operands()
                .map(|x| read(x, generators, (&slots, &slot_of)));
            let result = match line {
                Line::Multiply(..) => group.multiply(x, y),
                Line::Invert(_) => group.invert(x),
            };
            for operand in line.operands().map(|x| x as usize) {
                reads_left[operand] -= 1;
                if reads_left[operand] == 0 && operand >= inputs {
                    slots[slot_of[operand] as usize] = None;
                    empty.push(slot_of[operand]);
                }
            }
            slot_of[value] = empty.pop().unwrap_or_else(|| {
                slots.push(None);
                slots.len() as u32 - 1
            });
            slots[slot_of[value] as usize] = Some(result);
        }
        let element = |value: &Value| match *value {
            Some(value) => read(value, generators, (&slots, &slot_of)).clone(),
            None => group.identity(),
        };
        wanted.iter().map(element).collect()
    }
}

/// Returns an input, or the result of a line.
fn read<'a, E>(value: u32, inputs: &'a [E], (slots, slot_of): (&'a [Option<E>], &[u32])) -> &'a E {
    let result = || slots[slot_of[value as usize] as usize].as_ref();
    (inputs.get(value as usize).or_else(result)).expect("a result is kept until its last use")
}

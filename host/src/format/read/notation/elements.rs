//! From a value to the elements that it stands for.

use std::collections::VecDeque;

use super::cycles::Cycles;
use super::language::Language;
use super::lines::names_generators;
use super::number::Number;
use super::tokens::Parsed;
use super::value::{self, Item, Value};
use crate::element::Element;
use crate::error::format::Cause;
use crate::format::entries::Domain;
use crate::format::read::located::{Found, Located};
use crate::format::read::notes::{Guess, Notes};
use crate::format::read::options::Options;
use crate::format::read::points::Counting;

const TUPLES: &str = "a list of tuples is read as one permutation, as Sage reads it";

/// The elements and faults that are ready to be handed out, in the order of the file.
#[derive(Default)]
pub(super) struct Elements {
    pub(super) queue: VecDeque<Parsed<Found>>,
    pub(super) language: Language,
    /// Whether a statement has been a list of tuples, and whether one could be read in two ways.
    has_tuples: bool,
    doubtful: bool,
    /// Whether the generators were Sage's lists of tuples.
    pub(super) after_tuples: bool,
}

impl Elements {
    /// Returns the elements of `item`, if it is nothing else.
    pub(super) fn of(item: &Item, options: &Options) -> Vec<Element> {
        let mut elements = Self::default();
        elements.add(item.clone(), options, &mut Notes::default());
        let elements = elements.queue.into_iter().map(|x| Ok(x?.located.element));
        elements.collect::<Parsed<_>>().unwrap_or_default()
    }

    /// Adds the value of a statement in a file of `generators`, or of elements.
    pub(super) fn add_statement(
        &mut self,
        mut item: Item,
        generators: bool,
        options: &Options,
        notes: &mut Notes,
    ) {
        // A record or dictionary may have other lists than the one that is wanted.
        let is_wanted = |entry: &Item| {
            let name = entry.name.as_deref().unwrap_or_default();
            !entry.value.items().is_empty()
                && (if generators {
                    names_generators(name) || name == "moves"
                } else {
                    name == "elements"
                })
        };
        if let Value::List(entries) = &mut item.value
            && entries.iter().all(|entry| entry.name.is_some())
            && let Some(wanted) = entries.iter().position(is_wanted)
        {
            let wanted = entries.swap_remove(wanted);
            if let Some(other) = entries.first() {
                let text = format!(
                    "ignored, like every entry but {}",
                    wanted.name.as_deref().unwrap_or_default()
                );
                notes.add(Guess::Ignored, other.position, text);
            }
            return self.add(wanted, options, notes);
        }
        let is_nested = |entry: &Item| entry.value.items().iter().any(|x| x.name.is_some());
        if let Value::List(entries) = &item.value
            && entries.len() > 1
            && let Some(nested) = entries.iter().find(|x| x.name.is_some() && is_nested(x))
        {
            let text = "the elements of this entry and of those beside it are all read";
            notes.add(Guess::Gathered, nested.position, text);
        }
        let is_list = item.name.as_deref().is_some_and(names_generators);
        let Some(cycles) = listed_cycles(&item.value)
            .filter(|x| x.count() > 0 && !self.language.keeps_lists_apart() && !is_list)
        else {
            return self.add(item, options, notes);
        };
        let has_two_readings = cycles.count() > 1 && cycles.are_disjoint();
        if options.one_per_line || has_two_readings && cycles.iter().any(|cycle| cycle.len() == 1) {
            return self.add_inner(item, options, notes);
        }
        self.doubtful |= has_two_readings;
        if self.doubtful && self.has_tuples || has_two_readings && self.after_tuples {
            item.value = Value::Fault(tuples_or_permutations().at(item.position));
        } else if has_two_readings && !generators {
            let text = "each cycle of the list is read as a permutation; \
                        if the list is one, as in Sage, pass the option `one_per_line`";
            notes.add(Guess::SeveralCycles, item.position, text);
        }
        self.has_tuples = true;
        self.add(item, options, notes);
    }

    fn add(&mut self, item: Item, options: &Options, notes: &mut Notes) {
        let Item {
            position,
            name,
            value,
        } = item;
        let mut doubt = None;
        let element = match value {
            Value::Element(element, counting) => Ok((element, counting)),
            Value::Tuple(cycle) => {
                let is_full = options.degree().is_none_or(|n| n == cycle.points().len());
                let is_open =
                    is_full && !self.language.keeps_lists_apart() && options.from_zero.is_none();
                let element = cycle.plain();
                if is_open
                    && matches!(element, Ok((_, Counting::Plain | Counting::Zero)))
                    && cycle.is_like_tuple()
                {
                    let text = "this is read as a cycle; put images in square brackets";
                    notes.add(Guess::Cycle, position, text);
                }
                element
            }
            Value::Row(images) => value::images(&images),
            Value::List(ref items) if is_matrix(items, options) => {
                let domain = options.matrix_field();
                if domain.is_none() && !mean_themselves(items) {
                    doubt = Some(no_field(items).at(position));
                }
                let matrix = value::matrix(
                    &value,
                    domain.unwrap_or(Domain::Numbers),
                    None,
                    options.integers,
                );
                (matrix.map(|matrix| (matrix, Counting::Silent))).map_err(|cause| {
                    if domain.is_none() && !is_square(items) {
                        no_field(items)
                    } else {
                        cause
                    }
                })
            }
            Value::List(ref items)
                if are_cycles(items, options) && self.language.keeps_lists_apart() =>
            {
                Err(Cause::invalid(
                    "in GAP, Magma and Maple a list of lists is no permutation: write cycles in parentheses",
                ))
            }
            Value::List(ref items) if are_cycles(items, options) => {
                let text = "these lists are read as the cycles of one permutation";
                cyclic_form(items).inspect(|_| notes.add(Guess::Tuples, position, text))
            }
            Value::List(items) => {
                if value::rows(&items).is_some()
                    && items[0].name.is_none()
                    && !options.wants_permutations()
                {
                    let text = "each row is read as the images of a permutation";
                    notes.add(Guess::Images, position, text);
                }
                for item in items {
                    self.add_inner(item, options, notes);
                }
                return;
            }
            Value::Group(items) => {
                return items.into_iter().for_each(|x| self.add(x, options, notes));
            }
            Value::Fault(error) => return self.queue.push_back(Err(error)),
            _ => Err(Cause::syntax("a matrix or a permutation", value.kind())),
        };
        let found = element.map(|(element, counting)| Found {
            located: Located::new(element, position),
            name,
            counting,
            doubt,
        });
        self.queue
            .push_back(found.map_err(|cause| cause.at(position)));
    }

    /// Adds an item of a list. There, a list of tuples is one permutation.
    pub(super) fn add_inner(&mut self, mut item: Item, options: &Options, notes: &mut Notes) {
        if let Some(cycles) = listed_cycles(&item.value)
            && (cycles.count() > 0 || options.wants_permutations())
        {
            if cycles.count() > 1 && !options.one_per_line {
                notes.add(Guess::Tuples, item.position, TUPLES);
            }
            let fault = |cause: Cause| Value::Fault(cause.at(item.position));
            item.value = cycles.plain().map_or_else(fault, Value::permutation);
        }
        self.add(item, options, notes);
    }
}

/// Returns the cycles of a list of tuples. Those that have names are permutations of their own.
fn listed_cycles(value: &Value) -> Option<Cycles> {
    match value {
        Value::List(items) if items.iter().all(|item| item.name.is_none()) => value::tuples(items),
        _ => None,
    }
}

fn tuples_or_permutations() -> Cause {
    Cause::Ambiguous(
        "a list such as [(1,2),(3,4)] is one permutation in Sage, and two in GAP: \
         pass the option `one_per_line` for one, or end each list with `;` for two"
            .into(),
    )
}

/// Tells whether rows are cycles, as in SymPy's `cyclic_form`. Two lists of images share a point.
fn are_cycles(items: &[Item], options: &Options) -> bool {
    let Some(cycles) =
        value::rows(items).and_then(|_| value::cycles(items.iter().map(|x| &x.value)).ok()?)
    else {
        return false;
    };
    // One list is images, unless it begins as a cycle does and is more likely to be one.
    let is_full = options
        .degree()
        .is_none_or(|degree| degree == cycles.points().len());
    let is_images = items.len() == 1
        && are_images(items)
        && match cycles.points() {
            points @ [0 | 1, ..] if points.is_sorted() => false,
            [0, ..] => false,
            points @ [1, ..] => is_full || points.contains(&0),
            _ => true,
        };
    items[0].name.is_none() && cycles.are_disjoint() && !is_images
}

fn cyclic_form(items: &[Item]) -> Result<(Element, Counting), Cause> {
    if items.len() == 1 && are_images(items) {
        return Err(Cause::Ambiguous(
            "the inner list is a cycle, or a list of images: \
             write a cycle in parentheses, and images in one pair of brackets"
                .into(),
        ));
    }
    value::cycles(items.iter().map(|item| &item.value))?
        .unwrap_or_default()
        .plain()
}

/// Tells whether `value` is plain integers that `options` make an element of.
pub(super) fn is_plain_element(value: &Value, options: &Options) -> bool {
    match value {
        Value::Row(_) => options.wants_permutations(),
        Value::List(items) => options.matrix_field().is_some() && value::rows(items).is_some(),
        _ => false,
    }
}

/// With no field, only what cannot be a matrix is taken for lists of images.
fn is_matrix(items: &[Item], options: &Options) -> bool {
    match value::rows(items) {
        None => false,
        Some(_) if options.wants_permutations() => false,
        Some(_) if options.matrix_field().is_some() => true,
        // Rows with names are no rows of a matrix.
        Some(_) if items.iter().all(|item| item.name.is_some()) && are_images(items) => false,
        Some(_) => is_square(items) || !are_images(items) && !are_cycles(items, options),
    }
}

/// Tells whether some entry of these rows can be nothing but a number of characteristic 0.
fn mean_themselves(items: &[Item]) -> bool {
    value::rows(items)
        .into_iter()
        .flatten()
        .flatten()
        .any(Number::means_itself)
}

fn is_square(items: &[Item]) -> bool {
    value::rows(items).is_some_and(|rows| value::square(&rows).is_ok())
}

pub(super) fn are_images(items: &[Item]) -> bool {
    let rows = value::rows(items).unwrap_or_default();
    rows.iter().all(|row| value::images(row).is_ok())
}

pub(super) fn no_field(items: &[Item]) -> Cause {
    let rows = value::rows(items).unwrap_or_default();
    let mut numbers = rows.iter().copied().flatten();
    if numbers.any(|number| matches!(number, Number::Scalar { .. })) {
        return value::square(&rows).err().unwrap_or(Cause::MissingField);
    }
    let faults = rows.iter().enumerate();
    let mut faults = faults.filter_map(|(at, row)| Some((at, value::images(row).err()?)));
    let Some((at, cause)) = faults.next() else {
        return Cause::Ambiguous(
            "these rows are a matrix, or the images of permutations: \
             pass the option `field = Q` for a matrix, or the option `one_per_line` for permutations"
                .into(),
        );
    };
    let row = format!("the row at {} is {cause}", items[at].position);
    let are_squares = rows.iter().all(|row| row.len() == rows[0].len())
        && rows.len().is_multiple_of(rows[0].len());
    match (faults.next(), other_columns(&rows)) {
        _ if are_squares && mean_themselves(items) => Cause::MissingField,
        // Where most rows are images and could not make square matrices, the odd one is damaged.
        (None, _) if rows.len() > 1 && !are_squares => Cause::Invalid(row),
        (_, Some(columns)) => columns,
        _ if are_squares => Cause::MissingField,
        _ => Cause::Invalid(format!("the rows make no square matrices, and {row}")),
    }
}

/// Returns the fault of `rows` that are images but for a few columns at either end.
pub(super) fn other_columns(rows: &[&[Number]]) -> Option<Cause> {
    let width = rows.first()?.len();
    let ends = (0..4).flat_map(|left| (0..8).map(move |right| (left, right)));
    let ranges = ends.map(|(left, right)| left..width.saturating_sub(right));
    let is_images = |row: Option<&[Number]>| row.is_some_and(|row| value::images(row).is_ok());
    let range = ranges
        .filter(|range| range.len() > 2 && 2 * range.len() > width)
        .find(|range| rows.iter().all(|row| is_images(row.get(range.clone()))))?;
    Some(Cause::NotPermutation(format!(
        "only the numbers {} to {} of the {width} in a row make one: \
         mend the others, or delete the columns of other data",
        range.start + 1,
        range.end
    )))
}

/// Tells whether two elements differ at most in the degree or the field that they are written in.
pub(super) fn are_same(x: &Element, y: &Element) -> bool {
    y.convert(x.shape()).as_ref() == Some(x)
}

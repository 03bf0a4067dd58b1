//! Which language a file is in, and the table of what the languages read differently.
//!
//! The language that shows most of its signs is the file's. Several may tie, as GAP and Magma do on
//! `a := (1,2);`, and that matters only where they would read the same text differently.

use crate::error::format::Cause;
use crate::format::read::source::is_blank;

/// A row of the table. `None` stands for a construction that the language does not have.
pub(super) struct Rules {
    /// What shows the language, in text without blanks where `0` is any number and `~` is `:=`.
    /// A sign that is listed twice counts twice. `:~` is a colon that ends an assignment.
    signs: &'static str,
    /// The number of the first generator or item, as in `G.1` and `l[1]`.
    pub(super) first_index: Option<usize>,
    /// Whether `a^b*c` is `a^(b*c)`.
    pub(super) loose_caret: Option<bool>,
    /// Whether `(a, b)` is a commutator, and not a list.
    pub(super) commutators: Option<bool>,
    /// Whether a list of numbers or of cycles may stand for one permutation.
    pub(super) lists_permute: Option<bool>,
    /// The names that are indeterminates unless they are defined.
    pub(super) indeterminates: &'static str,
    pub(super) habits: &'static [Habit],
}

/// What only a few languages do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Habit {
    /// `=` compares, since `:=` assigns.
    Compares,
    /// `:` ends a statement.
    Colons,
    /// `%` begins a comment.
    Percent,
    /// The end of a line ends a row of a matrix.
    RowsByLine,
    /// A reply begins with the name of its variable.
    NamedReplies,
    /// A field, a ring or a subgroup comes in a pair, as in `F, a = finite_field(9)`.
    Pairs,
    /// In a product of permutations, the right one acts first.
    Composes,
    /// A permutation group sorts its generators and drops repeats.
    Sorts,
    /// The text is a program's log, with statistics between the generators.
    Log,
}

use Habit::{Colons, Compares, Composes, Log, NamedReplies, Pairs, Percent, RowsByLine, Sorts};

/// Paper, tables and JSON, and any text that shows no sign.
const PLAIN: Rules = Rules {
    signs: "",
    first_index: None,
    loose_caret: Some(false),
    commutators: Some(false),
    lists_permute: Some(true),
    indeterminates: "",
    habits: &[],
};

#[rustfmt::skip]
const TABLE: [Rules; 11] = [
    PLAIN,
    // GAP
    Rules { signs: "~ \ngap> Z(0 ~Group( PermList(", first_index: Some(1), commutators: None,
            lists_permute: Some(false), habits: &[Compares], ..PLAIN },
    // Magma
    Rules { signs: "~ Group< sub< ext< >~ ~Sym(0 !( ![", first_index: Some(1), commutators: Some(true),
            lists_permute: Some(false), habits: &[Compares], ..PLAIN },
    // Maple
    Rules { signs: "~ ~Group( Perm([ with(Group with(group permgroup( Theory:- :~",
            first_index: Some(1), commutators: None,
            lists_permute: Some(false), habits: &[Compares, Colons, NamedReplies], ..PLAIN },
    // Python, with SymPy
    Rules { signs: "Permutation( PermutationGroup( =SymmetricGroup( \n>>> \n>>> sympy Permutation(0 Cycle(",
            first_index: Some(0), loose_caret: Some(true), lists_permute: None, ..PLAIN },
    // Sage
    Rules { signs: "Permutation( PermutationGroup( \nsage: sage.all .< .gens() .subgroup( modulus= domain= \
                    =MatrixGroup( =SymmetricGroup( =GF( PermutationGroup([' PermutationGroup([\" PermutationGroup([( \
                    PermutationGroup([[ GroupElement(",
            first_index: Some(0), lists_permute: None, indeterminates: "x", habits: &[Sorts], ..PLAIN },
    // Julia, with OSCAR
    Rules { signs: "\njulia> Oscar =GF( perm( _group( _field( _ring( =sub( -elementVector{",
            first_index: Some(1), lists_permute: None, habits: &[RowsByLine, Pairs], ..PLAIN },
    // Mathematica
    Rules { signs: "Cycles[ Group[ ]~ In[0]~", ..PLAIN },
    // PARI/GP
    Rules { signs: "\n? gp> \n%0= \n%0= ]%0 ]%0 Vecsmall( Vecsmall( Mod( ffgen(", first_index: Some(1),
            indeterminates: "x y z t a w", habits: &[Composes], ..PLAIN },
    // MATLAB and Octave
    Rules { signs: "\n>> \n% ]% ;% \nans= \noctave:0> gf([", habits: &[Percent, RowsByLine, NamedReplies], ..PLAIN },
    // dreadnaut, bliss and saucy
    Rules { signs: "grpsize= fixed;index \nGen#0: \nGen(A)# \nNodes:\t0 \nLeafnodes:0 \nCanonicallabeling: \
                    \ninputfile= \ntotalsupport=",
            habits: &[Log], ..PLAIN },
];

/// The rows of the table that the file may be in, a bit for each.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Language(u16);

impl Default for Language {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

impl Language {
    pub(super) const UNKNOWN: Self = Self(1);

    /// Lets `text` decide among the languages that are still possible.
    pub(super) fn weigh(&mut self, text: &[u8]) {
        let text = skeleton(text);
        let is_open = |row: usize| *self == Self::UNKNOWN || self.0 >> row & 1 == 1;
        let votes: [usize; TABLE.len()] = std::array::from_fn(|row| {
            let signs = TABLE[row].signs.split(' ');
            let shown =
                signs.filter(|sign| is_open(row) && !sign.is_empty() && text.contains(sign));
            shown.count()
        });
        if let Some(most @ 1..) = votes.into_iter().max() {
            let rows = (0..TABLE.len()).filter(|&row| votes[row] == most);
            self.0 = rows.map(|row| 1 << row).sum();
        }
    }

    pub(super) fn is_settled(self) -> bool {
        self != Self::UNKNOWN && self.0.is_power_of_two()
    }

    pub(super) fn candidates(self) -> impl Iterator<Item = &'static Rules> {
        let rows = (0..TABLE.len()).filter(move |row| self.0 >> row & 1 == 1);
        rows.map(|row| &TABLE[row])
    }

    /// Returns the reading of those candidates that have one, if they agree.
    pub(super) fn reading<T: PartialEq>(self, rule: fn(&Rules) -> Option<T>) -> Option<T> {
        let mut readings = self.candidates().filter_map(rule);
        let first = readings.next()?;
        readings.all(|other| other == first).then_some(first)
    }

    /// Tells whether every candidate has the `habit`.
    #[inline]
    pub(super) fn has(self, habit: Habit) -> bool {
        self != Self::UNKNOWN && self.candidates().all(|rules| rules.habits.contains(&habit))
    }

    /// Tells whether a list is surely no permutation, as in GAP.
    #[inline]
    pub(super) fn keeps_lists_apart(self) -> bool {
        self != Self::UNKNOWN && self.reading(|rules| rules.lists_permute) == Some(false)
    }
}

/// Refuses text that has these `readings` in two languages.
pub(super) fn not_evident(readings: &str) -> Cause {
    Cause::Ambiguous(format!(
        "{readings}, and the file does not show its language: write the element out"
    ))
}

/// Returns `text` as the signs are written, and without its comments.
fn skeleton(text: &[u8]) -> String {
    let mut skeleton = String::new();
    for line in text.split(|&byte| byte == b'\n') {
        skeleton.push('\n');
        let start = skeleton.len();
        for (at, &byte) in line.iter().enumerate() {
            match (byte, line.get(at + 1)) {
                (b'#', Some(b'0'..=b'9')) => skeleton.push('#'),
                (b'#', _) | (b'/', Some(b'/')) | (b'\\', Some(b'\\')) => break,
                (b'0'..=b'9', _) if skeleton.ends_with('0') => {}
                (b'0'..=b'9', _) => skeleton.push('0'),
                // bliss sets its figures in a column, and a title does not.
                (b':', _) if line[at + 1..].starts_with(&[b' '; 8]) => skeleton.push_str(":\t"),
                (b'=', _) if skeleton.ends_with(':') => {
                    skeleton.pop();
                    skeleton.push('~');
                }
                _ if is_blank(byte) || byte == b'~' => {}
                _ => skeleton.push(byte.into()),
            }
        }
        // A colon ends a title or opens a block, unless it ends an assignment as in Maple.
        if skeleton.ends_with(':') && skeleton[start..].contains('~') {
            skeleton.push('~');
        }
    }
    skeleton + "\n"
}

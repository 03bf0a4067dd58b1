//! The figures of a chain that need generators: the cost of each step, and the sizes of classes.

use groupsift_core::{Counting, Group};
use indicatif::ProgressBar;
use rand_core::SeedableRng;

use crate::algebra::generators::Generated;
use crate::algebra::random::{Dice, RandomElements};
use crate::chain::file::ChainFile;
use crate::chain::plan::Plan;
use crate::chain::stored::Stored;
use crate::error::{Error, Pass};
use crate::limits::{Limits, Watch};
use crate::program::buffer::longest_program;
use crate::verify::{Report, verify};

/// `|T_i|` comes from the verifier. Within these limits on the group's order, on the bytes of an
/// element and on those of a list, it answers or gives up at once.
const SMALL_ORDER: u128 = 1 << 30;
const SMALL_ELEMENT: usize = 1 << 12;
const SMALL_LIST: usize = 1 << 26;

/// How to measure.
pub(crate) struct Measuring {
    pub(crate) epsilon: f64,
    /// How many members to sift. By default, the larger they are, the fewer.
    pub(crate) count: Option<usize>,
    pub(crate) seed: u64,
}

/// What was measured.
pub(crate) struct Measured {
    pub(super) epsilon: f64,
    pub(super) count: usize,
    /// Each step's mean.
    pub(super) multiplications: Vec<f64>,
    pub(super) report: Option<Report>,
}

impl Measuring {
    /// Sifts random members as a black box. The chain is written in `generators`.
    pub(crate) fn run(
        &self,
        file: &ChainFile,
        plan: &Plan,
        group @ Generated {
            ambient,
            generators,
        }: &Generated,
        watch: &Watch,
    ) -> Result<Measured, Error> {
        let bytes = ambient.identity().bytes();
        let count = self.count.unwrap_or(((1 << 18) / bytes).clamp(10, 1000));
        let stored =
            Stored::new(file.clone(), group, self.epsilon, watch).map_err(Pass::into_error)?;
        let prepared = stored.prepared();
        let (mut program, mut scratch) = (longest_program(), vec![0; prepared.scratch_len()]);
        let mut random = RandomElements::new(ambient, generators, !self.seed);
        let mut dice = Dice::seed_from_u64(self.seed);
        let counting = Counting::new(ambient.clone());
        let (mut totals, mut counted) = (vec![0; plan.steps.len()], 0);
        let progress = ProgressBar::new(count as u64);
        for _ in progress.wrap_iter(0..count) {
            let finished = |step: usize| {
                totals[step] += counting.multiplications() - counted;
                counted = counting.multiplications();
            };
            let g = random.element();
            prepared.sift_observed(
                &counting,
                &g,
                &mut dice,
                &mut program,
                &mut scratch,
                finished,
            )?;
        }
        progress.finish_and_clear();
        let is_small = plan.order <= SMALL_ORDER && bytes <= SMALL_ELEMENT;
        let is_small = is_small && plan.sizes.is_empty();
        let small = Limits {
            memory: SMALL_LIST,
            ..watch.limits
        };
        Ok(Measured {
            epsilon: self.epsilon,
            count,
            multiplications: totals.iter().map(|&n| n as f64 / count as f64).collect(),
            report: is_small
                .then(|| verify(file, group, &small.start()).ok())
                .flatten(),
        })
    }
}

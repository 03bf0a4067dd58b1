//! Reads the JSON that the GAP recipes in `recipes/` write for the paper's chains.

use groupsift_core::Error;
use groupsift_core::chain::layout::{
    Branch, Corrections, Fraction, Optional, Pool, Search, Single, Step, Targets, Test,
};
use serde::Deserialize;

use super::plan::{List, Note, Plan, WordOrder};
use crate::program::lines::{Line, Program, Value};

/// A chain as a recipe gives it. `null` stands for the identity.
#[derive(Deserialize)]
pub(crate) struct Recipe {
    group: String,
    name: String,
    order: u128,
    generators: u32,
    /// `[i, j]` is a product and `[i]` an inverse.
    lines: Vec<Vec<u32>>,
    steps: Vec<RecipeStep>,
}

#[derive(Deserialize)]
struct RecipeStep {
    conjugate: Value,
    group: List,
    subgroup: List,
    subgroup_order: u128,
    label: String,
    p: Fraction,
    search: Search<List>,
    test: RecipeTest,
    #[serde(default)]
    corrections: Corrections<List>,
    branch: Option<Branch<List>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum RecipeTest {
    Commutes(Targets<List>),
    Normalises {
        element: Value,
        images: Targets<List>,
    },
    Equals(Targets<List>),
    Orders {
        generators: Pool<List>,
        orders: Vec<u32>,
        p0: Fraction,
    },
    OrderDivides(u32),
}

impl Recipe {
    pub(crate) fn group(&self) -> &str {
        &self.group
    }

    pub(crate) fn into_plan(self, conditions: Vec<WordOrder>) -> Result<Plan, Error> {
        let lines = self.lines.iter().map(|line| match line[..] {
            [x, y] => Ok(Line::Multiply(x, y)),
            [x] => Ok(Line::Invert(x)),
            _ => Err(Error::DamagedChain),
        });
        let steps = self.steps.into_iter().map(RecipeStep::into_step);
        Ok(Plan {
            group: self.group,
            name: self.name,
            order: self.order,
            table: Program::from_lines(
                self.generators,
                lines.collect::<Result<Vec<_>, _>>()?,
                None,
            )?,
            conditions,
            steps: steps.collect::<Result<_, _>>()?,
            sizes: Vec::new(),
        })
    }
}

impl RecipeStep {
    fn into_step(self) -> Result<(Step<List>, Note<List>), Error> {
        let test = match self.test {
            RecipeTest::Commutes(list) => Test::Commutes(list),
            RecipeTest::Normalises { element, images } => {
                let element = Single(vec![element]);
                Test::Normalises { element, images }
            }
            RecipeTest::Equals(list) => Test::Equals(list),
            RecipeTest::Orders {
                generators,
                orders,
                p0,
            } => Test::Orders {
                generators,
                orders: (orders.iter())
                    .try_fold(0, |set, &n| Some(set | 1u32.checked_shl(n)?))
                    .ok_or(Error::DamagedChain)?,
                p0,
            },
            RecipeTest::OrderDivides(n) => Test::OrderDivides(n),
        };
        let step = Step {
            conjugate: Optional(self.conjugate.into_iter().map(Some).collect()),
            p: self.p,
            search: self.search,
            test,
            corrections: self.corrections,
            branch: self.branch,
        };
        let note = Note {
            group: self.group,
            subgroup: self.subgroup,
            subgroup_order: self.subgroup_order,
            label: self.label,
        };
        Ok((step, note))
    }
}

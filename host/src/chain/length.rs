//! A bound on the length of a chain's answers.

use groupsift_core::chain::layout::{Search, Test};
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::Plan;

impl Plan {
    /// Returns a bound on the number of the table's lines that one answer needs.
    ///
    /// An answer takes one element from each of some lists. For any set of lines, it needs at most
    /// that set and, from each list, the most that an element needs outside the set. Lines that
    /// many elements of a list share make a good set.
    pub(crate) fn table_lines_per_answer(&self) -> usize {
        let choices = self.choices();
        let bound = |rarity: usize| {
            let mut shared = FxHashSet::default();
            for options in &choices {
                let mut users: FxHashMap<u32, usize> = FxHashMap::default();
                for &line in options.iter().flatten() {
                    *users.entry(line).or_default() += 1;
                }
                users.retain(|_, count| *count * rarity >= options.len());
                shared.extend(users.into_keys());
            }
            let outside = |lines: &Vec<u32>| lines.iter().filter(|x| !shared.contains(x)).count();
            let most = |options: &Vec<Vec<u32>>| options.iter().map(outside).max().unwrap_or(0);
            shared.len() + choices.iter().map(most).sum::<usize>()
        };
        let rarities = [1, 2, 3, 4, 6, 8, 16, 1 << 16];
        rarities.into_iter().map(bound).min().unwrap_or(0)
    }

    /// Returns, for each choice that a sift makes, the lines that each option needs.
    fn choices(&self) -> Vec<Vec<Vec<u32>>> {
        let lines = |roots: &[_]| self.table.closure(roots).into_iter().collect();
        let one_of = |list: &[_]| list.chunks(1).map(lines).collect();
        let mut choices = Vec::new();
        for (step, _) in &self.steps {
            choices.push(match &step.search {
                Search::Random(pool) => vec![lines(&pool.0)],
                Search::Restart(tries) => vec![lines(&tries.0)],
                search => one_of(search.elements()),
            });
            choices.push(one_of(&step.corrections));
            choices.extend(step.branch.iter().map(|branch| one_of(&branch.corrections)));
        }
        if let Some(Test::Equals(list)) = self.steps.last().map(|(step, _)| &step.test) {
            choices.push(one_of(list));
        }
        // A reduction makes every choice three times.
        if let Some(Test::Dihedral(test)) = self.steps.first().map(|(step, _)| &step.test) {
            choices.push(one_of(&test.conjugates));
            return [&choices[..]; 3].concat();
        }
        choices
    }
}

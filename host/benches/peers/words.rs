//! The lengths of words and the time for a shortest one, beside GAP on the same members.

use std::time::{Duration, Instant};

use groupsift::element::Element;
use groupsift::{Options, Sifter, WordOptions, format};

use crate::Result;
use crate::any_group::title;
use crate::gap::in_gap;
use crate::table::{Table, beside, number, time};
use crate::tool::{ROOT, Representation, least};

const GROUPS: [&str; 8] = [
    "cube2-p24",
    "cube3-p48",
    "S5wrS10-p50",
    "L2_1009-p1010",
    "Fi22-p3510",
    "SU4_4-f16r4",
    "O10plus_2-f2r10",
    "S100-p100",
];

const MEMBERS: usize = 10;
const TIME_OUT: Duration = Duration::from_secs(20);

fn sifter(generators: &[Element]) -> Result<Sifter> {
    Ok(Sifter::new(Options::new().generators(generators.to_vec()))?)
}

pub fn lengths() -> Result<String> {
    let mut table = Table::new([
        "group",
        "GAP",
        "groupsift",
        "proved shortest",
        "first word",
        "each later one",
    ]);
    let mut cases = Vec::new();
    let m24 = Representation("M24-p24");
    cases.push((m24.title(), m24.files().to_vec(), false));
    let co3 = ["m1", "m2"].map(|end| format!("{ROOT}/../shared/data/atlas/Co3G1-f2r22B0.{end}"));
    cases.push(("Co3 in GL(22, 2), `--shortest`".into(), co3.to_vec(), true));
    let file = |stem| format!("{ROOT}/../shared/data/groups/{stem}.gens");
    cases.extend(GROUPS.map(|stem| (title(stem), vec![file(stem)], false)));
    for (name, files, shortest) in cases {
        let generators = format::read_generators(&files, Default::default())?;
        let members: Vec<_> = sifter(&generators)?
            .random_elements()
            .take(MEMBERS)
            .collect();
        let (start, sifter) = (Instant::now(), sifter(&generators)?);
        let speller = sifter.speller(WordOptions::new().shortest(shortest));
        let (mut words, mut times) = (Vec::new(), Vec::new());
        for g in &members {
            let Ok(Some(word)) = speller.spell(g) else {
                break;
            };
            words.push(word);
            times.push(start.elapsed().as_nanos() as f64);
        }
        let mean = |letters: f64| number(letters / MEMBERS as f64);
        let peer = in_gap("CountLetters();", [generators, members], TIME_OUT)?;
        let peer = peer.map_or("–".into(), |letters| mean(letters[0]));
        let cells = match words.len() {
            MEMBERS => [
                mean(words.iter().map(|word| word.letters() as f64).sum()),
                words
                    .iter()
                    .filter(|word| word.is_shortest())
                    .count()
                    .to_string(),
                time(times[0]),
                time((times[MEMBERS - 1] - times[0]) / (MEMBERS - 1) as f64),
            ],
            _ => ["out of reach", "", "", ""].map(String::from),
        };
        table.row([name, peer].into_iter().chain(cells));
    }
    Ok(table.text())
}

/// From the generators to one shortest word, beside `Factorization`.
pub fn shortest() -> Result<String> {
    let mut table = Table::new(["group", "letters", "GAP", "groupsift"]);
    for stem in ["M12-p12", "M22-p22"] {
        let generators =
            format::read_generators(&Representation(stem).files(), Default::default())?;
        let member: Vec<_> = sifter(&generators)?.random_elements().take(1).collect();
        let figures = in_gap(
            "TimeFactorization();",
            [generators.clone(), member.clone()],
            10 * TIME_OUT,
        )?;
        let Some(&[peer, letters]) = figures.as_deref() else {
            return Err(format!("GAP has no word in {stem}").into());
        };
        let ours = least(20, || {
            let start = Instant::now();
            let word = sifter(&generators)?
                .speller(WordOptions::new())
                .spell(&member[0])?;
            let is_right = word.is_some_and(|word| word.letters() as f64 == letters);
            Ok(is_right
                .then(|| start.elapsed().as_nanos() as f64)
                .ok_or("the lengths differ")?)
        })?;
        table.row([
            Representation(stem).title(),
            letters.to_string(),
            time(peer),
            beside(ours, peer),
        ]);
    }
    Ok(table.text())
}

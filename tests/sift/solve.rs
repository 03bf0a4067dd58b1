//! From states to goals.

use std::collections::HashMap;

use groupsift::element::Element;
use groupsift::{Error, Goal, Group, Program, WordOptions};

use crate::support::*;

fn played(group: &Group, state: &[u8], word: &[(u16, i32)]) -> Vec<u8> {
    let inputs = group.sifter().generators().len() as u32;
    carried(
        state,
        &group
            .evaluate(&Program::from_word(inputs, word).unwrap())
            .unwrap(),
    )
}

/// Returns the distance of every state that the generators reach without their inverses.
fn distances(generators: &[Element], start: &[u8]) -> HashMap<Vec<u8>, u64> {
    let (mut known, mut layer) = (HashMap::from([(start.to_vec(), 0)]), vec![start.to_vec()]);
    for distance in 1.. {
        let images = layer
            .iter()
            .flat_map(|state| generators.iter().map(|x| carried(state, x)));
        let is_new = |state: &Vec<u8>| {
            !known.contains_key(state) && known.insert(state.clone(), distance).is_none()
        };
        layer = images.filter(is_new).collect();
        if layer.is_empty() {
            break;
        }
    }
    known
}

#[test]
fn reachability_and_shortest_solutions_are_those_of_an_exhaustive_search() {
    let (random, mut counts) = (&mut Random::new(7), [0; 2]);
    for _ in 0..300 {
        // Powers give small, intransitive and imprimitive groups, and points that nothing moves.
        let degree = 3 + random.below(6);
        let mut generator = || {
            let (images, exponent) = (random.images(degree), random.pick(&[1, 2, 3, 4, 6]));
            let power = |point| (0..exponent).fold(point, |x, _| images[x as usize]);
            Element::permutation((0..degree as u32).map(power).collect()).unwrap()
        };
        let generators = [generator(), generator()];
        let group = Group::new(generators.clone()).unwrap();
        for _ in 0..6 {
            let colours = 2 + random.below(degree);
            let state = Vec::from_iter((0..degree).map(|_| random.below(colours) as u8));
            let shuffled = carried(
                &state,
                &Element::permutation(random.images(degree)).unwrap(),
            );
            let (blanks, wildcards) = (random.pick(&[0, 0, 2, 5]), random.pick(&[0, 0, 0, 1, 3]));
            let wanted = Vec::from_iter(
                shuffled
                    .into_iter()
                    .map(|x| (random.below(8) >= blanks).then_some(x)),
            );
            let is_met = |state: &[u8]| {
                let pairs = state.iter().zip(&wanted);
                pairs.filter(|(x, y)| y.is_some_and(|y| y != **x)).count() <= wildcards
            };
            let all = distances(&generators, &state).into_iter();
            let least = all
                .filter_map(|(x, distance)| is_met(&x).then_some(distance))
                .min();
            let goal = Goal::partial(wanted.clone()).wildcards(wildcards);
            let found = match group.solve(&state, &goal, WordOptions::new().inverses(false)) {
                Err(Error::Unreachable) => None,
                word => Some(word.unwrap()),
            };
            assert_eq!(
                found.as_ref().map(|word| word.letters()),
                least,
                "{generators:?} {state:?} {goal:?}"
            );
            assert!(found.is_none_or(
                |word| word.is_shortest() && is_met(&played(&group, &state, word.syllables()))
            ));
            counts[usize::from(least.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// Two rings of 16 beads that cross twice have too many states to be searched.
#[test]
#[ignore = "slow"]
fn labels_that_are_alike_make_a_solution_shorter() {
    let ring = |points: Vec<usize>| {
        format!("{points:?}")
            .replace('[', "(")
            .replace(']', ")")
            .parse::<Element>()
            .unwrap()
    };
    let second = [1]
        .into_iter()
        .chain(17..27)
        .chain([5])
        .chain(27..31)
        .collect();
    let group = Group::with_options(unhurried(&[ring((1..=16).collect()), ring(second)])).unwrap();
    let (labels, g) = (
        Vec::from_iter((0..30).map(|point| point / 8)),
        group.sifter().random_elements().nth(20).unwrap(),
    );
    let goal = carried(&labels, &g);
    let word = group
        .solve(&labels, &Goal::new(goal.clone()), WordOptions::new())
        .unwrap();
    assert_eq!(played(&group, &labels, word.syllables()), goal);
    let whole = group.word(&g).unwrap().letters();
    assert!(
        !word.is_shortest() && 3 * word.letters() < 2 * whole,
        "{} {whole}",
        word.letters()
    );
}

#[test]
fn the_tool_reads_each_form_of_a_state_and_names_the_line_of_a_bad_one() {
    let folder = Folder::new();
    folder.file("gens", "turn := (1,2,3,4);");
    folder.file("goal", "\u{feff}x x o ? 7\r\n");
    let states = "oxxo7\n\no,o;x x 7\n[\"x\", \"x\", \"o\", \"y\", 7]\nxoxo7\nxxoo8\n";
    let solve = |options: &str, input: &str| {
        folder.tool(&format!("solve --gens gens --goal goal {options}"), input)
    };
    assert_eq!(
        solve("-", states).ending(1),
        "turn^-1\nturn^2\nturn^0\nunreachable\nunreachable\n"
    );
    folder.file("states", states);
    let json = solve(
        "--format json --wildcards 1 --costs turn=3 --threads 3 states",
        "",
    )
    .json();
    let expected = serde_json::json!({"index": 0, "status": "solved", "program": "inp 1\niv 1 2\noup 1 2\n",
        "word": [[0, -1]], "letters": 1, "cost": 3, "shortest": true});
    assert_eq!(
        (&json[0], &json[4]["status"]),
        (&expected, &"solved".into())
    );
    let bad = solve("-", "xxoo7\nxxo\n");
    assert_eq!((bad.status, &*bad.out), (2, "turn^0\n"));
    assert!(
        bad.err
            .contains("line 2: the state has 3 labels, but the goal has 5"),
        "{}",
        bad.err
    );
    solve("-", "[1, [2]]").refused(&["line 1", "a string or a number"]);
    folder.file("goal", "xo");
    solve("-", "xo").refused(&["goal: the goal has 2 labels, but the generators act on 4 points"]);
    folder
        .tool("solve --group M11 --goal goal -", "xo")
        .refused(&["the generators are matrices"]);
}

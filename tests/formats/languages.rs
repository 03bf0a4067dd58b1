//! Each language is read as its own system reads it.

use groupsift::cli::with_flags;
use groupsift::element::{Element, Shape};
use groupsift::format::{NamedGenerators, Options, Reader};

use crate::common::{Folder, Random};
use crate::properties::damage;
use crate::support::{check_all, elements, generators, over, show};

/// Returns what `text` gives under a heading of `languages.txt`, unless that is what it says.
fn complaint(heading: &str, text: &str) -> Option<String> {
    let (setting, expected) = heading.split_once(": ").unwrap();
    let (setting, options) = match setting.split_once(" over ") {
        Some((setting, field)) => (setting, over(field.parse().unwrap())),
        None => (setting, Options::default()),
    };
    let read = match setting.split_once(" after ") {
        Some((_, gens)) => elements(gens, text, options).map(|(x, notes)| (x, Vec::new(), notes)),
        None => generators(text, options).map(|x| (x.elements, x.names, x.notes)),
    };
    let has_parts = |message: String| expected.split(" & ").all(|part| message.contains(part));
    let is_right = match (setting.split(' ').next().unwrap(), &read) {
        ("refused", Err(error)) => has_parts(with_flags(error)),
        ("read", Ok((elements, ..))) => show(elements) == expected,
        ("noted", Ok((.., notes))) => has_parts(notes.concat()),
        ("unnoted", Ok((.., notes))) => !has_parts(notes.concat()),
        ("named", Ok((_, names, _))) => {
            let names = names.iter().map(|name| name.as_deref().unwrap_or("-"));
            names.eq(expected.split(", "))
        }
        _ => false,
    };
    (!is_right).then(|| match read {
        Ok((elements, names, notes)) => format!("{} {names:?} {notes:?}", show(&elements)),
        Err(error) => error.to_string(),
    })
}

/// Returns each sample after its heading.
fn samples() -> Vec<(&'static str, &'static str)> {
    let sections = include_str!("languages.txt").split("\n==== ").skip(1);
    let sections = sections.map(|section| section.split_once('\n').unwrap());
    let samples =
        |(heading, texts): (_, &'static str)| texts.split("\n----\n").map(move |x| (heading, x));
    sections.flat_map(samples).collect()
}

#[test]
fn damaged_samples_are_read_or_refused() {
    let (mut random, samples) = (Random::new(5), samples());
    for _ in 0..5000 {
        let sample = random.pick(&samples).1;
        let file = damage(&mut random, sample.into());
        let options = random.pick(&[Options::default(), over(3)]);
        _ = NamedGenerators::parse(&[String::from_utf8_lossy(&file)], options);
        let reader = Reader::new("input", &file[..], options).keep_going();
        assert!(reader.take(1000).count() < 1000, "{}", file.escape_ascii());
    }
}

#[test]
fn every_sample_gives_what_its_heading_says() {
    check_all(&samples(), |(heading, text)| {
        let on_windows = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
        complaint(heading, text).or_else(|| complaint(heading, &on_windows))
    });
}

#[test]
fn a_csv_file_has_the_heading_that_pandas_gives_it() {
    let folder = Folder::new();
    let table = "0,1,2,3\n1,2,0,3\n1,0,3,2\n";
    folder.file("moves.csv", table);
    folder.file("moves.json", "[[1,2,0,3],[1,0,3,2]]");
    folder.file("elements.csv", table);
    // Elements have such a heading if their generators do.
    for (gens, answers) in [("moves.csv", 2), ("moves.json", 3)] {
        let run = folder.tool(
            &format!("sift --gens {gens} --format json elements.csv"),
            "",
        );
        assert_eq!(run.ending(0).matches("\"inp 2").count(), answers);
    }
}

/// How a language writes a file of generators, one of them, and what stands between two. In the
/// file, `{}` stands for the generators. In a permutation, `§` is its cycles and `¶` its images.
struct Style {
    file: &'static str,
    element: &'static str,
    between: &'static str,
    /// The number of the first point, and how numbers are joined, and then cycles or rows.
    first: u32,
    joints: [&'static str; 2],
}

const fn style(
    [file, element, between]: [&'static str; 3],
    first: u32,
    joints: [&'static str; 2],
) -> Style {
    Style {
        file,
        element,
        between,
        first,
        joints,
    }
}

#[rustfmt::skip]
const PERMUTATIONS: &[Style] = &[
    style(["G := Group({});", "(§)", ",\n"], 1, [",", ")("]),
    style(["Gen:=[\n{}\n];\nip:=[[1,2],[3],[10]];", "(§)", ","], 1, [",", ")("]),
    style(["G := sub< Sym(99) | {} >;", "(§)", ", "], 1, [", ", ")("]),
    style(["with(GroupTheory):\nG := Group({}):", "Perm([[§]])", ", "], 1, [", ", "], ["]),
    style(["G = PermutationGroup({})", "Permutation(§)", ",\n  "], 0, [", ", ")("]),
    style(["G = PermutationGroup([{}])", "[(§)]", ", "], 1, [",", "),("]),
    style(["G = PermutationGroup([{}], domain=range(99))", "'(§)'", ", "], 0, [",", ")("]),
    style(["G, _ = sub(symmetric_group(99), [{}])", "cperm([§])", ", "], 1, [",", "], ["]),
    style(["julia> gens(G)\n3-element Vector{PermGroupElem}:\n{}", " (§)", "\n"], 1, [",", ")("]),
    style(["PermutationGroup[{{}}]", "Cycles[{{§}}]", ", "], 1, [", ", "}, {"]),
    style(["? G.gen\n%2 = [{}]", "Vecsmall([¶])", ", "], 1, [", ", ""]),
    style(["% moves\nP = [{}];", "¶", "\n     "], 1, [" ", ""]),
    style([">> P\n\nP =\n\n{}\n", "     ¶", "\n"], 1, ["     ", ""]),
    style(["{}\n1 orbit; grpsize=6; 3 gens", "(§)", "\nlevel 1:  1 orbit; 0 fixed; index 2\n"], 0, [" ", ")\n   ("]),
    style(["{}\nNodes: 17\nLeaf nodes: 6\n|Aut|: 6", "Generator: (§)", "\n"], 1, [",", ")("]),
    style(["{}\ngroup size = 6.0e0\ntotal support = 9", "(§)", "\n"], 0, [" ", ")("]),
    style(["{\"generators\": [{}]}", "[¶]", ", "], 0, [", ", ""]),
    style(["{}", "a turn;¶", "\r\n"], 1, [";", ""]),
];

/// The same for matrices over GF(7), whose rows stand for `§`, and all of whose entries for `¶`.
#[rustfmt::skip]
const MATRICES: &[Style] = &[
    style(["G := Group({});", "[[§]]*Z(7)^0", ", "], 0, [",", "],["]),
    style(["G := MatrixGroup< 4, GF(7) | [{}] >;", "[¶]", ", "], 0, [", ", ""]),
    style(["G = MatrixGroup([{}])", "matrix(GF(7), 4, [¶])", ", "], 0, [",", ""]),
    style(["F = GF(7)\nG = matrix_group([{}])", "F[§]", ", "], 0, [" ", "\n  "]),
    style(["v = [{}];", "Mod([§], 7)", ", "], 0, [",", ";"]),
    style(["% generators\n{}", "A = mod([§], 7);", "\n"], 0, [" ", "; "]),
];

/// Returns the cycles of `images`, without the fixed points.
fn cycles(images: &[u32]) -> Vec<Vec<u32>> {
    let cycle = |start: u32| {
        let next = |&x: &u32| Some(images[x as usize]).filter(|&image| image != start);
        std::iter::successors(Some(start), next).collect::<Vec<_>>()
    };
    let all = (0..images.len() as u32).map(cycle);
    all.filter(|x| x.len() > 1 && x.iter().min() == x.first())
        .collect()
}

/// An element as its cycles or rows, and as one list.
type Written = (Vec<Vec<u32>>, Vec<u32>);

impl Style {
    fn write(&self, generators: &[Written]) -> String {
        let list = |numbers: &Vec<u32>| {
            let numbers = numbers.iter().map(|x| (x + self.first).to_string());
            numbers.collect::<Vec<_>>().join(self.joints[0])
        };
        let element = |(parts, whole): &Written| {
            let parts = parts
                .iter()
                .map(list)
                .collect::<Vec<_>>()
                .join(self.joints[1]);
            self.element.replace('§', &parts).replace('¶', &list(whole))
        };
        let all: Vec<_> = generators.iter().map(element).collect();
        self.file.replace("{}", &all.join(self.between))
    }
}

#[test]
fn random_groups_are_read_back_from_each_language() {
    let mut random = Random::new(4);
    for _ in 0..30 {
        // As many rows as points would also be a matrix.
        let (count, degree) = (1 + random.below(4), 5 + random.below(90));
        let images = std::iter::repeat_with(|| random.images(degree));
        // A point 0 that moves shows how the file counts.
        let images: Vec<_> = images.filter(|x| x[0] != 0).take(count).collect();
        let written: Vec<_> = images.iter().map(|x| (cycles(x), x.clone())).collect();
        let group: Vec<_> = images.into_iter().flat_map(Element::permutation).collect();
        check_styles(PERMUTATIONS, &written, &group);

        let shape = Shape::Matrix {
            field: 7,
            dimension: 4,
        };
        let group = Vec::from_iter((0..count).map(|_| random.invertible(shape)));
        let rows = |matrix: &Element| {
            let all: Vec<_> = matrix
                .entries()
                .unwrap()
                .into_iter()
                .map(u32::from)
                .collect();
            (all.chunks(4).map(<[u32]>::to_vec).collect(), all)
        };
        check_styles(
            MATRICES,
            &group.iter().map(rows).collect::<Vec<_>>(),
            &group,
        );
    }
}

fn check_styles(styles: &[Style], written: &[Written], group: &[Element]) {
    let texts: Vec<_> = styles.iter().map(|style| style.write(written)).collect();
    check_all(&texts, |text| {
        match NamedGenerators::parse(&[text], Options::default()).map(|x| show(&x.elements)) {
            Ok(read) if read == show(group) => None,
            read => Some(format!("{read:?}")),
        }
    });
}

//! Orders and membership beside GAP's, and `GroupSift` on groups that are not built in.

use std::collections::BTreeMap;

use groupsift::element::Element;
use groupsift::{Options, Sifter, Tree};

use crate::support::*;

type Case = (
    u16,
    Vec<Vec<u32>>,
    String,
    Vec<(Vec<u32>, bool)>,
    Vec<String>,
);

fn element(field: u16, numbers: Vec<u32>) -> Element {
    if field == 0 {
        return Element::permutation(numbers).unwrap();
    }
    let entries: Vec<u8> = numbers.iter().map(|&x| x as u8).collect();
    Element::matrix(field, entries.len().isqrt(), &entries).unwrap()
}

/// Compares with GAP each group that `code` prints, under each of the `choices`. Returns the number of
/// groups and of outsiders, and how often each method occurs in a tree.
fn compare(
    code: &str,
    choices: &[fn(Options) -> Options],
) -> (u64, usize, BTreeMap<&'static str, usize>) {
    fn count(tree: &Tree, methods: &mut BTreeMap<&'static str, usize>) {
        *methods.entry(tree.method).or_default() += 1;
        tree.parts.iter().for_each(|part| count(part, methods));
    }
    let text = Folder::new()
        .gap(&[include_str!("report.g"), code].concat())
        .ending(0);
    let (mut groups, mut outsiders, mut methods) = (0, 0, BTreeMap::new());
    for line in text.lines() {
        let (field, generators, order, elements, factors): Case =
            serde_json::from_str(line).unwrap();
        let generators: Vec<_> = generators.into_iter().map(|x| element(field, x)).collect();
        for choose in choices {
            let options = choose(Options::new().generators(generators.clone()).seed(groups));
            let sifter = Sifter::new(options).unwrap_or_else(|error| panic!("{error}: {line}"));
            let (info, tree) = (sifter.info(), sifter.tree());
            assert_eq!((&info.order, info.proved), (&order, true), "{tree}{line}");
            for (numbers, is_member) in elements.clone() {
                let g = element(field, numbers);
                match is_member {
                    true => _ = assert_member(&sifter, &mut sifter.worker(), &g, 0),
                    false => assert_outsider(&sifter, &g),
                }
            }
            let own = sifter.factors().into_iter().rev();
            let own = own.flat_map(|factor| vec![factor.order.to_string(); factor.count]);
            assert_eq!(Vec::from_iter(own), factors, "{tree}{line}");
            count(&tree, &mut methods);
        }
        outsiders += elements.iter().filter(|(_, is_member)| !is_member).count();
        groups += 1;
    }
    (groups, outsiders, methods)
}

const SPLIT: fn(Options) -> Options = |options| options.always_split(false);

#[test]
#[ignore = "needs GAP and AtlasRep"]
fn hundreds_of_small_groups_have_gaps_orders_members_and_factors() {
    let (groups, outsiders, _) =
        compare(include_str!("small_groups.g"), &[|options| options, SPLIT]);
    assert!(groups > 300 && outsiders > 500, "{groups} {outsiders}");
}

#[test]
#[ignore = "needs GAP"]
fn every_split_agrees_with_gap_even_where_only_the_proof_finds_its_kernels() {
    let unaided = |options: Options| options.always_split(true);
    let (groups, outsiders, methods) = compare(include_str!("split_groups.g"), &[SPLIT, unaided]);
    assert!(groups > 500 && outsiders > 500, "{groups} {outsiders}");
    for method in [
        "independent factors",
        "orbits",
        "blocks",
        "subsets",
        "submodules",
        "summands",
        "smaller field",
        "larger field",
        "tensor product",
        "tensor induction",
        "extraspecial",
        "automorphisms",
        "deleted module",
        "cyclic",
        "giant",
    ] {
        assert!(methods.get(method) > Some(&10), "{method}: {methods:?}");
    }
}

#[test]
#[ignore = "needs GAP"]
fn gaps_function_takes_any_group() {
    let folder = Folder::new();
    folder.file("groupsift.g", folder.tool("gap-init", "").ending(0));
    let code = r#"
        Read("groupsift.g");
        options := rec(path := GAPInfo.SystemEnvironment.GROUPSIFT, time_limit := 100);
        for case in [[Group(()), (1, 2)],
                     [WreathProduct(SymmetricGroup(3), CyclicGroup(IsPermGroup, 5)), (3, 4)],
                     [AlternatingGroup(30), (1, 2)],
                     [SL(9, 4), DiagonalMat(List([1 .. 9], i -> Z(4) ^ QuoInt(i, 9)))],
                     [SU(3, 3), Z(9) * IdentityMat(3, GF(9))]] do
          G := case[1];
          xs := [One(G), PseudoRandom(G), PseudoRandom(G)];
          programs := GroupSift(G, Concatenation(xs, [case[2]]), options);
          Check(Remove(programs) = fail);
          Check(List(programs, p -> ResultOfStraightLineProgram(p, GeneratorsOfGroup(G))) = xs);
        od;"#;
    folder.gap(code).succeeded();
}

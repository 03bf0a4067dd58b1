//! Orders and membership beside GAP's, and `GroupSift` on groups that are not built in.

use groupsift::element::Element;

use crate::support::*;

type Case = (u16, Vec<Vec<u32>>, String, Vec<(Vec<u32>, bool)>);

fn element(field: u16, numbers: Vec<u32>) -> Element {
    if field == 0 {
        return Element::permutation(numbers).unwrap();
    }
    let entries: Vec<u8> = numbers.iter().map(|&x| x as u8).collect();
    Element::matrix(field, entries.len().isqrt(), &entries).unwrap()
}

#[test]
#[ignore = "needs GAP and AtlasRep"]
fn hundreds_of_small_groups_have_gaps_orders_and_members() {
    let text = Folder::new().gap(include_str!("small_groups.g")).ending(0);
    let (mut groups, mut outsiders) = (0, 0);
    for line in text.lines() {
        let (field, generators, order, elements): Case = serde_json::from_str(line).unwrap();
        let generators: Vec<_> = generators.into_iter().map(|x| element(field, x)).collect();
        let sifter = sifter_for(&generators, groups);
        for (numbers, is_member) in elements {
            let g = element(field, numbers);
            match is_member {
                true => _ = assert_member(&sifter, &mut sifter.worker(), &g, 0),
                false => assert_outsider(&sifter, &g),
            }
            outsiders += usize::from(!is_member);
        }
        let info = sifter.info();
        assert_eq!((info.order, info.proved), (order, true), "{line}");
        groups += 1;
    }
    assert!(groups > 300 && outsiders > 500, "{groups} {outsiders}");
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

//! Groups that are built from parts, at their full size.

use groupsift::element::Element;
use groupsift::{BigUint, Group, Options, format};

use crate::support::*;

fn group(generators: Vec<Element>, seed: u64) -> Group {
    Group::with_options(unhurried(&generators).seed(seed)).unwrap()
}

fn elements(name: &str, end: &str, like: &[Element]) -> Vec<Element> {
    let read = format::read_generators(&[data(&format!("parts/{name}.{end}"))], Default::default());
    let fitted = |x: Element| like.first().and_then(|y| x.convert(y.shape())).unwrap_or(x);
    read.unwrap().into_iter().map(fitted).collect()
}

/// Checks the order, the members and the outsiders of each group that is `wanted`, on its own generators
/// or on random ones.
fn check(is_wanted: impl Fn(&str) -> bool, has_random_generators: bool) {
    for (name, order) in orders("parts")
        .into_iter()
        .filter(|(name, _)| is_wanted(name))
    {
        let mut generators = elements(&name, "gens", &[]);
        if has_random_generators {
            let first = group(generators.clone(), 0);
            // With its own generators last, it is the same group.
            generators.splice(..0, first.sifter().random_elements().take(3));
        }
        let group = group(generators.clone(), has_random_generators.into());
        let info = group.sifter().info();
        assert_eq!((&info.order, info.proved), (&order, true), "{name}");
        for x in elements(&name, "members", &generators) {
            assert!(
                group.evaluate(&group.program(&x).unwrap()).unwrap() == x,
                "{name}"
            );
        }
        for x in elements(&name, "outsiders", &generators) {
            assert!(!group.contains(&x).unwrap(), "{name}");
        }
        let factors = group.sifter().factors();
        let product: BigUint = factors
            .iter()
            .map(|x| x.order.pow(x.count as u32))
            .product();
        assert!(
            product.to_string() == order && factors.iter().all(|x| x.name.is_some()),
            "{name}"
        );
    }
}

fn is_slow(name: &str) -> bool {
    ["McL", "Ly", "A100", "Clifford", "SL4"]
        .iter()
        .any(|start| name.starts_with(start))
}

#[test]
#[ignore = "needs ../shared"]
fn groups_of_parts_get_proved_orders_programs_and_outsiders() {
    check(|name| !is_slow(name), false);
}

#[test]
#[ignore = "needs ../shared"]
fn so_do_the_largest_and_all_on_other_generators() {
    check(is_slow, false);
    check(|_| true, true);
}

#[test]
#[ignore = "needs ../shared"]
fn the_tensor_product_among_recogs_challenges_is_solved() {
    let group = group(read(&[data("challenges/challenge14.gens")]), 0);
    for x in read(&[data("challenges/challenge14.members")]) {
        assert!(group.evaluate(&group.program(&x).unwrap()).unwrap() == x);
    }
    let factors = Vec::from_iter(group.sifter().factors().iter().map(|x| x.to_string()));
    assert_eq!(factors, ["PSL(9,251)", "PSL(8,251)", "C2"]);
    assert!(group.order().is_ok());
}

#[test]
#[ignore = "needs ../shared"]
fn info_shows_the_factors_and_the_tree() {
    let command = format!("info --gens {} --tree", data("parts/S100-wr-S10.gens"));
    let folder = Folder::new();
    let text = folder.tool(&command, "").ending(0);
    assert!(
        text.contains("\nfactors     A100^10, A10, C2^11\n"),
        "{text}"
    );
    assert!(
        text.contains(
            " 10 times, within a block, on 100 points: A100, order about 4.6e157 [giant;"
        )
    );
    let json = folder
        .tool(&format!("{command} --format json"), "")
        .object();
    assert_eq!(
        json["factors"][1],
        serde_json::json!({"name": "A10", "order": "1814400", "count": 1})
    );
    let parts = json["tree"]["parts"].as_array().unwrap().iter();
    let names = parts.map(|part| {
        (
            part["name"].as_str().unwrap(),
            part["count"].as_u64().unwrap(),
        )
    });
    assert!(names.eq([("S10", 1), ("C2^10", 1), ("A100", 10)]), "{json}");
    assert_eq!(
        (&json["tree"]["order"], &json["tree"]["proved"]),
        (&json["order"], &true.into())
    );
}

#[test]
fn a_refusal_shows_the_parts_so_far_and_the_one_that_is_out_of_reach() {
    // Sz(2¹⁵), beside a factor of dimension 1.
    let text = "z := Z(2^15);; Group(\
        [[1,0,0,0,0],[1,1,0,0,0],[0,1,1,0,0],[1,1,1,1,0],[0,0,0,0,z^4681]], \
        [[0,0,0,1,0],[0,0,1,0,0],[0,1,0,0,0],[1,0,0,0,0],[0,0,0,0,z^0]], \
        [[z^129,0,0,0,0],[0,z^128,0,0,0],[0,0,z^-128,0,0],[0,0,0,z^-129,0],[0,0,0,0,1]]);";
    let generators = groupsift::format::NamedGenerators::parse(&[text], Default::default());
    let options = Options::new()
        .generators(generators.unwrap().elements)
        .memory_limit(16 << 20);
    let message = Group::with_options(options).unwrap_err().to_string();
    for part in [
        "this group is out of reach: it splits by submodules into\n  determinants on 2 factors: C7",
        "\n  on a factor of dimension 4: out of reach: ",
        "its element orders are those of Sz(32768), and",
    ] {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn an_element_that_breaks_the_blocks_is_refused_without_a_proof() {
    thread_local!(static IS_STOPPED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    let generators = elements("Weyl-D500", "gens", &[]);
    let outsider = elements("Weyl-D500", "outsiders", &generators).remove(0);
    let options = Options::new()
        .generators(generators)
        .interrupt(|| IS_STOPPED.get());
    let group = Group::with_options(options).unwrap();
    IS_STOPPED.set(true);
    assert!(!group.contains(&"(1,2,3)".parse().unwrap()).unwrap());
    // One that keeps the blocks does need it.
    assert!(matches!(
        group.contains(&outsider),
        Err(groupsift::Error::Undecided(_))
    ));
}

#[test]
#[ignore = "needs ../shared"]
fn answers_do_not_depend_on_the_threads() {
    let [gens, members, outsiders] =
        ["gens", "members", "outsiders"].map(|end| data(&format!("parts/cube11.{end}")));
    let command = format!("sift --gens {gens} --format json {outsiders} {members} --threads");
    let [one, four] = [1, 4].map(|threads| Folder::new().tool(&format!("{command} {threads}"), ""));
    assert!(one == four && one.status == 1);
}

#[test]
#[ignore = "needs ../shared"]
fn a_group_that_is_split_still_gives_its_stabiliser_chain() {
    let group = group(read(&[data("groups/UT16_2-f2r16.gens")]), 0);
    assert_eq!(group.sifter().info().method, "submodules");
    let (generators, chain) = (group.sifter().generators(), group.sifter().chain());
    let options = Options::new()
        .generators(generators.to_vec())
        .chain_file(chain.clone());
    assert_sifts_random(&groupsift::Sifter::new(options).unwrap(), 5);
}

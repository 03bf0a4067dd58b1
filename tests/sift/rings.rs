//! Groups over large fields, modulo n and in characteristic 0.

use std::collections::BTreeMap;

use groupsift::element::{Element, Ring};
use groupsift::format::{self, NamedGenerators};
use groupsift::{Error, Group, Options, Tree};

use crate::support::*;

fn parsed(texts: &[impl AsRef<str>]) -> Vec<Element> {
    let options = format::Options::default().with_field(0).unwrap();
    NamedGenerators::parse(texts, options).unwrap().elements
}

fn group(text: &str) -> Result<Group, Error> {
    Group::new(parsed(&[text]))
}

/// Asserts that `x` gets a program whose value it is.
fn assert_program(group: &Group, x: &Element, context: &str) {
    let program = group
        .program(x)
        .unwrap_or_else(|error| panic!("{error}: {context}"));
    let value = group.evaluate(&program).unwrap();
    assert!(x.convert(value.shape()) == Some(value), "{context}");
}

/// Compares with GAP each group that `code` prints. Returns how often each method occurs in a tree, and
/// under `assumed` how many orders are not proved.
pub fn compare(code: &str, choose: fn(Options) -> Options) -> BTreeMap<&'static str, usize> {
    fn count(tree: &Tree, methods: &mut BTreeMap<&'static str, usize>) {
        *methods.entry(tree.method).or_default() += 1;
        tree.parts.iter().for_each(|part| count(part, methods));
    }
    let text = Folder::new().gap(&[include_str!("texts.g"), code].concat());
    let mut methods = BTreeMap::new();
    for (line, seed) in text.ending(0).lines().zip(0..) {
        let (generators, order, elements): (Vec<String>, String, Vec<(String, bool)>) =
            serde_json::from_str(line).unwrap();
        let group = Group::with_options(choose(unhurried(&parsed(&generators)).seed(seed)));
        let group = group.unwrap_or_else(|error| panic!("{error}: {line}"));
        let (info, tree) = (group.sifter().info(), group.sifter().tree());
        assert_eq!(info.order, order, "{tree}{line}");
        for (text, is_member) in elements {
            let x = parsed(&[text]).remove(0);
            assert!(parsed(&[x.to_string()])[0] == x, "{x}");
            match group.contains(&x) {
                Ok(true) if is_member => assert_program(&group, &x, line),
                Ok(false) if !is_member => {}
                Err(Error::AssumedNotMember(_)) if !is_member && !info.proved => {}
                answer => panic!("{answer:?} for {x}: {tree}{line}"),
            }
        }
        count(&tree, &mut methods);
        *methods.entry("assumed").or_default() += usize::from(!info.proved);
    }
    methods
}

#[test]
#[ignore = "needs GAP"]
fn groups_over_many_rings_agree_with_gap() {
    let methods = compare(include_str!("ring_groups.g"), |options| options);
    assert_eq!(methods["assumed"], 0);
    for method in [
        "residues",
        "cyclic",
        "submodules",
        "summands",
        "tensor product",
        "larger field",
        "smaller field",
        "stabiliser chain",
    ] {
        assert!(methods.get(method) >= Some(&4), "{method}: {methods:?}");
    }
}

/// Checks the order, the members and the outsiders of each group in a `folder` of the data.
pub fn check_folder(folder: &str, is_proved: impl Fn(&str) -> bool) {
    for (name, order) in orders(folder) {
        let file = |end| data(&format!("{folder}/{name}.{end}"));
        let group = group_on(&read(&[file("gens")]));
        let info = group.sifter().info();
        assert_eq!(
            (&info.order, info.proved),
            (&order, is_proved(&name)),
            "{name}"
        );
        let options = format::Options::default().with_generators(group.sifter().ambient().shape());
        let elements = |end| format::read_file(file(end), options).unwrap();
        (elements("members").iter()).for_each(|x| assert_program(&group, &x.element, &name));
        for x in elements("outsiders") {
            match group.contains(&x.element) {
                Err(Error::AssumedNotMember(_)) if !info.proved => {}
                answer => assert!(!answer.unwrap(), "{name}"),
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_groups_over_other_rings_get_proved_orders_programs_and_outsiders() {
    check_folder("rings", |_| true);
}

#[test]
fn an_outsider_that_agrees_with_a_member_modulo_many_primes_is_refused() {
    let square = group("[[0,1],[-1,0]], [[0,1],[1,0]]").unwrap();
    let primorial = "2*3*5*7*11*13*17*19*23*29*31*37*41*43*47*53*59*61*67*71*73*79*83*89*97";
    for text in [
        format!("[[0,1],[-1,{primorial}]]"),
        "[[1/3,0],[0,3]]".into(),
        "[[E(3),0],[0,1]]".into(),
    ] {
        assert!(!square.contains(&parsed(&[text])[0]).unwrap());
    }
    assert!(
        square
            .contains(&parsed(&["[[E(3)+E(3)^2,0],[0,Sqrt(2)^2/2]]"])[0])
            .unwrap()
    );
}

#[test]
fn infinite_groups_are_refused_with_the_reason() {
    for (text, reason) in [
        ("[[0,1],[-1,0]], [[0,1],[-1,1]]", "a member has the trace"),
        ("[[3/5,4/5],[-4/5,3/5]]", "the trace 6/5,"),
        ("[[1,1],[1,-1]]/Sqrt(2), [[1,0],[0,E(8)]]", "trace"),
        (
            "[[1,10^40],[0,1]]",
            "is 1 modulo 5, and so has infinite order",
        ),
        // A crystallographic group has the traces of its point group.
        (
            "[[0,1,0],[-1,0,0],[0,0,1]], [[-1,0,0],[0,-1,0],[1,0,1]]",
            "infinite order",
        ),
    ] {
        let message = group(text).unwrap_err().to_string();
        assert!(
            message.starts_with("the group is infinite: ") && message.contains(reason),
            "{message}"
        );
    }
}

#[test]
fn words_and_values_are_in_the_users_own_ring() {
    for text in [
        "[[1,1],[1,-1]]/Sqrt(2), [[1,0],[0,E(4)]]",
        "[[1,1],[0,1]]*ZmodnZObj(1,72), [[1,0],[1,1]]*ZmodnZObj(1,72)",
        "[[1,1],[0,1]]*Z(263)^0, [[1,0],[1,1]]*Z(263)^0",
    ] {
        let group = group(text).unwrap();
        for x in group.sifter().random_elements().take(2) {
            let word = group.word(&x).unwrap();
            assert!(
                group
                    .evaluate(&group.read_word(&word.to_string()).unwrap())
                    .unwrap()
                    == x
                    && word.letters() < 80,
                "{word}"
            );
            assert_eq!(x.shape(), parsed(&[text])[0].shape());
        }
    }
}

#[test]
fn the_tool_names_rings_and_refuses_them_for_chains() {
    let folder = Folder::new();
    folder.file("g", "1 1\n0 1\n\n9 0\n1 1\n");
    let order = |ring: &str| {
        folder
            .tool(&format!("info --gens g --format json {ring}"), "")
            .object()["order"]
            .clone()
    };
    assert_eq!([order("--modulus 8"), order("--modulus 2")], ["384", "6"]);
    assert_eq!(
        folder.tool("eval - --gens g --modulus 4", "a*b").ending(0),
        "[ [ ZmodnZObj(2,4), ZmodnZObj(1,4) ],\n  [ ZmodnZObj(1,4), ZmodnZObj(1,4) ] ];\n"
    );
    assert_eq!(
        folder.tool("eval - --gens g --field 0", "b^-1").ending(0),
        "[ [ 1/9, 0 ],\n  [ -1/9, 1 ] ];\n"
    );
    assert_eq!(
        folder.tool("eval - --gens g --field 257", "b^3").ending(0),
        "6 257 2 2\n215 0\n91 1\n"
    );
    for (command, reason) in [
        (
            "info --gens g",
            "--field, which is 0 if they mean themselves",
        ),
        ("info --gens g --field 0", "the group is infinite"),
        ("info --gens g --modulus 6", "singular"),
        (
            "chain build --gens g --field 257 --output c",
            "fields of order up to 256",
        ),
        (
            "chain emit --lang c --gens g --modulus 4",
            "fields of order up to 256",
        ),
    ] {
        let run = folder.tool(command, "");
        assert!(run.status == 2 && run.err.contains(reason), "{}", run.err);
    }
}

#[test]
fn arithmetic_on_plain_integers_is_in_the_ring_that_is_named() {
    let folder = Folder::new();
    let long = "100000000000000000000";
    for (text, ring, order) in [
        ("a := [[0,1],[-1,0]]; gens := [a*a*a];", "--modulus 2", "2"),
        ("a := [[0,1],[-1,0]]; gens := [a*a*a];", "", "4"),
        ("[[0,1],[2,0]]^3", "--field 3", "4"),
        ("Comm([[1,1],[0,1]], [[2,0],[0,1]])", "--field 4", "2"),
        ("[[1,4000000000.0],[0,1]]", "--field 4294967296", "2"),
        (&format!("[[0,({long}/3)],[3/{long},0]]"), "", "2"),
    ] {
        folder.file("g", text);
        let run = folder.tool(&format!("info --gens g --format json {ring}"), "");
        assert_eq!(run.object()["order"], order, "{text}");
    }
}

#[test]
fn a_server_answers_each_line_and_refuses_bad_generators_with_status_2() {
    let folder = Folder::new();
    folder.file("g", "[[0,1],[1,0]]");
    let requests = ["[[1,0],[0,1]]", "[[1,1],[0,1]]", "[[1,0],[0,1]]; )"]
        .map(|x| format!("{{\"ask\": \"contains\", \"element\": \"{x}\"}}\n"));
    let replies = (folder.tool("serve --gens g --modulus 6", requests.concat())).ending(0);
    let statuses = Vec::from_iter(
        replies
            .lines()
            .filter_map(|line| Some(line.split_once(r#""status":""#)?.1.split_once('"')?.0)),
    );
    assert_eq!(statuses, ["ready", "member", "not-member", "error"]);
    let run = folder.tool("serve --gens g --field 6", "");
    assert!(run.status == 2 && run.out.contains(r#""error""#) && run.err.is_empty());
}

#[test]
#[ignore = "needs GAP"]
fn fields_are_numbered_by_gaps_conway_polynomials() {
    // The polynomial's value at our z must be zero, and a power of z must be GAP's.
    let code = r#"
        SetPrintFormattingStatus("*stdout*", false);
        for p in Filtered([2 .. 65536], p -> IsPrime(p) and (p < 300 or p mod 500 = 1)) do
          for k in [1 .. LogInt(2 ^ 32, p)] do
            f := List(CoefficientsOfUnivariatePolynomial(ConwayPolynomial(p, k)), x -> Int(-x));
            Print(p ^ k, " ", k, " ", f{[1 .. k]} * List([0 .. k - 1], i -> p ^ i), "\n");
          od;
        od;"#;
    let text = Folder::new().gap(code).ending(0);
    for line in text.lines() {
        let [order, degree, number] =
            Vec::from_iter(line.split(' ').map(|x| x.parse::<u64>().unwrap()))[..]
        else {
            panic!("{line}");
        };
        let expected = Element::over(Ring::Field(order), 1, &[number as u32]).unwrap();
        assert_eq!(parsed(&[format!("[[Z({order})^{degree}]]")]), [expected]);
    }
    assert!(text.lines().count() > 300);
}

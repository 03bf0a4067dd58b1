//! What each system prints, and what its users type, gives the elements that they meant.

use groupsift::format::Options;

use crate::support::{check_all, elements, generators, over, show};

/// The cycle of the first three points, and the swaps of the first two and of the next two.
const PERMUTATIONS: &[&str] = &[
    // SymPy
    "PermutationGroup(Permutation(0, 1, 2), Permutation(0, 1)(2, 3))",
    "PermutationGroup([\n    (3)(0 1 2),\n    (0 1)(2 3)])",
    "[Permutation(3)(0, 1, 2), Permutation(0, 1)(2, 3)]",
    "from sympy.combinatorics import Permutation, PermutationGroup\n\
     p = Permutation([1, 2, 0, 3])\nq = Permutation([[0, 1], [2, 3]], size=4)\n\
     G = PermutationGroup(p, q)\nprint(G.order())\n",
    "import sympy.combinatorics as sc\ngens = [sc.Permutation((1, 2, 0)),\n  ~Cycle(0, 1)(2, 3)]\n\
     G = sc.PermutationGroup(*gens)\nfor g in G.generate():\n    print(g)\n",
    "Permutation(0, 2)(1, 2)\nPermutation(0, 1)**3 * Permutation(2, 3)",
    ">>> a = Permutation(0, 1, 2)\n>>> b = Permutation(0, 1)(2, 3)\n>>> print(a)\n(0 1 2)\n\
     >>> G = PermutationGroup(a,\n...     b)\n>>> G.order()\n12\n>>> G.is_abelian\nFalse\n",
    "In [1]: G = AlternatingGroup(4)\n\nIn [2]: G.generators\n\
     Out[2]: [Permutation(3)(0, 1, 2), Permutation(0, 1)(2, 3)]\n",
    "(3)(0 1 2)\n(0 1)(2 3)\n",
    "\"\"\"Two moves,\nsuch as (1,2).\n\"\"\"\nmoves = {'U': Permutation(0,1,2), 'R': Permutation(0,1)(2,3)}\n\
     G = PermutationGroup(*moves.values())",
    // Sage
    "G = PermutationGroup([[(1,2,3)], [(1,2),(3,4)]])",
    "PermutationGroup([(1,2,3), [(1,2),(3,4)]])",
    "PermutationGroup(['(1,2,3)', \"(1,2)(3,4)\"])",
    "PermutationGroup(gens=[[2,3,1,4], [2,1,4,3]], canonicalize=False)",
    "[[(1, 2, 3), (4,)], [(1, 2), (3, 4)]]",
    "a = [(1,2,3)]\nb = [(1,2),(3,4)]\nG = PermutationGroup([a, b])",
    "sage: S = SymmetricGroup(4)\nsage: a = S((1,2,3)); b = S(\"(1,2)(3,4)\")\n\
     sage: H = S.subgroup([a,\n....:   b]); H.order()\n12\n",
    "sage: G = PermutationGroup([[(1,2,3)], [(1,2),(3,4)]]); G\n\
     Permutation Group with generators [(1,2)(3,4), (1,2,3)]\nsage: G.gens()\n((1,2,3), (1,2)(3,4))\n",
    "Permutation Group with generators [(1,2,3), (1,2)(3,4)]",
    "Permutation([2,3,1]), PermutationGroupElement([(1,2),(3,4)])",
    // OSCAR
    "julia> G = symmetric_group(4)\nSym(4)\n\njulia> a = cperm(G, [1,2,3])\n(1,2,3)\n\n\
     julia> H = permutation_group(4, [a, perm([2,1,4,3])])\nPermutation group of degree 4\n",
    "using Oscar\na = @perm (1,2,3)\nb = cperm([1,2], [3,4])\n",
    // Mathematica
    "PermutationGroup[{Cycles[{{1, 2, 3}}], Cycles[{{1, 2}, {3, 4}}]}]",
    "(* moves *)\na = Cycles[{{1, 2, 3}}];\nb = PermutationCycles[{2, 1, 4, 3}];\ng = PermutationGroup[{a, b}];\nGroupOrder[g]",
    "In[1]:= GroupGenerators[AlternatingGroup[4]]\n\nOut[1]= {Cycles[{{1, 2, 3}}], Cycles[{{1, 2}, {3, 4}}]}",
    "{{2, 3, 1, 4}, {2, 1, 4, 3}}",
    // NumPy, JSON and dictionaries
    "array([1, 2, 0, 3])\nnp.array([1, 0, 3, 2], dtype=np.int8)",
    "[1 2 0 3]\n[1 0 3 2]",
    "[[1 2 0 3]\n [1 0 3 2]]",
    "[np.int64(1), np.int64(2), np.int64(0)]\n[1, 0, 3, 2]",
    "{\n  \"a\": [2, 3, 1, 4],\n  \"b\": [2, 1, 4, 3]\n}\n",
    "moves = {'a': '(1,2,3)', 'b': [(1, 2), (3, 4)],}",
    "{\"a\": [[2, 3, 1, 4]], \"b\": [[1, 2], [3, 4], [5]]}",
    "{\"degree\": 4, \"base\": [1, 2], \"generators\": [[2, 3, 1, 4], [2, 1, 4, 3]]}",
    "[{\"name\": \"a\", \"images\": [2, 3, 1]}, {\"name\": \"b\", \"images\": [2, 1, 4, 3]}]",
    "{\"moves\": {\"U\": [2,3,1,4], \"R\": [2,1,4,3]}, \"scramble\": [1,2,4,3]}",
    "{1: [2,3,1,4], 2: [2,1,4,3]}",
    // Paper and spreadsheets
    "`(1,2,3)`\n```text\n（1，2）（3，4）\n```",
    "sep=;\nmove;p1;p2;p3;p4\nU;2;3;1;4\nR;2;1;4;3\n",
    ",cycles\n0,\"(1,2,3)\"\n1,\"(1,2)(3,4)\"\n",
    "a = (1,2,3)\nb = (1,2)(3,4)",
    "a = (1 2 3), b = (1 2)(3 4)",
    "a: (1,2,3)\nsecond move: (1,2)(3,4)",
    "G = ⟨(1,2,3), (1,2)(3,4)⟩",
    "Generators: (1,2,3), (1,2)(3,4)",
    "Group: A4\nOrder: 12\nGenerator 1\n(1,2,3)\nGenerator 2\n(1,2)(3,4)",
    "(123)\n(12)(34)",
    "2 3 1 4\n2 1 4 3",
    "a: 2 3 1 4\nb = 2, 1, 4, 3",
    "move,p1,p2,p3,p4\nU,2,3,1,4\n\"R\",2,1,4,3\n",
    "name;cycles\nU;(1,2,3)\nR;\"(1,2)(3,4)\"\n",
    "\"Generators\",\"\"\n\"(1,2,3)\",\"\"\n\"(1,2)(3,4)\",\"\"\n",
    "\"2,3,1,4\"\n\"[2, 1, 4, 3]\"",
    // GAP and Magma
    "gap> a := (1,2,3); b := (1,2)(3,4); c := 2;;\n(1,2,3)\n(1,2)(3,4)\n",
    "G := PermutationGroup<4 | (1,2,3), (1,2)(3,4)>;\nG`Order := 12;",
    "G := Group([(1,2,3), (1,2)(3,4)], ());",
    "G := GroupWithGenerators([(1,2,3), (1,2)(3,4)], ());\nx := (1,2);\nx in G;\nSize(G) = 12;",
    "t := (1,4);; G := Group((1,2,3), (1,2)(3,4));; u := G.1 * G.2;",
    "f := function(x) if x = 1 then return (1,2); fi; end;;\nG := Group((1,2,3), (1,2)(3,4));\n\
     for x in G do Print(x, \"\\n\"); od;\nhom := EpimorphismFromFreeGroup(G : names := [\"a\", \"b\"]);",
    "gap> G := Group((1,2,3), (1,2)(3,4));\nGroup([ (1,2,3), (1,2)(3,4) ])\ngap> Orbit(G, 1);\n[ 1, 2, 3, 4 ]\n\
     gap> Random(G);\n(1,3)(2,4)\ngap> Stabilizer(G, 4);\nGroup([ (1,2,3) ])\n\
     gap> hom := EpimorphismFromFreeGroup(G);\n[ x1, x2 ] -> [ (1,2,3), (1,2)(3,4) ]\n\
     gap> PreImagesRepresentative(hom, (1,3,2));\nx1^-1\n",
    "gap> G := SymmetricGroup(4);\nSym( [ 1 .. 4 ] )\ngap> GeneratorsOfGroup(G);\n[ (1,2,3), (1,2)(3,4) ]\ngap> t := (1,2);;",
    "gens := [(1,2,3), (1,2)(3,4)];; target := (1,2);; Length(gens);",
    "G := Group((1,2,3), (1,2)(3,4)); H := Group((1,2)); G;",
    "G := Group((1,2)); G := Group((1,2,3), (1,2)(3,4));",
    "Permutation group G acting on a set of cardinality 4\nOrder = 12 = 2^2 * 3\n    (1, 2, 3)\n    (1, 2)(3, 4)\n",
    "> G<a,b> := PermutationGroup<4 | (1,2,3), (1,2)(3,4): Order := 2^2 * 3>;\n> #G;\n12\n> Random(G);\n(1, 3, 2)\n",
];

#[test]
fn generators_that_are_permutations_are_read_in_every_notation() {
    check_all(PERMUTATIONS, |text| {
        let saved = [
            text.to_string(),
            format!("\u{feff}{}\r\n", text.replace('\n', "\r\n")),
        ];
        let read =
            saved.map(|text| generators(&text, Options::default()).map(|x| show(&x.elements)));
        let is_right = read
            .iter()
            .all(|x| x.as_ref().is_ok_and(|x| x == "(1,2,3) (1,2)(3,4)"));
        (!is_right).then(|| format!("{read:?}"))
    });
}

/// Two matrices over GF(3).
const MATRICES: &[&str] = &[
    "F = GF(3)\ngens = [matrix(F, 2, [0,1, -1,0]), matrix(F, [[1,1],[0,1]])]\nG = MatrixGroup(gens)",
    "sage: MS = MatrixSpace(GF(3), 2, 2)\nsage: G = MatrixGroup([MS([0,1,2,0]), MS([[1,1],[0,1]])]); G\n\
     Matrix group over Finite Field of size 3 with 2 generators (\n[0 1]  [1 1]\n[2 0], [0 1]\n)\n",
    "sage: a = Matrix(Integers(3), [[0,1],[2,0]]); a\n[0 1]\n[2 0]\nsage: b = matrix(GF(3), 2, 2, [1,1,0,1])\n",
    "julia> F = GF(3)\nPrime field of characteristic 3\n\njulia> a = matrix(F, [0 1; -1 0])\n[0   1]\n[2   0]\n\n\
     julia> G = matrix_group([a, F[1 1; 0 1]])\nMatrix group of degree 2\n  over prime field of characteristic 3\n",
    "F := GF(3);\nx := CambridgeMatrix(1, F, 2, [\n\"01\",\n\"20\"]);\ny := CambridgeMatrix(3, F, 2, \\[1,1,0,1]);\n\
     G<x,y> := MatrixGroup<2, F | x, y>;\nprint \"Group G is SL(2,3)\";",
    "MatrixGroup(2, GF(3)) of order 2^3 * 3\nGenerators:\n    [0 1]\n    [2 0]\n\n    [1 1]\n    [0 1]\n",
    "MatrixGroup<2, GF(3) |\n    Matrix(GF(3), 2, 2, [ 0, 1, 2, 0 ]),\n    [ 1, 1, 0, 1 ] /* order = 24 */: Order := 24 >",
    "[NewMatrix(IsPlistMatrixRep,GF(3),2,[ [ 0*Z(3), Z(3)^0 ], [ Z(3), 0*Z(3) ] ]),\n NewMatrix(Is8BitMatrixRep, GF(3), 2, [[1,1],[0,1]]*Z(3)^0)]",
    "Group([[[0,1],[2,0]], [[1,1],[0,1]]] * Z(3)^0, IdentityMat(2, GF(3)))",
    "MeatAxeFileInfo := \"matrix field=3 rows=2 cols=2\";\n01\n20\nMeatAxeFileInfo := \"matrix field=3 rows=2 cols=2\";\n11\n01\n",
];

/// The same, where the field must be given.
const PLAIN_MATRICES: &[&str] = &[
    "array([[0, 1],\n       [2, 0]], dtype=uint8)\nnp.array([[1., 1.],\n  [0., 1.]])",
    "[[ 0  1]\n [-1  0]]\n[[ True  True]\n [False  True]]",
    "[[[0 1]\n  [2 0]]\n\n [[1 1]\n  [0 1]]]",
    "Matrix([\n[0, 1],\n[2, 0]])\nmatrix([[1, 1], [0, 1]])",
    "{{0, 1}, {2, 0}}\n{{1, 1}, {0, 1}}",
    "a = [0 1; 2 0]\nb = [1, 1; 0, 1]",
    "{\"a\": [[0, 1], [2, 0]], \"b\": [[true, true], [false, true]]}",
    "a:\n0 1\n2 0\nb =\n[1 1]\n[0 1]\n",
    "Generators,\n,\nMatrix 1,\n0,1\n2,0\n,\nMatrix 2,\nTRUE,TRUE\nFALSE,TRUE\n",
    " .\\\n 1\n 2\\\n .\n 1 1\n . 1\n",
];

#[test]
fn generators_that_are_matrices_are_read_in_every_notation() {
    for (texts, options) in [(MATRICES, Options::default()), (PLAIN_MATRICES, over(3))] {
        check_all(texts, |text| {
            match generators(text, options).map(|x| show(&x.elements)) {
                Ok(read) if read == "0120 1101" => None,
                read => Some(format!("{read:?}")),
            }
        });
    }
}

#[test]
fn displays_over_extension_fields_name_their_field() {
    let texts = [
        "z = Z(4)\n   . z^1\n z^2   1\n",
        "MatrixGroup(2, GF(2^2))\nGenerators:\n    [    0   $.1]\n    [F.1^2     1]\n",
        "F.<a> = GF(4)\nmatrix(F, [[0, a], [a + 1, 1]])",
        "F = GF(4, 'a'); a = F.gen()\nmatrix(F, [[0, a], [a^2, 3]])",
        "F<w> := GF(4); CambridgeMatrix(1, F, 2, [\"02\", \"31\"]);",
    ];
    check_all(&texts, |text| {
        match generators(text, Options::default()).map(|x| show(&x.elements)) {
            Ok(read) if read == "0231" => None,
            read => Some(format!("{read:?}")),
        }
    });
}

#[test]
fn generators_have_the_names_of_their_file() {
    let cases = [
        ("b := (1,2,3);; a := (1,2);; G := Group(b, a);", "b a"),
        (
            "a := (1,2,3);; b := (1,2);; G := Group([b, a*b, a]);",
            "b - a",
        ),
        ("G<x,y> := PermutationGroup<3 | (1,2,3), (1,2)>;", "x y"),
        (
            "{\"U'\": [1,0,2], \"caf\\u00e9 \\\"2\\\"\": [0,2,1]}",
            "U' café \"2\"",
        ),
        ("rec(r := (1,2,3), s := (1,2))", "r s"),
        ("σ = (1,2,3)\nτ: (1,2)\n(2,3)", "σ τ -"),
        ("U,2,3,1\nR,2,1,3", "U R"),
        ("@perm (1,2,3)", "-"),
        ("[{\"name\": \"U\", \"images\": [2,1]}]", "U"),
        (
            ">>> p = Permutation(0,1)\n>>> q = Permutation(1,2)\n>>> p\nPermutation(0, 1)",
            "p q",
        ),
        ("Generators:\n(1,2)\n(2,3)", "- -"),
        ("gens := [(1,2), (2,3)];", "- -"),
        ("12 1 2 1\n2 1\n", "-"),
    ];
    check_all(&cases, |(text, expected)| {
        let names = generators(text, Options::default()).unwrap().names;
        let names: Vec<_> = names
            .iter()
            .map(|name| name.as_deref().unwrap_or("-"))
            .collect();
        (names.join(" ") != *expected).then(|| names.join(" "))
    });
}

#[test]
fn elements_are_read_as_they_are_asked_about() {
    let gens = "cube = PermutationGroup([(1,2,3,4), (1,2)])";
    let texts = [
        "(1,2,3) in G;\n(1,2)(3,4) in cube;",
        "G := MathieuGroup(11);; x := (1,2)(3,4);; unasked := (1,4);; (1,2,3) in G; x in G;",
        "gap> G := Group((1,4));;\ngap> (1,2,3) in G;\nfalse\ngap> (1,2)(3,4) in G;\nfalse\n",
        "(1,2,3) in G;\ntrue\n(1,2)(3,4) in G;\nfalse",
        "Print(\"x in G: \", (1,2,3) in G, \"\\n\");\nprint (1,2)(3,4) in G;",
        "x = G((1,2,3))\nprint('all in all', 2)\nprint(x in G)\nprint(G([2,1,4,3]) in G)",
        "cube((1,2,3))\nG([(1,2), (3,4)])",
        "sage: G('(1,2,3)') in G\nTrue\nsage: cube([2,1,4,3])\n(1,2)(3,4)\n",
        "G!(1,2,3);\nG![2,1,4,3];",
        "a: (1,2,3)\n2: (1,2)(3,4)",
        "Cycles[{{1, 2, 3}}]\n{2, 1, 4, 3}",
        "cycles\n\"(1,2,3)\"\n\"(1,2)(3,4)\"",
        "x,2,3,1,4\n2,1,4,3",
        "[[(1,2,3)],\n [(1,2),(3,4)]]",
        "(1,2,3)\n[[1, 2], [3, 4]]",
        "(1,2,3)\n[(1, 2), (3, 4), (5,)]",
        "{\"generators\": [[2,1]], \"elements\": [[2,3,1], [2,1,4,3]]}",
    ];
    check_all(&texts, |text| {
        match elements(gens, text, Options::default()).map(|x| show(&x.0)) {
            Ok(read) if read == "(1,2,3) (1,2)(3,4)" => None,
            read => Some(format!("{read:?}")),
        }
    });
}

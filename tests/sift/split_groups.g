# Some hundreds of small groups that are built from parts. It needs report.g.
# Most are random subgroups of a group of one kind, and so subdirect products,
# extensions that do not split, and mixtures of kinds.

# Loops below use these within functions.
basis := [];
one   := [];
q     := 0;
w     := 0;

Subgroups := function(count, Show, ambient)
  local i;
  Show(GeneratorsOfGroup(ambient), ambient);
  for i in [2 .. count] do
    Show(List([1, 2], i -> PseudoRandom(ambient)), ambient);
    Show(Some(ambient), ambient);
  od;
end;

OverField := q -> function(gens, ambient)
  Matrices(q, gens, ambient);
end;

Transitive := function(degrees)
  local n;
  n := Random(degrees);
  return TransitiveGroup(n, Random([1 .. NrTransitiveGroups(n)]));
end;

for i in [1 .. 12] do
  factors := List([1 .. Random([2 .. 4])], i -> Transitive([2 .. 8]));
  Subgroups(2, Permutations, DirectProduct(Concatenation(factors, factors)));
  Subgroups(2, Permutations,
            WreathProduct(Transitive([2 .. 7]), Transitive([2 .. 6])));
  G := WreathProduct(Transitive([2 .. 4]), Transitive([2, 3]));
  Subgroups(2, Permutations, WreathProduct(G, Transitive([2 .. 5])));
od;

# Giants as parts, whose own presentations must find the kernels.
for n in [12, 13] do
  for G in [SymmetricGroup(n), AlternatingGroup(n)] do
    Subgroups(2, Permutations, WreathProduct(Transitive([2 .. 4]), G));
    Subgroups(2, Permutations, WreathProduct(G, SymmetricGroup(3)));
    Subgroups(2, Permutations, DirectProduct(G, G, Transitive([14, 15])));
  od;
od;

# Extensions that do not split: no complement hides the kernel.
for G in [SL(2, 5), SL(2, 9), SL(3, 4), Sp(4, 3), SL(2, Integers mod 9),
          SL(2, Integers mod 8), QuaternionGroup(32), CyclicGroup(81)] do
  G := Image(IsomorphismPermGroup(G));
  Subgroups(2, Permutations, G);
  Subgroups(2, Permutations, DirectProduct(G, G));
od;

# A kernel that is one twist in a long ring, which few random elements reach.
for n in [17, 24, 40] do
  for p in [2, 3, 5] do
    G := WreathProduct(CyclicGroup(IsPermGroup, p),
                           CyclicGroup(IsPermGroup, n));
    twist := G.1;
    Permutations([G.2 * twist], G);
    Permutations([G.2, Comm(twist, G.2)], G);
  od;
od;

# Outsiders that keep the orbits, where one layer of vectors is the whole split.
for p in [5, 7] do
  G := DirectProduct(SymmetricGroup(p), SymmetricGroup(p));
  Permutations([Product(GeneratorsOfGroup(SylowSubgroup(G, p)))], G);
  Permutations(GeneratorsOfGroup(SylowSubgroup(G, p)), G);
od;

for n in [9 .. 13] do
  G := SymmetricGroup(n);
  Subgroups(3, Permutations, Action(G, Combinations([1 .. n], 2), OnSets));
  Subgroups(3, Permutations,
            WreathProductProductAction(SymmetricGroup(n - 4), Group((1, 2))));
od;

for G in [PrimitiveGroup(22, 2), PrimitiveGroup(77, 2), PrimitiveGroup(100, 2),
          PrimitiveGroup(100, 4)] do
  Subgroups(4, Permutations, G);
od;

# The matrix with `x` at this place on the diagonal, in the identity of size n.
Placed := function(x, place, n)
  local m, range;
  m               := IdentityMat(n, DefaultFieldOfMatrix(x));
  range           := [place + 1 .. place + Length(x)];
  m{range}{range} := List(x, List);
  return m;
end;

Linear := {d, q} -> List(GeneratorsOfGroup(GL(d, q)), x -> List(x, List));

Parabolic := function(dimensions, q)
  local n, gens, place, d, step;
  n     := Sum(dimensions);
  gens  := [];
  place := 0;
  for d in dimensions do
    Append(gens, List(Linear(d, q), x -> Placed(x, place, n)));
    if place > 0 then
      step                   := IdentityMat(n, GF(q));
      step[place + 1][place] := One(GF(q));
      Add(gens, step);
    fi;
    place := place + d;
  od;
  return Group(gens);
end;

for case in [[[2, 3], 2], [[1, 2, 1], 3], [[2, 2], 4], [[1, 1, 1, 1, 1, 1], 2],
             [[1, 1, 1], 9], [[2, 1], 13], [[3, 3], 2], [[1, 1, 1, 1], 5]] do
  Subgroups(3, OverField(case[2]), Parabolic(case[1], case[2]));
od;

for case in [[1, 7, 4], [1, 9, 3], [2, 3, 3], [2, 4, 2], [3, 2, 3], [1, 3, 7],
             [2, 5, 2]] do
  G := MatWreathProduct(GL(case[1], case[2]), SymmetricGroup(case[3]));
  Subgroups(3, OverField(case[2]), G);
od;

for case in [[2, 2, 4], [3, 2, 8], [2, 3, 9], [3, 3, 9], [2, 4, 16],
             [2, 5, 25]] do
  gens := Linear(case[1], case[2]);
  Subgroups(2, OverField(case[3]), Group(gens));
  Subgroups(3, OverField(case[3]),
            Group(Concatenation(gens, [Z(case[3]) * One(gens[1])])));
od;

for case in [[2, 2, 2], [2, 2, 3], [3, 2, 2], [2, 3, 2], [2, 4, 2], [1, 2, 9],
             [1, 3, 6], [1, 5, 3], [1, 2, 10]] do
  q     := case[2];
  basis := Basis(AsVectorSpace(GF(q), GF(q ^ case[3])));
  gens  := List(Linear(case[1], q ^ case[3]), x -> BlownUpMat(basis, x));
  Subgroups(2, OverField(q), Group(gens));
  Add(gens, KroneckerProduct(IdentityMat(case[1], GF(q)),
                             List(basis, x -> Coefficients(basis, x ^ q))));
  Subgroups(3, OverField(q), Group(gens));
od;

for case in [[2, 3, 3], [2, 2, 5], [3, 3, 2], [2, 2, 4], [2, 2, 7],
             [2, 3, 4]] do
  q   := case[3];
  one := List(case{[1, 2]}, d -> IdentityMat(d, GF(q)));

  gens := List(Linear(case[1], q), x -> KroneckerProduct(x, one[2]));
  Append(gens, List(Linear(case[2], q), x -> KroneckerProduct(one[1], x)));
  Subgroups(3, OverField(q), Group(gens));
  if case[1] = case[2] then
    G := TensorWreathProduct(GL(case[1], q), SymmetricGroup(2));
    Subgroups(5, OverField(q), G);
  fi;
od;

# The Clifford groups of two qubits and of one qutrit.
for q in [5, 9] do
  i     := Z(q) ^ ((q - 1) / 4);
  gates := [[[1, 1], [1, -1]] * Z(q) ^ 0, DiagonalMat([i ^ 0, i])];
  gens  := Concatenation(List(gates, x -> KroneckerProduct(x, x ^ 0)),
                        List(gates, x -> KroneckerProduct(x ^ 0, x)),
                        [DiagonalMat([1, 1, 1, -1] * Z(q) ^ 0)]);
  Subgroups(5, OverField(q), Group(gens));
od;
for q in [7, 13] do
  w := Z(q) ^ ((q - 1) / 3);
  Subgroups(5, OverField(q),
            Group(List([0 .. 2], i -> List([0 .. 2], j -> w ^ (i * j))),
                  DiagonalMat([w ^ 0, w ^ 0, w])));
od;

for case in [[9, 2], [10, 2], [11, 2], [12, 2], [8, 3], [9, 3]] do
  module := PermutationGModule(SymmetricGroup(case[1]), GF(case[2]));
  module := First(MTX.CompositionFactors(module), x -> x.dimension > 1);
  Subgroups(3, OverField(case[2]), Group(module.generators));
od;

# Groups of Lie type on other modules than the natural one. It needs texts.g.

# Returns the simply connected group on the module with the fundamental weight
# or the sum of weights at these `nodes`. A `symmetry` of the diagram twists it.
Chevalley := function(type, rank, nodes, q, symmetry)
  local algebra, basis, field, gens, simple, side, orbit, t, RootElement;
  algebra := SimpleLieAlgebra(type, rank, Rationals);
  basis   := Basis(HighestWeightModule(algebra, List([1 .. rank],
                                       i -> Number(nodes, j -> i = j))));
  simple  := CanonicalGenerators(RootSystem(algebra));
  field   := GF(q ^ Order(symmetry));

  RootElement := function(e, t)
    local sum, term, k;
    e    := List(basis, v -> Coefficients(basis, e ^ v));
    term := e ^ 0;
    sum  := 0 * term;
    for k in [0 .. 6] do
      sum  := sum + term * t ^ k;
      term := term * e / (k + 1);
    od;
    return ImmutableMatrix(field, sum);
  end;

  gens := [];
  for side in [1, 2] do
    for orbit in Cycles(symmetry, [1 .. rank]) do
      for t in Basis(GF(q ^ Length(orbit))) do
        Add(gens, Product([1 .. Length(orbit)],
          i -> RootElement(simple[side][orbit[i]], t ^ (q ^ (i - 1)))));
      od;
    od;
  od;
  return Randoms(Group(gens), 4);
end;

# The order of a simply connected group. A negative i stands for q^i + 1.
LieOrder := {q, roots, degrees} -> q ^ roots
  * Product(degrees, i -> q ^ AbsInt(i) - SignInt(i));

Wedge      := x -> ExteriorPower(x, 2);
OnMatrices := x -> KroneckerProduct(TransposedMat(x ^ -1), x);

# Reports the largest composition factor of a group, and then that with all
# scalars. One more matrix may be given, which lies outside both and has this
# `index`, modulo scalars.
LargestFactor := function(gens, order, outer, index)
  local field, all, inner, scalar, centre;
  field := FieldOfMatrixList(Concatenation(gens, outer));
  all   := MTX.CompositionFactors(GModuleByMats(Concatenation(gens, outer),
                                                field));
  SortBy(all, module -> -module.dimension);
  all    := all[1].generators;
  inner  := all{[1 .. Length(gens)]};
  outer  := all{[Length(gens) + 1 .. Length(all)]};
  scalar := PrimitiveRoot(field) * all[1] ^ 0;
  centre := order[2];
  Known(inner, order[1] * centre, field, Concatenation(outer,
        Filtered([scalar], x -> Size(field) - 1 > centre),
        [RandomBasis(Length(scalar), field)]));
  Known(Concatenation(all, [scalar]), order[1] * (Size(field) - 1) * index,
        field, []);
end;

Plain := function(gens, order)
  LargestFactor(gens, order, [], 1);
end;

Gens := GeneratorsOfGroup;

for q in [5, 7, 9, 11, 25, 27, 101, 10007] do
  gens := Concatenation(Gens(SL(2, q)), [DiagonalMat([Z(q), 1] * Z(q) ^ 0)]);
  gens := List(gens, x -> SymmetricPower(x, 4 - 2 * Number([q / 3], IsInt)));
  LargestFactor(gens{[1, 2]}, [Size(SL(2, q)) / 2, 1], gens{[3]}, 2);
od;
for q in [3, 5, 7, 9, 257] do
  LargestFactor(List(Gens(SL(3, q)), OnMatrices),
         [Size(SL(3, q)) / Gcd(3, q - 1), 1],
         Filtered([OnMatrices(DiagonalMat([Z(q), 1, 1] * Z(q) ^ 0))],
                  x -> q mod 3 = 1), Gcd(3, q - 1));
  Plain(List(Gens(Sp(4, q)), x -> SymmetricPower(x, 2)),
        [Size(Sp(4, q)) / 2, 1]);
  Plain(Chevalley("G", 2, [1], q, ()), [LieOrder(q, 6, [2, 6]), 1]);
od;
for q in [3, 5] do
  Plain(List(Gens(SU(3, q)), OnMatrices), [Size(SU(3, q)) / Gcd(3, q + 1), 1]);
  Plain(Gens(SU(4, q)), [Size(SU(4, q)) / Gcd(4, q + 1), Gcd(4, q + 1)]);
  Plain(List(Gens(SL(4, q)), Wedge), [Size(SL(4, q)) / Gcd(4, q - 1),
                                       Gcd(4, q - 1) / 2]);
  Plain(List(Gens(SL(5, q)), Wedge), [Size(SL(5, q)), 1]);
  Plain(List(Gens(Sp(6, q)), Wedge), [Size(Sp(6, q)) / 2, 1]);
  Plain(Chevalley("B", 3, [3], q, ()), [Size(Sp(6, q)) / 2, 2]);
  Plain(Chevalley("D", 4, [4], q, (1, 3, 4)),
        [LieOrder(q, 12, [2, 6]) * (q ^ 8 + q ^ 4 + 1), 1]);
od;
Plain(List(Gens(SU(5, 3)), Wedge), [Size(SU(5, 3)), 1]);
Plain(List(Gens(Sp(8, 3)), Wedge), [Size(Sp(8, 3)) / 2, 1]);
Plain(Chevalley("B", 4, [4], 3, ()), [Size(Sp(8, 3)) / 2, 2]);
Plain(Chevalley("D", 4, [2], 3, ()), [Size(Omega(1, 8, 3)) / 2, 1]);
Plain(List(Gens(Omega(-1, 8, 3)), Wedge), [Size(Omega(-1, 8, 3)), 1]);
Plain(Chevalley("D", 5, [5], 3, ()), [Size(Omega(1, 10, 3)), 2]);
Plain(Gens(ReeGroup(27)), [LieOrder(27, 3, [1, -3]), 1]);
Plain(Chevalley("F", 4, [1], 5, ()), [LieOrder(5, 24, [2, 6, 8, 12]), 1]);
Plain(Chevalley("E", 6, [1], 7, ()),
      [LieOrder(7, 36, [2, 5, 6, 8, 9, 12]) / 3, 3]);
Plain(Chevalley("E", 6, [1], 3, (1, 6)(3, 5)),
      [LieOrder(3, 36, [2, -5, 6, 8, -9, 12]), 1]);
Plain(Chevalley("E", 7, [7], 3, ()),
      [LieOrder(3, 63, [2, 6, 8, 10, 12, 14, 18]) / 2, 2]);

# In another characteristic, from the action on points.
for case in [[PSL(2, 13), 5], [PSL(2, 25), 3], [PSL(3, 3), 5], [PSU(3, 3), 2],
             [PSp(4, 3), 7], [PSL(3, 5), 2]] do
  Plain(List(Gens(case[1]), x -> PermutationMat(x, NrMovedPoints(case[1]),
                                                GF(case[2]))),
        [Size(case[1]), 1]);
od;

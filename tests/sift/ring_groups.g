# Groups over large fields, modulo n and in characteristic 0. It needs texts.g.

# Loops below use these within functions.
basis := [];
one   := [];
case  := [];
ring  := [];

Subgroups := function(count, gens, c)
  local i, G;
  G := Group(gens);
  Computed(gens, G, c);
  for i in [2 .. count] do
    Computed(List([1 .. Random([1, 2, 2])],
                  i -> PseudoRandom(G) ^ Random([1, 1, 2, 3])), G, c);
  od;
end;

for case in [[1, 1000], [1, 2 ^ 12], [2, 4], [2, 6], [2, 8], [2, 9], [2, 10],
             [2, 12], [2, 25], [2, 27], [2, 30], [3, 4], [3, 6]] do
  ring := Integers mod case[2];
  Subgroups(4, List([1 .. 3], i -> RandomBasis(case[1], ring)),
            RandomBasis(case[1], ring));
od;
Known([[[1, 1], [0, 1]], [[1, 0], [1, 1]]] * One(Integers mod 2 ^ 30),
      3 * 2 ^ 88, Integers mod 2 ^ 30,
      [[[1, 0], [0, 1 + 2 ^ 29]] * One(Integers mod 2 ^ 30)]);
n := 46337 * 46327;
Known([[[1, 1], [0, 1]], [[1, 0], [1, 1]]] * One(Integers mod n),
      Size(SL(2, 46337)) * Size(SL(2, 46327)), Integers mod n,
      [[[1, 0], [0, 46338]] * One(Integers mod n)]);

# A basis with fractions, and with the numbers of a field.
Skewed := function(d, numbers)
  local c;
  repeat
    c := RandomMat(d, d, [-2 .. 2]) + Random(numbers) * RandomMat(d, d, [0, 1]);
  until DeterminantMat(c) <> 0;
  return c;
end;

for G in [SymmetricGroup(4), AlternatingGroup(5), SL(2, 3), SL(2, 5),
          PSL(2, 7), DihedralGroup(18), ExtraspecialGroup(27, 3),
          ExtraspecialGroup(32, "-"), Group((1, 2, 3, 4, 5), (2, 3, 5, 4))] do
  gens := First(Reversed(IrreducibleRepresentationsDixon(G)),
                f -> Length(One(G) ^ f) < 6);
  gens := List(GeneratorsOfGroup(G), x -> x ^ gens);
  Add(gens, E(Random([2, 3, 4])) * gens[1] ^ 0);
  Subgroups(3, gens, Skewed(Length(gens[1]), [1, 10 ^ 20, E(4), Sqrt(5)]));
od;
for case in [[2, 2, 1], [3, 2, 1], [4, 33, 1], [5, 8, 1], [6, 3, 1]] do
  if case[2] <= ImfNumberQClasses(case[1]) then
    Subgroups(3, GeneratorsOfGroup(CallFuncList(ImfMatrixGroup, case)),
              Skewed(case[1], [1, 1 / 3]));
  fi;
od;

# Each kind of split, over fields for each kind of arithmetic.
for q in [257, 343, 512, 65537, 2 ^ 17, 3 ^ 11, 263 ^ 2, 2 ^ 31 - 1] do
  z       := Z(q);
  special := GeneratorsOfGroup(SL(2, q));
  one     := IdentityMat(2, GF(q));
  Known([[[z ^ 6]]], (q - 1) / Gcd(6, q - 1), GF(q),
        Filtered([[[z]]], x -> Gcd(6, q - 1) > 1));
  Known([[[z, 0], [0, 1]] * z ^ 0, [[1, 1], [0, 1]] * z ^ 0], q * (q - 1),
        GF(q), [z * one, [[0, 1], [1, 0]] * z ^ 0]);
  Known([[[z, 0], [0, 1]] * z ^ 0, [[0, 1], [1, 0]] * z ^ 0], 2 * (q - 1) ^ 2,
        GF(q), [[[1, 1], [0, 1]] * z ^ 0]);
  Known(Concatenation(
          List(special, x -> KroneckerProduct(x, IdentityMat(3, GF(q)))),
          List(GeneratorsOfGroup(SL(3, q)), x -> KroneckerProduct(one, x))),
        Size(SL(2, q)) * Size(SL(3, q)), GF(q), [z * IdentityMat(6, GF(q))]);
  Known(Concatenation(List(special, x -> DirectSumMat(x, one)),
                      [PermutationMat((1, 3)(2, 4), 4, GF(q))]),
        2 * Size(SL(2, q)) ^ 2, GF(q), [DiagonalMat([z, 1, 1, 1] * z ^ 0)]);
od;
for case in [[17, 2], [2, 9], [3, 6], [257, 2], [2, 18]] do
  q     := case[1] ^ case[2];
  basis := Basis(AsVectorSpace(GF(case[1]), GF(q)));
  Known(List(GeneratorsOfGroup(SL(3, q)), x -> BlownUpMat(basis, x)),
        Size(SL(3, q)), GF(case[1]),
        [BlownUpMat(basis, DiagonalMat([Z(q), 1, 1] * Z(q) ^ 0))]);
  G := SL(Maximum(4, 14 - case[1]), case[1]);
  Known(GeneratorsOfGroup(G), Size(G), GF(q), [Z(q) * One(G)]);
od;

# With no presentation at hand, only random members show the scalars.
Known(Concatenation(
        List(GeneratorsOfGroup(SL(2, 3)),
             x -> KroneckerProduct(x, IdentityMat(12, GF(3)))),
        List(GeneratorsOfGroup(Omega(1, 12, 3)),
             x -> KroneckerProduct(IdentityMat(2, GF(3)), x))),
      12 * Size(Omega(1, 12, 3)), GF(3), []);

# Some hundreds of small groups of all kinds. It needs report.g.
Transitive := function(most)
  local n;
  n := Random([2 .. most]);
  return TransitiveGroup(n, Random([1 .. NrTransitiveGroups(n)]));
end;

# Returns a group of random block-triangular matrices.
Triangular := function(d, q)
  local cuts, Draw;
  cuts := Filtered([1 .. d - 1], i -> Random([true, false]));
  Draw := function()
    local x, k;
    repeat
      x := RandomMat(d, d, GF(q));
      for k in cuts do
        x{[1 .. k]}{[k + 1 .. d]} := NullMat(k, d - k, GF(q));
      od;
    until RankMat(x) = d;
    return x;
  end;
  return Group(List([1 .. 4], i -> Draw()));
end;

Permutations([], SymmetricGroup(3));
Matrices(3, [], GL(2, 3));
powers := [64, 64, 64, 81, 81, 96, 125, 128, 128, 128, 243, 256];
for n in Concatenation([2 .. 40], powers) do
  G := SmallGroup(n, Random([1 .. NrSmallGroups(n)]));
  G := Image(IsomorphismPermGroup(G));
  Permutations(GeneratorsOfGroup(G), SymmetricGroup(LargestMovedPoint(G)));
  Permutations(Some(G), G);
od;
for turn in [1 .. 40] do
  G := WreathProduct(Transitive(6), Transitive(6));
  Permutations(Some(G), G);
  G := DirectProduct(List([1 .. 3], i -> Transitive(12)));
  Permutations(Some(G), G);
  n := Random([5 .. 60]);
  G := PrimitiveGroup(n, Random([1 .. NrPrimitiveGroups(n)]));
  Permutations(Some(G), G);
od;
for turn in [1 .. 10] do
  G := AbelianGroup(IsPermGroup, List([1 .. 8], i -> Random([2, 2, 3, 4, 9])));
  Permutations(Concatenation(Some(G), Some(G)), G);
  G := SylowSubgroup(SymmetricGroup(Random([8 .. 40])), Random([2, 3]));
  Permutations(Some(G), G);
od;
for shape in [[1, 13], [2, 2], [2, 4], [2, 9], [2, 25], [2, 31], [3, 3], [3, 4],
              [3, 8], [4, 2], [4, 3], [4, 5], [5, 3], [6, 2], [8, 2]] do
  for turn in [1 .. 3] do
    for G in [GL(shape[1], shape[2]), Triangular(shape[1], shape[2])] do
      Matrices(shape[2], Some(G), G);
    od;
  od;
od;
for G in [GU(3, 3), GU(4, 2), GO(5, 3), GO(1, 6, 2), GO(-1, 6, 2), Sp(4, 4),
          Sp(6, 2), WreathProduct(GL(2, 3), SymmetricGroup(3)),
          WreathProduct(GL(1, 7), SymmetricGroup(4))] do
  q := Size(DefaultFieldOfMatrixGroup(G));
  Matrices(q, Some(G), G);
  Matrices(q, GeneratorsOfGroup(G), GL(Length(One(G)), q));
od;

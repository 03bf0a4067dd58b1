# Prints a line of JSON for a group: its field (0 for permutations), generators,
# order, elements with their membership, and its composition factors' orders.
LoadPackage("atlasrep", false);
SetPrintFormattingStatus("*stdout*", false);

FactorOrders := function(G)
  local sizes;
  if IsSolvableGroup(G) then
    return List(Filtered(Factors(Size(G)), p -> p > 1), String);
  elif not IsPermGroup(G) then
    G := Image(NiceMonomorphism(G), G);
  fi;
  sizes := List(CompositionSeries(G), Size);
  return List(SortedList(List([2 .. Length(sizes)],
                              i -> sizes[i - 1] / sizes[i])), String);
end;

# GAP finds no matrix that is packed over GF(4) in a group over GF(2).
Plain := function(x)
  if IsPerm(x) then
    return x;
  fi;
  return List(x, row -> List([1 .. Length(row)], i -> row[i]));
end;

Report := function(field, gens, ambient, Numbers)
  local G, xs;
  gens := ShallowCopy(gens);
  if IsEmpty(gens) or Random([true, false]) then
    Add(gens, One(ambient), Random([1 .. Length(gens) + 1]));
    Add(gens, Random(gens));
  fi;
  G := Group(gens);
  Print("[", field, ",", List(gens, Numbers), ",\"", Size(G), "\",");
  xs := Concatenation(List([1 .. 3], i -> Random(G)),
                      List([1 .. 5], i -> PseudoRandom(ambient)));
  Print(List(xs, x -> [Numbers(x), Plain(x) in G]), ",",
        FactorOrders(G), "]\n");
end;

# The elements come from a small overgroup, so that outsiders are near misses.
Permutations := function(gens, ambient)
  local n, c;
  n := Maximum(1, LargestMovedPoint(ambient)) + Random([0, 0, 3]);
  c := Random(SymmetricGroup(n));
  Report(0, OnTuples(gens, c), ambient ^ c,
         x -> List([1 .. n], i -> i ^ x - 1));
end;

Matrices := function(q, gens, ambient)
  local c, Code;
  Code := e -> Position(FFList(GF(q)), e) - 1;
  c    := PseudoRandom(GL(Length(One(ambient)), q));
  Report(q, List(gens, x -> x ^ c),
         Group(List(GeneratorsOfGroup(ambient), x -> x ^ c)),
         x -> List(Concatenation(List(x, List)), Code));
end;

Some := G -> List([1 .. Random([1, 2, 2, 3])],
                  i -> PseudoRandom(G) ^ Random([1, 1, 2, 3]));

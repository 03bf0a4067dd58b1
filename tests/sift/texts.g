# Prints a line of JSON for a matrix group over any ring: its generators as GAP
# prints them, its order, and elements with their membership.
SetPrintFormattingStatus("*stdout*", false);
SetInfoLevel(InfoWarning, 0);

Text := x -> Concatenation("\"", String(List(x, row -> List([1 .. Length(row)],
                                                         i -> row[i]))), "\"");

# The group is shown in the basis `c`, on random generators after which its own
# follow, unless there are few.
Report := function(gens, order, c, members, outsiders)
  local Listed, Pair;
  Listed := list -> Concatenation("[", JoinStringsWithSeparator(list), "]");
  Pair   := answer -> x -> Listed([Text(x ^ c), answer]);
  Print(Listed([Listed(List(gens, x -> Text(x ^ c))),
                Concatenation("\"", String(order), "\""),
                Listed(Concatenation(List(members, Pair("true")),
                                     List(outsiders, Pair("false"))))]), "\n");
end;

Randoms := {G, count} -> List([1 .. count], i -> PseudoRandom(G));

RandomBasis := function(d, ring)
  local c;
  repeat
    c := List([1 .. d], i -> List([1 .. d], j -> Random(ring)));
  until IsUnit(ring, DeterminantMatDivFree(c));
  return c;
end;

# For a group whose order is known, with elements that are known to be outside.
Known := function(gens, order, ring, outsiders)
  local G;
  G := Group(gens);
  Report(gens, order, RandomBasis(Length(gens[1]), ring), Randoms(G, 3),
         List(outsiders, x -> x * PseudoRandom(G)));
end;

# For a group that GAP can work out, with elements from an overgroup.
Computed := function(gens, ambient, c)
  local G, xs;
  G  := Group(gens);
  xs := Concatenation(Randoms(G, 2), Randoms(ambient, 4));
  Report(gens, Size(G), c, Filtered(xs, x -> x in G),
         Filtered(xs, x -> not x in G));
end;

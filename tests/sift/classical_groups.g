# The classical groups of every type, from the perfect one up to similarities.
# It needs texts.g.

Matrices := G -> List(GeneratorsOfGroup(G), x -> List(x, List));

# Reports a group, and its extensions by more and more of the `steps`. Each is a
# matrix with the index that it adds, and is outside until it is taken.
Tower := function(G, field, steps)
  local gens, order, i;
  steps := Filtered(steps, step -> step[2] > 1);
  gens  := Matrices(G);
  order := Size(G);
  for i in [1 .. Length(steps) + 1] do
    Known(gens, order, field, List(steps{[i .. Length(steps)]}, x -> x[1]));
    if i <= Length(steps) then
      Add(gens, steps[i][1] * PseudoRandom(G));
      order := order * steps[i][2];
    fi;
  od;
end;

# The identity of size d, with these entries at the start of its diagonal.
Beginning := {d, entries} -> DiagonalMat(Concatenation(entries,
               ListWithIdenticalEntries(d - Length(entries), entries[1] ^ 0)));

Linear := function(d, q)
  Tower(SL(d, q), GF(q), [[Beginning(d, [Z(q)]), q - 1]]);
end;

Symplectic := function(d, q)
  local similarity;
  similarity := Beginning(d, ListWithIdenticalEntries(d / 2, Z(q)));
  Tower(Sp(d, q), GF(q), [[similarity, q - 1]]);
end;

Unitary := function(d, q)
  local z, isometry;
  z              := Z(q ^ 2);
  isometry       := Beginning(d, [z]);
  isometry[d][d] := z ^ -q;
  Tower(SU(d, q), GF(q ^ 2), [[isometry, q + 1], [z * isometry ^ 0, q - 1]]);
end;

# The spinor norm of a reflection is the norm of its vector.
Orthogonal := function(sign, d, q)
  local G, form, Reflection, square, other;
  G          := Omega(sign, d, q);
  form       := List(InvariantQuadraticForm(G).matrix, List);
  Reflection := function(IsWanted)
    local v;
    repeat
      v := List([1 .. d], i -> Random(GF(q)));
    until not IsZero(v * form * v) and IsWanted(v * form * v);
    return form ^ 0 - (form + TransposedMat(form))
                      * TransposedMat([v]) * [v] / (v * form * v);
  end;
  square := Reflection(x -> IsOne(x ^ QuoInt(q, 2)) or IsEvenInt(q));
  other  := Reflection(x -> not IsOne(x ^ QuoInt(q, 2)) or IsEvenInt(q));
  Tower(G, GF(q), [[square * other, Gcd(2, q - 1)], [other, 2],
                   [Z(q) * other ^ 0, (q - 1) / Gcd(2, q - 1)]]);
end;

# The fields on both sides of each change of method, and the smallest ones.
# A few tiny groups have too few elements for the search, or are not perfect.
for q in [2, 3, 4, 5, 7, 8, 9, 16, 25, 27, 32, 37, 49, 64, 251, 257, 512, 729,
          65537, 3 ^ 11, 2 ^ 20, 2 ^ 31 - 1] do
  for d in [2 .. 8] do
    if q > 9 and d > 4 and Random([1 .. 3]) > 1 then
      continue;
    fi;
    if (d > 2 or q > 3) and [d, q] <> [3, 4] then
      Linear(d, q);
    fi;
    if IsEvenInt(d) and d > 2 and [d, q] <> [4, 2] then
      Symplectic(d, q);
    fi;
    if d > 2 and q ^ 2 <= 2 ^ 20 and not [d, q] in [[3, 2], [4, 2], [4, 3]]
        then
      Unitary(d, q);
    fi;
    if IsOddInt(d) and IsOddInt(q) and [d, q] <> [3, 3] and q < 2 ^ 16 then
      Orthogonal(0, d, q);
    elif IsEvenInt(d) and d > 2 and q < 2 ^ 16 then
      Orthogonal(-1, d, q);
      if d > 4 then
        Orthogonal(1, d, q);
      fi;
    fi;
  od;
od;

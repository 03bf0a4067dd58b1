# The BS column of the paper's tables: where a step's candidates y come from.
#
# A search returns its part of the plan, and the sifting parameter p.
#
# gaplint: disable=align-assignments

PoolSize := 8;

# The least chance, over all states, that a uniform y in L_(i-1) is accepted.
UniformChance := function(step)
  local accepted;
  if step.a = fail then
    return 1 / Index(step.above, step.L);
  fi;
  accepted := class -> Filtered(step.leaving, c -> Representative(c) in class);
  return Minimum(List(step.reaching, c -> Sum(accepted(c), Size) / Size(c)));
end;

RandomSearch := function(plan, step)
  local pool;
  pool := MixedValues(plan, KnownGenerators(plan, step.above), PoolSize);
  return rec(stored := rec(random := pool), p := UniformChance(step));
end;

# A cheap left transversal of L in H, with the identity first.
PickTransversal := function(plan, H, L)
  local cosets, coset, transversal, covered;
  cosets := RightTransversal(H, L);
  coset := y -> PositionCanonical(cosets, y ^ -1);
  transversal := [One(H)];
  while Length(transversal) < Length(cosets) do
    covered := Set(transversal, coset);
    Add(transversal, Pick(plan, H, y -> not coset(y) in covered));
  od;
  return transversal;
end;

IsAccepted := {step, x} -> ForAny(step.leaving, c -> x in AsSSortedList(c));

# The identity, then each time the candidate that settles most of the subjects
# still waiting. Several candidates may suit a subject, so the order matters.
BestFirst := function(step, candidates)
  local waiting, ordered, rest, settled, y;
  waiting := Subjects(step);
  ordered := [];
  rest := ShallowCopy(candidates);
  settled := [1];
  while rest <> [] do
    y := Remove(rest, Position(settled, Maximum(settled)));
    Add(ordered, y);
    waiting := Filtered(waiting, x -> not IsAccepted(step, x ^ y));
    settled := List(rest, z -> Number(waiting, x -> IsAccepted(step, x ^ z)));
  od;
  Require(waiting = [], "a candidate for every subject");
  return ordered;
end;

CosetSearch := function(plan, step)
  local transversal;
  transversal := PickTransversal(plan, step.above, step.L);
  if step.a <> fail then
    transversal := BestFirst(step, transversal);
  fi;
  return rec(stored := rec(coset_reps := StoredValues(plan, transversal)),
             p := UniformChance(step));
end;

# For each of the subjects, a first, an element that conjugates it to a.
InversesOfT := function(plan, step)
  local subjects, inverses;
  subjects := Concatenation([step.a], Difference(Subjects(step), [step.a]));
  inverses := List(subjects, x -> PickConjugator(plan, x, step.a));
  return rec(stored := rec(coset_reps := StoredValues(plan, inverses)),
             p := 1 / Length(inverses));
end;

# The step before found which of the elements commutes with the subject. The
# candidate with that index conjugates that element to a.
HandedSearch := function(elements)
  return function(plan, step)
    local handed;
    handed := List(elements, x -> PickConjugator(plan, x, step.a));
    return rec(stored := rec(handed := StoredValues(plan, handed)),
               p := UniformChance(step));
  end;
end;

# The IsMember column of the paper's tables.
#
# A test has its wording, and `store`, which checks it against a step and
# returns its part of the plan. A test by equality also has its `targets`.
#
# gaplint: disable=align-assignments

# What can reach the step: conjugates of a, or any element of L_(i-1).
Subjects := function(step)
  if step.a = fail then
    return AsList(step.above);
  fi;
  return Union(List(step.reaching, AsList));
end;

RequireExact := function(step, accepts)
  Require(ForAll(Subjects(step), x -> accepts(x) = (x in step.L)),
          Concatenation("a test that accepts exactly ", step.name));
end;

CommutesWithOneOf := function(elements, wording)
  local store;
  store := function(plan, step)
    RequireExact(step, x -> ForAny(elements, z -> z ^ x = z));
    return rec(commutes := StoredValues(plan, elements));
  end;
  return rec(wording := wording, store := store);
end;

CommutesWith := {z, wording} -> CommutesWithOneOf([z], wording);

# Stores only those images of z that an accepted subject can give.
Normalises := function(z, wording)
  local store;
  store := function(plan, step)
    local images;
    images := Set(Filtered(Subjects(step), x -> x in step.L), x -> z ^ x);
    RequireExact(step, x -> z ^ x in images);
    return rec(normalises := rec(element := StoredValues(plan, [z])[1],
                                 images := StoredValues(plan, images)));
  end;
  return rec(wording := wording, store := store);
end;

EqualsOneOf := function(targets, wording)
  local store;
  store := function(plan, step)
    Require(IsSubset(Subjects(step), targets), "targets that can occur");
    return rec(equals := StoredValues(plan, targets));
  end;
  return rec(wording := wording, store := store, targets := targets);
end;

EqualsElement := {z, wording} -> EqualsOneOf([z], wording);

OrderDivides := function(n, wording)
  local store;
  store := function(_, step)
    RequireExact(step, x -> IsOne(x ^ n));
    return rec(order_divides := n);
  end;
  return rec(wording := wording, store := store);
end;

FractionPair := p -> [NumeratorRat(p), DenominatorRat(p)];

ShareOfOrders := function(H, orders)
  local classes;
  classes := Filtered(ConjugacyClasses(H),
                      class -> Order(Representative(class)) in orders);
  return Sum(classes, Size) / Size(H);
end;

# The groups <L_i, x> for the subjects x outside L_i. Where L_i is maximal the
# subjects, which may be millions, need not be listed.
Overgroups := function(step)
  local outside;
  if IsPrimitive(Image(FactorCosetAction(step.above, step.L))) then
    return [step.above];
  fi;
  outside := Filtered(Subjects(step), x -> not x in step.L);
  return List(Orbits(step.L, outside), class -> ClosureGroup(step.L, class[1]));
end;

# IsMemberOrders, with the paper's I and p0.
LacksOrders := function(orders, p0)
  local store;
  store := function(plan, step)
    local generators;
    RequireEqual(ShareOfOrders(step.L, orders), 0, "share of I in L_i");
    RequireEqual(Minimum(List(Overgroups(step), H -> ShareOfOrders(H, orders))),
                 p0, "p0");
    generators := MixedValues(plan, KnownGenerators(plan, step.L), 4);
    return rec(orders := rec(generators := generators,
                             orders := orders,
                             p0 := FractionPair(p0)));
  end;
  return rec(store := store,
             wording := Concatenation("I={", JoinStringsWithSeparator(orders),
                                      "}, p0=", String(p0)));
end;

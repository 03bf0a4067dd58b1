# The straight-line program that a plan's elements share.
#
# Value i is defined by plan.lines[i] and is the element plan.elements[i].
# Values 1 and 2 are the standard generators. The identity is never a value.
#
# gaplint: disable=align-assignments

Require := function(holds, claim)
  if not holds then
    ErrorNoReturn("the recipe needs ", claim);
  fi;
end;

RequireEqual := function(found, stated, what)
  if found <> stated then
    ErrorNoReturn(what, ": found ", found, ", but the recipe states ", stated);
  fi;
end;

IsKnown := {plan, x} -> IsOne(x) or x in plan.elements;

# Makes x, the product of two operands or the inverse of one, a value.
RecordLine := function(plan, operands, x)
  if not IsKnown(plan, x) then
    Add(plan.lines, List(operands, y -> Position(plan.elements, y)));
    plan.elements[Length(plan.lines)] := x;
  fi;
  return x;
end;

RecordInverse := {plan, x} -> RecordLine(plan, [x], x ^ -1);

RecordProduct := {plan, factors} ->
  Iterated(factors, {x, y} -> RecordLine(plan, [x, y], x * y));

RecordConjugate := {plan, x, y} ->
  RecordProduct(plan, [RecordInverse(plan, y), x, y]);

RecordPower := function(plan, x, exponent)
  local power, bit;
  power := One(x);
  for bit in Reversed(CoefficientsQadic(exponent, 2)) do
    power := RecordProduct(plan, [power, power, x ^ bit]);
  od;
  return power;
end;

# Every choice comes from plan.source or from the order of the values, so a
# plan does not depend on the random numbers inside GAP's own algorithms.
NewPlan := function(generators, seed)
  local plan;
  plan := rec(lines := List(generators, x -> []),
              elements := ShallowCopy(generators),
              generated := [rec(group := Group(generators),
                                generators := generators)],
              source := RandomSource(IsMersenneTwister, seed),
              steps := []);
  # Words in two elements of small order mostly cancel, so add ab and abb.
  RecordProduct(plan, generators{[1, 2, 2]});
  return plan;
end;

# How a step names a known element: it survives a change of representation.
ValueOf := function(plan, x)
  Require(IsKnown(plan, x), "a program for each stored element");
  if IsOne(x) then
    return fail;
  fi;
  return rec(value := Position(plan.elements, x));
end;

# Carries on in another representation, in which only the given values are
# known, as the given images.
Represent := function(plan, values, images)
  plan.elements := [];
  plan.elements{List(values, v -> v.value)} := images;
  plan.generated := [rec(group := Group(images), generators := images)];
end;

# Returns to the representation with the given standard generators.
EvaluateIn := function(plan, generators)
  local line, operands;
  plan.elements := ShallowCopy(generators);
  plan.generated := [];
  for line in Filtered(plan.lines, line -> line <> []) do
    operands := plan.elements{line};
    if Length(line) = 1 then
      Add(plan.elements, operands[1] ^ -1);
    else
      Add(plan.elements, operands[1] * operands[2]);
    fi;
  od;
end;

ElementOf := function(plan, reference)
  if reference = fail then
    return One(plan.elements[1]);
  fi;
  return plan.elements[reference.value];
end;

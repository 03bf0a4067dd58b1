# Stages and steps: each row of a table is checked, then added to the plan.
#
# gaplint: disable=align-assignments

# Starts a stage in H that works with conjugates of a, an element of `class`.
ConjugateStage := function(plan, H, a, class)
  plan.stage := rec(above := H, a := a, class := class,
                    reaching := [ConjugacyClass(H, a)]);
end;

# Starts a stage in H that works with the element itself.
PlainStage := function(plan, H, order)
  RequireEqual(Size(H), order, "order of the stage's group");
  plan.stage := rec(above := H, a := fail, class := "-");
end;

# The classes of subjects that the step lets through: the L_i-classes of
# conjugates of a, or the targets of a test by equality, one by one.
LeavingClasses := function(step)
  local reaches;
  if IsBound(step.test.targets) then
    return List(step.test.targets, x -> ConjugacyClass(Group(x), x));
  fi;
  reaches := x -> Order(x) = Order(step.a)
                  and ForAny(step.reaching, class -> x in class);
  return Filtered(ConjugacyClasses(step.L), c -> reaches(Representative(c)));
end;

StepLabel := fields -> JoinStringsWithSeparator(fields, "; ");

# A row has L (that is, L_i) with its name and order, then p, search and test.
# In a conjugate stage it also has `classes`, the sizes of LeavingClasses in
# rising order. `true_p` is for a row whose p is only a lower bound.
AddStep := function(plan, row)
  local step, field, values, entry, search, targets;
  step := ShallowCopy(plan.stage);
  step.true_p := row.p;
  for field in RecNames(row) do
    step.(field) := row.(field);
  od;
  Require(IsSubgroup(step.above, step.L), "a descending chain");
  RequireEqual(Size(step.L), step.order, step.name);

  values := H -> StoredValues(plan, KnownGenerators(plan, H));
  entry := rec(conjugate := fail,
               group := values(step.above),
               subgroup := values(step.L),
               subgroup_order := step.order,
               label := StepLabel([step.class, step.name, step.test.wording]),
               p := FractionPair(step.p));
  if step.a <> fail then
    entry.conjugate := ValueOf(plan, step.a);
    step.leaving := LeavingClasses(step);
    RequireEqual(SortedList(List(step.leaving, Size)), step.classes, "classes");
    plan.stage.reaching := step.leaving;
  fi;

  entry.test := step.test.store(plan, step);
  search := step.search(plan, step);
  entry.search := search.stored;
  RequireEqual(search.p, step.true_p, "p");
  Require(step.p <= step.true_p, "a p that is not above the true one");
  if IsBound(step.test.targets) and Length(step.test.targets) > 1 then
    targets := step.test.targets;
    entry.corrections :=
      StoredValues(plan, List(targets, x -> PickConjugator(plan, x, step.a)));
  fi;
  plan.stage.above := step.L;
  Add(plan.steps, entry);
end;

# The row that ends a conjugate stage by trying the inverses of T_i.
AddStepToA := function(plan, p, wording)
  AddStep(plan, rec(L := TrivialSubgroup(plan.stage.above), name := "1",
                    order := 1, classes := [1], p := p, search := InversesOfT,
                    test := EqualsElement(plan.stage.a, wording)));
end;

# The last row of every table: try each element of the last subgroup.
AddStepToIdentity := function(plan, p)
  AddStep(plan, rec(L := TrivialSubgroup(plan.stage.above), name := "1",
                    order := 1, p := p, search := CosetSearch,
                    test := EqualsElement((), "1")));
end;

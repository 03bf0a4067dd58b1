# The paper's chain for Ly, which has no small permutation representation.
#
# The matrices give a, its centraliser 3.McL, and a few conjugating elements.
# All else is found in the action of McL on 275 points, where a is invisible.
#
# gaplint: disable=align-assignments

generators := ReadMeatAxePair("atlas/LyG1-f5r111B0");
plan := NewPlan(generators, 1);
OrderOfLy := 51765179004000000;
OrderOfMcL := 898128000;
letters := [Product(generators), Product(generators{[1, 2, 2]})];

# An element that conjugates x to y, both in 3A, and is not yet a value. About
# one conjugate c of x in ten has ycy = cyc, and then c^(yc) = y.
BraidConjugator := function(x, y)
  local braids, g;
  braids := function(h)
    local c;
    c := x ^ h;
    return c <> y and y * c * y = c * y * c and not IsKnown(plan, h * y * c);
  end;
  g := PickWord(plan, letters, braids);
  return RecordProduct(plan, [g, y, RecordConjugate(plan, x, g)]);
end;

# Whether x has order n, which is prime and not 3, modulo the centre of 3.McL.
HasOrderInMcL := {x, n} -> IsOne(x ^ (3 * n)) and not IsOne(x ^ 3);

# An element v, in the group that the letters generate, such that (t, v) are
# standard generators of McL: v in 5A, tv of order 11 and a word of order 7.
StandardPartner := function(plan, letters, t)
  local ten, five, standard;
  ten := PickWord(plan, letters, x -> Order(x) mod 10 = 0);
  five := RecordPower(plan, ten, Order(ten) / 5);
  standard := function(g)
    local v;
    v := five ^ g;
    return HasOrderInMcL(t * v, 11)
           and HasOrderInMcL((t * v) ^ 2 * (t * v * t * v ^ 2) ^ 2 * t * v ^ 2,
                             7);
  end;
  return RecordConjugate(plan, five, PickWord(plan, letters, standard));
end;

# In the matrices: a in 3A, and generators t and v of C(a) = 3.McL.
x := PickWord(plan, letters, g -> Order(g) = 42);
x7 := RecordPower(plan, x, 7);
a := RecordPower(plan, x7, 2);
t := RecordProduct(plan, [a, x7]);
centralising := [x, BraidConjugator(a, a), BraidConjugator(a, a)];
v := StandardPartner(plan, centralising, t);
values := List([t, v], g -> ValueOf(plan, g));
central := ValueOf(plan, a);
inverse := ValueOf(plan, RecordInverse(plan, a));
inverter := ValueOf(plan, BraidConjugator(a ^ -1, a));
pool := MixedValues(plan, generators, PoolSize);

# Standard generators on 275 points, to which t and v therefore correspond.
McL := PrimitiveGroup(275, 1);
RequireEqual(Size(McL), OrderOfMcL, "McL");
scratch := NewPlan(GeneratorsOfGroup(McL), 1);
t := PickClass(scratch, McL, 2, 40320);
v := StandardPartner(scratch, GeneratorsOfGroup(McL), t);

# C(t) in 3.McL is 3 x 2.A8, so cubes lie in 2.A8 itself, which acts faithfully.
Represent(plan, values, [t, v]);
cubes := [];
while Size(Subgroup(McL, cubes)) < 40320 do
  x := PickWord(plan, KnownIn(plan, McL),
                g -> t ^ g = t and not g ^ 3 in ClosureGroup(Group(t), cubes));
  Add(cubes, RecordPower(plan, x, 3));
od;
Append(values, List(cubes, g -> ValueOf(plan, g)));
Represent(plan, values, Concatenation([t, v], cubes));
Add(plan.generated, rec(group := McL, generators := [t, v]), 1);

# Steps 6 to 9, for a' in 3C, here called b: the class of 3-cycles in 2.A8.
L6 := Centralizer(McL, t);
b := PickClass(plan, L6, 3, 360);
L7 := Centralizer(L6, b);
w := Pick(plan, L7, g -> IsConjugate(L6, g, b) and not g in Group(b));
L8 := Normalizer(L7, Group(w));
set := [b, b ^ -1, w, w ^ -1];

ConjugateStage(plan, McL, b, "3C");
AddStep(plan, rec(L := L6, name := "2.A8", order := 40320,
                  classes := [112], p := 1 / 275, search := RandomSearch,
                  test := CommutesWith(t, "C(2A)")));
AddStep(plan, rec(L := L7, name := "3x(2.A5)", order := 360,
                  classes := [1, 1, 20], p := 11 / 56, search := RandomSearch,
                  test := CommutesWith(b, "C(3A)")));
AddStep(plan, rec(L := L8, name := "3x(2.S3)", order := 36,
                  classes := [1, 1, 2], p := 1 / 10, search := CosetSearch,
                  test := Normalises(w, "N(3B)")));
# The four subjects all lie in the set, so the first candidate always succeeds.
AddStep(plan, rec(L := Centralizer(L7, w), name := "3x2x3", order := 18,
                  classes := [1, 1, 1, 1], p := 1 / 2, true_p := 1,
                  search := CosetSearch, test := EqualsOneOf(set, "set")));

# Steps 10 to 13, in 3 x McL with a as the new factor. That is a true picture of
# 3 x 2.A8, so its elements are chosen first, as words in its own generators.
# Coset representatives are then needed only modulo a.
a := (276, 277, 278);
exact := Concatenation([v], KnownIn(plan, L6));
Represent(plan, Concatenation([central], StoredValues(plan, exact)),
          Concatenation([a], exact));
KnownGenerators(plan, ClosureGroup(L6, a));
L10 := ClosureGroup(L7, a);
z := PickClass(plan, L10, 15, 90);
L11 := Centralizer(L10, z);
L12 := Group(a, b);
KnownGenerators(plan, L11);
KnownGenerators(plan, L12);
StoredValues(plan, AsSet(L12));

PlainStage(plan, ClosureGroup(Centralizer(McL, b), a), 87480);
AddStep(plan, rec(L := L10, name := "[1080]", order := 1080,
                  p := 1 / 81, search := CosetSearch,
                  test := CommutesWith(t, "C(z), z^2=1")));
AddStep(plan, rec(L := L11, name := "[90]", order := 90,
                  p := 1 / 12, search := CosetSearch,
                  test := CommutesWith(z, "C(z'), z'^15=1")));
AddStep(plan, rec(L := L12, name := "3^2", order := 9,
                  p := 1 / 10, search := CosetSearch,
                  test := OrderDivides(3, "Syl3")));
AddStepToIdentity(plan, 1 / 9);

# Back in the matrices. The conjugates of a in 3.McL are a, its inverse and the
# class of a', so steps 2 to 5 are steps 6 to 9, ending at a instead of a'.
EvaluateIn(plan, generators);
a := ElementOf(plan, central);
b := ElementOf(plan, plan.steps[1].conjugate);
x := BraidConjugator(b, a);
descent := List(plan.steps{[1 .. 4]}, ShallowCopy);
for step in descent do
  step.conjugate := central;
  step.label := ReplacedString(step.label, "3C; ", "3A; ");
od;
closing := Last(descent);
closing.corrections := List(closing.corrections, y ->
  ValueOf(plan, RecordProduct(plan, [ElementOf(plan, y), x])));
RequireEqual(ListN(closing.test.equals, closing.corrections,
                   {s, y} -> ElementOf(plan, s) ^ ElementOf(plan, y) = a),
             [true, true, true, true], "corrections that lead to a");

# The subgroups were chosen modulo a, so confirm their orders in the matrices:
# a random vector has a regular orbit.
vector := List([1 .. Length(a)], i -> Random(plan.source, GF(5)));
ConvertToVectorRep(vector, 5);
for step in Filtered(plan.steps, s -> s.subgroup <> []) do
  H := Group(List(step.subgroup, g -> ElementOf(plan, g)));
  RequireEqual(OrbitLength(H, vector), step.subgroup_order, step.label);
od;

p := (30800 + 1 + 1) / (OrderOfLy / (3 * OrderOfMcL));
RequireEqual(p, 15401 / 9606125, "p");
opening := rec(conjugate := central,
               group := StoredValues(plan, generators),
               subgroup := descent[1].group,
               subgroup_order := 3 * OrderOfMcL,
               label := StepLabel(["3A", "3.McL", "C(a)"]),
               p := FractionPair(p),
               search := rec(random := pool),
               test := rec(commutes := [central]),
               branch := rec(targets := [central, inverse],
                             corrections := [fail, inverter],
                             to := 1 + Length(descent)));
plan.steps := Concatenation([opening], descent, plan.steps);
WritePlan(plan, "Ly", "paper-1", OrderOfLy);

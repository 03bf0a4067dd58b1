# The paper's two chains for M11.
#
# gaplint: disable=align-assignments

generators := ReadPermutations("generated/M11-p11");
G := Group(generators);

# The first chain, through 2.S4.
plan := NewPlan(generators, 1);
a := PickClass(plan, G, 2, 48);
C := Centralizer(G, a);
b := PickClass(plan, C, 2, 4);
z := PickClass(plan, C, 8, 8);

ConjugateStage(plan, G, a, "2A");
AddStep(plan, rec(L := C, name := "2.S4", order := 48,
                  classes := [1, 12], p := 13 / 165, search := RandomSearch,
                  test := CommutesWith(a, "C(a)")));
AddStep(plan, rec(L := Centralizer(C, b), name := "2^2", order := 4,
                  classes := [1, 1, 1], p := 1 / 6, search := CosetSearch,
                  test := CommutesWith(b, "C(b), b^2=1")));
AddStepToA(plan, 1 / 3, "1");

PlainStage(plan, C, 48);
AddStep(plan, rec(L := Centralizer(C, z), name := "8", order := 8,
                  p := 1 / 6, search := CosetSearch,
                  test := CommutesWith(z, "C(8A)")));
AddStepToIdentity(plan, 1 / 8);
WritePlan(plan, "M11", "paper-1", Size(G));

# The second chain, through L2(11), whose first test tells the second step
# which Sylow 11-subgroup the subject lies in.
plan := NewPlan(generators, 1);
a := PickClass(plan, G, 11, 11);
L1 := PickOvergroup(plan, G, Group(a), 660);
b := Pick(plan, L1, x -> x ^ a <> x and IsConjugate(L1, x, a));
sylow := [a, b];
while Length(sylow) < 12 do
  Add(sylow, RecordConjugate(plan, Last(sylow), a));
od;

ConjugateStage(plan, G, a, "11A");
AddStep(plan, rec(L := L1, name := "L2(11)", order := 660,
                  classes := [60], p := 1 / 12, search := CosetSearch,
                  test := CommutesWithOneOf(sylow, "12 Sylow 11-subgroups")));
AddStep(plan, rec(L := Normalizer(G, Group(a)), name := "11:5", order := 55,
                  classes := [5], p := 1 / 12, search := HandedSearch(sylow),
                  test := CommutesWith(a, "N(<a>)")));
AddStepToA(plan, 1 / 5, "1");

PlainStage(plan, Centralizer(G, a), 11);
AddStepToIdentity(plan, 1 / 11);
WritePlan(plan, "M11", "paper-2", Size(G));

# The paper's two chains for J2.
#
# gaplint: disable=align-assignments

generators := ReadPermutations("generated/J2-p100");
G := Group(generators);

# The first chain, whose tests are all deterministic.
plan := NewPlan(generators, 1);
c := RecordPower(plan, PickClass(plan, G, 15, 15), 5);
L1 := Normalizer(G, Group(c));
z := Pick(plan, L1, x -> Order(x) = 3 and not x in Group(c));
L2 := Normalizer(L1, PCore(Normalizer(L1, Group(c, z)), 3));
a := PickClass(plan, L2, 8, 8);
# The elements of T_3 are easier to find here than in G.
KnownGenerators(plan, Centralizer(G, a ^ 4));

ConjugateStage(plan, G, a, "8A");
AddStep(plan, rec(L := L1, name := "3.A6.2", order := 2160,
                  classes := [270, 270], p := 1 / 140, search := RandomSearch,
                  test := Normalises(c, "N(3A)")));
AddStep(plan, rec(L := L2, name := "3^(1+2):8", order := 216,
                  classes := [27, 27, 27, 27], p := 1 / 5,
                  search := CosetSearch, test := Normalises(z, "N(3^(1+2))")));
AddStep(plan, rec(L := Group(a), name := "8", order := 8,
                  classes := [1, 1, 1, 1], p := 1 / 27, search := CosetSearch,
                  test := CommutesWith(a, "C(a)")));
AddStepToA(plan, 1 / 4, "C(a)");

PlainStage(plan, Centralizer(G, a), 8);
AddStepToIdentity(plan, 1 / 8);
WritePlan(plan, "J2", "paper-1", Size(G));

# The second chain, with tests by element orders.
plan := NewPlan(generators, 1);
c := RecordPower(plan, PickClass(plan, G, 15, 15), 5);
L1 := Normalizer(G, Group(c));
a := PickClass(plan, L1, 2, 48);
A5 := PickOvergroup(plan, DerivedSubgroup(L1), Group(a), 60);
L2 := ClosureGroup(A5, c);
L4 := Centralizer(A5, a);
L3 := Normalizer(A5, L4);
C := Centralizer(G, a);
t := PickClass(plan, C, 2, 192);
L5 := Centralizer(C, t);
z := Pick(plan, L5, x -> Order(x) = 4 and Size(Centralizer(C, x)) = 16);

ConjugateStage(plan, G, a, "2A");
AddStep(plan, rec(L := L1, name := "3.A6.2", order := 2160,
                  classes := [45], p := 1 / 7, search := RandomSearch,
                  test := Normalises(c, "N(3A)")));
AddStep(plan, rec(L := L2, name := "3xA5", order := 180,
                  classes := [15], p := 1 / 3, search := CosetSearch,
                  test := LacksOrders([4, 12], 1 / 4)));
AddStep(plan, rec(L := L3, name := "A4", order := 12,
                  classes := [3], p := 1 / 5, search := CosetSearch,
                  test := LacksOrders([5], 2 / 5)));
# All three subjects commute with a, so the stage must end by equality.
AddStep(plan, rec(L := L4, name := "2^2", order := 4,
                  classes := [1], p := 1 / 3, search := CosetSearch,
                  test := EqualsElement(a, "C(a)")));

PlainStage(plan, C, 1920);
AddStep(plan, rec(L := L5, name := "[192]", order := 192,
                  p := 1 / 10, search := CosetSearch,
                  test := CommutesWith(t, "C(2C)")));
AddStep(plan, rec(L := Normalizer(C, Group(z)), name := "[32]", order := 32,
                  p := 1 / 6, search := CosetSearch,
                  test := Normalises(z, "N(4A)")));
AddStep(plan, rec(L := Centralizer(C, z), name := "[16]", order := 16,
                  p := 1 / 2, search := CosetSearch,
                  test := CommutesWith(z, "C(4A)")));
AddStepToIdentity(plan, 1 / 16);
WritePlan(plan, "J2", "paper-2", Size(G));

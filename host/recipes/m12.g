# The paper's chain for M12.
#
# gaplint: disable=align-assignments

generators := ReadPermutations("generated/M12-p12");
G := Group(generators);

plan := NewPlan(generators, 1);
t := PickClass(plan, G, 2, 192);
L1 := Centralizer(G, t);
IsIn2A := g -> Order(g) = 2 and Size(Centralizer(G, g)) = 240;
x := Pick(plan, L1, g -> Order(g) = 4 and Size(Centralizer(L1, g)) = 32
                         and Number(Centralizer(L1, g), IsIn2A) = 4);
L2 := Centralizer(L1, x);
# The table has C_L1(y), but no such group of order 8 has the classes 1 + 1.
y := Pick(plan, L2, g -> Order(g) = 4 and Size(Centralizer(L2, g)) = 8
                         and Number(Centralizer(L2, g), IsIn2A) = 2);
L3 := Centralizer(L2, y);
a := Pick(plan, L3, IsIn2A);
C := Centralizer(G, a);
z := PickClass(plan, C, 5, 10);

ConjugateStage(plan, G, a, "2A");
AddStep(plan, rec(L := L1, name := "M8.S4", order := 192,
                  classes := [12], p := 1 / 33, search := RandomSearch,
                  test := CommutesWith(t, "C(2B)")));
AddStep(plan, rec(L := L2, name := "[32]", order := 32,
                  classes := [4], p := 1 / 3, search := CosetSearch,
                  test := CommutesWith(x, "C(x), x^4=1")));
AddStep(plan, rec(L := L3, name := "[8]", order := 8,
                  classes := [1, 1], p := 1 / 2, search := CosetSearch,
                  test := CommutesWith(y, "C(y), y^4=1")));
AddStepToA(plan, 1 / 2, "C(2A)");

PlainStage(plan, C, 240);
AddStep(plan, rec(L := Normalizer(C, Group(z)), name := "[40]", order := 40,
                  p := 1 / 6, search := CosetSearch,
                  test := Normalises(z, "N(z), z^5=1")));
AddStep(plan, rec(L := Centralizer(C, z), name := "10", order := 10,
                  p := 1 / 4, search := CosetSearch,
                  test := CommutesWith(z, "C(z), z^5=1")));
AddStepToIdentity(plan, 1 / 10);
WritePlan(plan, "M12", "paper-1", Size(G));

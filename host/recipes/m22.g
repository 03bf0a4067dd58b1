# The paper's chain for M22.
#
# gaplint: disable=align-assignments

generators := ReadPermutations("generated/M22-p22");
G := Group(generators);

plan := NewPlan(generators, 1);
a := PickClass(plan, G, 2, 384);
fixed := Difference(MovedPoints(G), MovedPoints(a));
L1 := Stabilizer(G, fixed[1]);
L2 := Stabilizer(L1, fixed[2]);
# The conjugate a^t1 of the paper's note, in L2's other class of involutions.
other := Pick(plan, L2, x -> Order(x) = 2 and not IsConjugate(L2, x, a));
C := Centralizer(G, a);
z := Pick(plan, C, x -> Order(x) = 2 and Size(Centralizer(C, x)) = 16
                        and IsElementaryAbelian(Centralizer(C, x)));

ConjugateStage(plan, G, a, "2A");
AddStep(plan, rec(L := L1, name := "L3(4)", order := 20160,
                  classes := [315], p := 3 / 11, search := RandomSearch,
                  test := LacksOrders([6, 8, 11], 103 / 264)));
AddStep(plan, rec(L := L2, name := "2^4:A5", order := 960,
                  classes := [15, 60], p := 5 / 21, search := RandomSearch,
                  test := LacksOrders([7], 2 / 7)));
AddStep(plan, rec(L := TrivialSubgroup(G), name := "1", order := 1,
                  classes := [1, 1], p := 1 / 60, search := RandomSearch,
                  test := EqualsOneOf([a, other], "C(a), with T2")));

PlainStage(plan, C, 384);
AddStep(plan, rec(L := Centralizer(C, z), name := "2^4", order := 16,
                  p := 1 / 24, search := CosetSearch,
                  test := CommutesWith(z, "C(z), z^2=1")));
AddStepToIdentity(plan, 1 / 16);
WritePlan(plan, "M22", "paper-1", Size(G));

# The paper's two chains for HS.
#
# gaplint: disable=align-assignments

generators := ReadPermutations("generated/HS-p100");
G := Group(generators);

# The first chain, the paper's running example. The classes 8B and 8C differ by
# an outer automorphism; their squares lie in 4C.
plan := NewPlan(generators, 1);
a := Pick(plan, G, x -> Order(x) = 8 and Size(Centralizer(G, x ^ 2)) = 64);
L1 := PickOvergroup(plan, G, Group(a), 252000);
b := Pick(plan, L1, x -> Order(x) = 5 and x ^ a in List([1 .. 4], i -> x ^ i)
                         and Size(Centralizer(G, x)) = 500);
L2 := Normalizer(L1, Group(b));
# C(a) and the elements of T_3 are too rare to find in G itself.
KnownGenerators(plan, Centralizer(G, a ^ 4));

ConjugateStage(plan, G, a, "8B");
AddStep(plan, rec(L := L1, name := "U3(5).2", order := 252000,
                  classes := [31500], p := 1 / 88, search := RandomSearch,
                  test := LacksOrders([11, 15], 41 / 165)));
AddStep(plan, rec(L := L2, name := "5^(1+2):(8:2)", order := 2000,
                  classes := [250, 250], p := 1 / 63, search := RandomSearch,
                  test := Normalises(b, "N(Z(5^(1+2)))")));
AddStep(plan, rec(L := Group(a), name := "8", order := 8,
                  classes := [1, 1, 1, 1], p := 1 / 125, search := RandomSearch,
                  test := CommutesWith(a, "C(a)")));
AddStepToA(plan, 1 / 4, "1");

PlainStage(plan, Centralizer(G, a), 16);
AddStepToIdentity(plan, 1 / 16);
WritePlan(plan, "HS", "paper-1", Size(G));

# The second chain, through M22.
plan := NewPlan(generators, 1);
a := PickClass(plan, G, 2, 7680);
fixed := Difference(MovedPoints(G), MovedPoints(a));
L1 := Stabilizer(G, fixed[1]);
L2 := Stabilizer(L1, First(fixed, i -> OrbitLength(L1, i) = 22));
KnownGenerators(plan, L1);
L3 := PickOvergroup(plan, L2, Group(a), 360);
L4 := PickOvergroup(plan, L3, Group(a), 60);
L6 := Centralizer(L4, a);
L5 := Normalizer(L4, L6);
C := Centralizer(G, a);
# The table calls this element's class 4B; in the ATLAS it is 4A.
z := PickClass(plan, C, 4, 3840);
L7 := Centralizer(C, z);
x := Pick(plan, L7, g -> Order(g) = 8 and Size(Centralizer(L7, g)) = 16
                         and Size(Centralizer(L7, g ^ 2)) = 128);
L8 := Normalizer(L7, Group(x ^ 2));
L9 := Centralizer(L7, x ^ 2);

ConjugateStage(plan, G, a, "2A");
AddStep(plan, rec(L := L1, name := "M22", order := 443520,
                  classes := [1155], p := 1 / 5, search := RandomSearch,
                  test := LacksOrders([10, 12, 15, 20], 7 / 20)));
AddStep(plan, rec(L := L2, name := "L3(4)", order := 20160,
                  classes := [315], p := 3 / 11, search := RandomSearch,
                  test := LacksOrders([6, 8, 11], 103 / 264)));
AddStep(plan, rec(L := L3, name := "A6", order := 360,
                  classes := [45], p := 1 / 7, search := RandomSearch,
                  test := LacksOrders([7], 2 / 7)));
AddStep(plan, rec(L := L4, name := "A5", order := 60,
                  classes := [15], p := 1 / 3, search := CosetSearch,
                  test := LacksOrders([4], 1 / 4)));
AddStep(plan, rec(L := L5, name := "A4", order := 12,
                  classes := [3], p := 1 / 5, search := CosetSearch,
                  test := CommutesWith(a, "commutes with a")));
# All three subjects commute with a, so the stage must end by equality.
AddStep(plan, rec(L := L6, name := "2^2", order := 4,
                  classes := [1], p := 1 / 3, search := CosetSearch,
                  test := EqualsElement(a, "C(a)")));

PlainStage(plan, C, 7680);
AddStep(plan, rec(L := L7, name := "4.2^4:A5", order := 3840,
                  p := 1 / 2, search := CosetSearch,
                  test := CommutesWith(z, "C(4A)")));
AddStep(plan, rec(L := L8, name := "4.2^4.2^2", order := 256,
                  p := 1 / 15, search := CosetSearch,
                  test := Normalises(x ^ 2, "N(x^2), x^8=1")));
AddStep(plan, rec(L := L9, name := "4.2^4.2", order := 128,
                  p := 1 / 2, search := CosetSearch,
                  test := CommutesWith(x ^ 2, "C(x^2)")));
AddStep(plan, rec(L := Centralizer(L7, x), name := "8x2", order := 16,
                  p := 1 / 8, search := CosetSearch,
                  test := CommutesWith(x, "C(x)")));
AddStepToIdentity(plan, 1 / 16);
WritePlan(plan, "HS", "paper-2", Size(G));

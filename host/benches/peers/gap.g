# Times GAP, in ns, on the generators in the files that GROUPSIFT_A and
# GROUPSIFT_B name.
LoadPackage("atlasrep", false);

ReadGenerators := function()
  local files;
  files := [GAPInfo.SystemEnvironment.GROUPSIFT_A,
            GAPInfo.SystemEnvironment.GROUPSIFT_B];
  return List(files, ScanMeatAxeFile);
end;

# Returns a dense element: a long random word, in GAP's compressed form.
DenseElement := function(generators)
  local pool, i, j, step;
  pool := Concatenation(generators, generators, generators);
  for step in [1 .. 100] do
    i       := step mod 6 + 1;
    j       := Random(Difference([1 .. 6], [i]));
    pool[i] := pool[i] * pool[j];
  od;
  return ImmutableMatrix(DefaultFieldOfMatrix(pool[1]), pool[1]);
end;

# Prints the time of one product, from the quickest of many short batches.
TimeProduct := function()
  local generators, x, y, products, batch, count;
  generators := ReadGenerators();
  x          := DenseElement(generators);
  y          := DenseElement(generators);
  products   := [];

  batch := function(count)
    local start, i;
    start := NanosecondsSinceEpoch();
    for i in [1 .. count] do
      products[1] := x * y;
    od;
    return NanosecondsSinceEpoch() - start;
  end;
  count := 1;
  while batch(count) < 5 * 10 ^ 6 do
    count := 2 * count;
  od;
  Print(QuoInt(Minimum(List([1 .. 40], i -> batch(count))), count), "\n");
end;

# Prints "ready", and then the time from the generators to one element's word.
TimeFirstWord := function()
  local generators, x, start;
  generators := ReadGenerators();
  x          := DenseElement(generators);
  Print("ready\n\c");
  start := NanosecondsSinceEpoch();
  PreImagesRepresentative(EpimorphismFromFreeGroup(Group(generators)), x);
  Print("figures ", NanosecondsSinceEpoch() - start, "\n\c");
end;

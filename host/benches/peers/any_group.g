# Runs the peers on the group in the folder that GROUPSIFT_FOLDER names.
# Its files g1, g2, ... hold the generators, and x1, x2, ... some members.
LoadPackage("atlasrep", false);
LoadPackage("recog", false);
LoadPackage("cvec", false);
SetInfoLevel(InfoRecog, 0);
SetInfoLevel(InfoOrb, 0);
SetPrintFormattingStatus("*stdout*", false);

ReadElements := function(prefix)
  local folder, elements, file, x;
  folder   := Directory(GAPInfo.SystemEnvironment.GROUPSIFT_FOLDER);
  elements := [];
  repeat
    file := Filename(folder,
                     Concatenation(prefix, String(Length(elements) + 1)));
    if IsExistingFile(file) then
      x := StringFile(file);
      if x[1] = '[' then
        x := EvalString(x);
      else
        x := ScanMeatAxeFile(file);
      fi;
      if IsPerm(x[1]) then
        x := x[1];
      fi;
      Add(elements, x);
    fi;
  until not IsExistingFile(file);
  return elements;
end;

# Each peer returns a program for its own generators, and its sift into those.
ByGenss := function(generators)
  local chain, strong;
  chain  := StabilizerChain(Group(GeneratorsWithMemory(generators)));
  strong := SLPOfElms(StrongGenerators(chain));
  ForgetMemory(chain);
  return rec(own := strong, sift := x -> SiftGroupElementSLP(chain, x).slp);
end;

ByRecog := function(generators)
  local tree;
  tree := RecogniseGroup(Group(generators));

  return rec(own := SLPforNiceGens(tree), sift := x -> SLPforElement(tree, x));
end;

# Returns the least time of `work` in ns, over the turns that fit in a second,
# and its last value.
Least := function(work)
  local times, start, value;
  times := [];
  repeat
    start := NanosecondsSinceEpoch();
    value := work();
    Add(times, NanosecondsSinceEpoch() - start);
  until Sum(times) > 10 ^ 9 or Length(times) = 20;
  return rec(time := Minimum(times), value := value);
end;

# Prints "ready", and then the time of the set-up, the time of one element
# without the joining of its program, and the mean lines of a joined program.
TimePeer := function(peer)
  local generators, members, setup, sift, Lines;
  generators := ReadElements("g");
  members    := ReadElements("x");
  Print("ready\n\c");
  setup := Least({} -> peer(generators));
  sift  := Least({} -> List(members, setup.value.sift));
  Lines := x -> Length(LinesOfStraightLineProgram(
                  CompositionOfStraightLinePrograms(setup.value.sift(x),
                                                    setup.value.own)));
  Print("figures ", setup.time, " ", QuoInt(sift.time, Length(members)), " ",
        QuoInt(Sum(members, Lines), Length(members)), "\n\c");
end;

# Prints "ready", and then the time of the order.
TimeSize := function()
  local generators;
  generators := ReadElements("g");
  Print("ready\n\c");
  Print("figures ", Least({} -> Size(Group(generators))).time, "\n\c");
end;

# Prints "ready", and then the letters in all of GAP's words for the members.
CountLetters := function()
  local map, members;
  map     := EpimorphismFromFreeGroup(Group(ReadElements("g")));
  members := ReadElements("x");
  Print("ready\n\c");
  members := List(members, x -> Length(PreImagesRepresentative(map, x)));
  Print("figures ", Sum(members), "\n\c");
end;

# Prints "ready", and then the time and the letters of a member's shortest word.
TimeFactorization := function()
  local generators, x, least;
  generators := ReadElements("g");
  x          := ReadElements("x")[1];
  Print("ready\n\c");
  least := Least({} -> Factorization(Group(generators), x));
  Print("figures ", least.time, " ", Length(least.value), "\n\c");
end;

# Prints "ready", and then the time of the product of two matrices in cvec.
TimeCvec := function(order)
  local x, count, least;
  x := List(ReadElements("g"),
            m -> CMat(List(m, v -> CVec(Unpack(v), GF(order)))));
  count := 1 + QuoInt(10 ^ 5, NrRows(x[1]) ^ 3);
  Print("ready\n\c");
  least := Least({} -> List([1 .. count], i -> x[1] * x[2]));
  Print("figures ", QuoInt(least.time, count), "\n\c");
end;

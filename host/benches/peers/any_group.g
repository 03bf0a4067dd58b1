# Times genss or recog on the group in the folder that GROUPSIFT_FOLDER names.
# It has the files g1, g2, ... with the generators, and x1, x2, ... with members.
LoadPackage("atlasrep", false);
LoadPackage("recog", false);

ReadElements := function(prefix)
  local folder, elements, file, x;
  folder   := Directory(GAPInfo.SystemEnvironment.GROUPSIFT_FOLDER);
  elements := [];
  repeat
    file := Filename(folder,
                     Concatenation(prefix, String(Length(elements) + 1)));
    if IsExistingFile(file) then
      x := ScanMeatAxeFile(file);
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

# Returns the least time of `work` in ns, over the turns that fit in a second.
Least := function(work)
  local times, start;
  times := [];
  repeat
    start := NanosecondsSinceEpoch();
    work();
    Add(times, NanosecondsSinceEpoch() - start);
  until Sum(times) > 10 ^ 9 or Length(times) = 20;
  return Minimum(times);
end;

# Prints "ready", and then the time of the set-up, the time of one element
# without the joining of its program, and the mean lines of a joined program.
TimePeer := function(peer)
  local generators, members, result, setup, sift, Lines;
  generators := ReadElements("g");
  members    := ReadElements("x");
  Print("ready\n\c");
  setup := Least(function()
    result := peer(generators);
  end);
  sift  := Least({} -> List(members, result.sift));
  Lines := x -> Length(LinesOfStraightLineProgram(
                  CompositionOfStraightLinePrograms(result.sift(x),
                                                    result.own)));
  Print("figures ", setup, " ", QuoInt(sift, Length(members)), " ",
        QuoInt(Sum(members, Lines), Length(members)), "\n\c");
end;

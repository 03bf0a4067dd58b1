# Writes the primitive actions of the group that GROUPSIFT_GROUP names, each
# with a stabiliser chain in a short program. chain/actions.rs has the format.
LoadPackage("tomlib", false);
SetPrintFormattingStatus("*stdout*", false);

# The largest degree; and the longest orbit and the largest last group that
# host/src/stabilisers/transfer.rs serves with one stored element a point.
DEGREE   := 3000;
ONE_STEP := 400;
LISTED   := 160;

# Returns the orbits of `group` from which the next base point may come.
GoodOrbits := function(group, degree)
  local orbits, Cost, least;
  orbits := Filtered(OrbitsDomain(group, [1 .. degree]), x -> Length(x) > 1);

  Cost := function(orbit)
    local rest;
    rest := Size(group) / Length(orbit);
    if Length(orbit) > ONE_STEP then
      return [2, Length(orbit)];
    elif rest > LISTED then
      return [1, rest];
    fi;
    return [0, rest + Length(orbit)];
  end;
  least := Minimum(List(orbits, Cost));
  return Filtered(orbits, x -> Cost(x) = least);
end;

# Returns the places of the chain's values that fix its base.
AtHand := chain -> PositionsProperty(chain.values,
                                     x -> OnTuples(chain.base, x) = chain.base);

# Returns `chain` with so many more lines, mostly each built on the one before.
Lengthened := function(chain, count)
  local own, pair, line;
  own   := AtHand(chain);
  chain := ShallowCopy(chain);

  chain.values := ShallowCopy(chain.values);
  chain.lines  := ShallowCopy(chain.lines);
  for line in [1 .. count] do
    pair := [Random(own), Random(own)];
    if line > 1 and Random(1, 5) > 1 then
      pair[Random(1, 2)] := Length(chain.values);
    fi;
    Add(chain.lines, pair);
    Add(chain.values, Product(chain.values{pair}));
    Add(own, Length(chain.values));
  od;
  return chain;
end;

# Returns up to `width` short ways to lengthen `chain` until its values
# generate the stabiliser of one more point.
Descents := function(chain, degree, width)
  local orbits, order, points, found, seen, count, next, own, point, fixing;
  orbits := GoodOrbits(chain.group, degree);
  order  := Size(chain.group) / Length(orbits[1]);
  points := Concatenation(orbits);
  found  := [];
  seen   := [];
  for count in Concatenation(List([1 .. 30], n -> ListWithIdenticalEntries(
                                    Minimum(4 ^ n, 1500), n))) do
    next := Lengthened(chain, count);
    own  := next.values{AtHand(next)};
    if IsOne(Last(own)) or not IsDuplicateFree(own) then
      continue;
    fi;
    fixing := Filtered(points, x -> x ^ Last(own) = x);
    for point in Shuffle(fixing){[1 .. Minimum(Length(fixing), 12)]} do
      fixing := Filtered(own, x -> point ^ x = point);
      if (Length(fixing) > 1 or Order(fixing[1]) = order)
          and not Set(fixing) in seen then
        AddSet(seen, Set(fixing));
        next.group := Group(fixing);

        StabChain(next.group, rec(limit := order, random := 500));
        if Size(next.group) = order then
          next.base := Concatenation(chain.base, [point]);
          Add(found, next);
          break;
        fi;
      fi;
    od;
    if Length(found) = width then
      break;
    fi;
  od;
  return found;
end;

# Returns the shortest word in a and b that takes one point to another.
Way := function(generators, start, goal)
  local words, queue, point, i;
  words        := [];
  words[start] := "";
  queue        := [start];
  for point in queue do
    for i in [1, 2] do
      if not IsBound(words[point ^ generators[i]]) then
        words[point ^ generators[i]] := Concatenation(words[point], "ab"{[i]});
        Add(queue, point ^ generators[i]);
      fi;
    od;
  od;
  return words[goal];
end;

# Prints the line of the action that has these standard generators.
PrintAction := function(generators, degree)
  local beam, done, chain, root, stabiliser, Ways;
  done := [];
  beam := [rec(values := generators, lines := [], base := [])];

  beam[1].group := Group(generators);
  while IsEmpty(done) do
    beam := Concatenation(List(beam,
                          x -> Descents(x, degree, QuoInt(24, Length(beam)))));
    StableSortBy(beam, x -> Length(x.lines));
    done := Filtered(beam, x -> Size(x.group) <= LISTED);
    beam := beam{[1 .. Minimum(Length(beam), 6)]};
  od;
  chain      := done[1];
  root       := chain.base[1];
  stabiliser := [];
  repeat
    Add(stabiliser, First([1 .. Length(chain.values)],
        i -> root ^ chain.values[i] = root and not i in stabiliser));
  until Size(Group(chain.values{stabiliser})) * degree
        = Size(Group(generators));
  Ways := x -> JoinStringsWithSeparator(
                 List(x, point -> Way(generators, root, point)), " ");
  Print(JoinStringsWithSeparator([
    degree,
    JoinStringsWithSeparator(List(chain.lines - 1,
                                  x -> JoinStringsWithSeparator(x, "*")), " "),
    JoinStringsWithSeparator(stabiliser - 1, " "),
    Lcm(Concatenation([1], AbelianInvariants(Group(chain.values{stabiliser})))),
    Ways(chain.base{[2 .. Length(chain.base)]}),
    Ways(BaseStabChain(StabChain(chain.group)))], "|"), "\n");
end;

PrintActions := function(name)
  local marks, group, place, subgroup, action;
  # The table's generators are standard, up to an automorphism.
  marks := TableOfMarks(ReplacedString(name, "Tits", "2F4(2)'"));
  group := UnderlyingGroup(marks);
  for place in MaximalSubgroupsTom(marks)[1] do
    subgroup := RepresentativeTom(marks, place);
    if Index(group, subgroup) <= DEGREE then
      action := FactorCosetAction(group, subgroup);
      PrintAction(List(GeneratorsOfGroup(group), x -> Image(action, x)),
                  Index(group, subgroup));
    fi;
  od;
end;

# A group that TomLib lacks comes as what `groupsift standardise` prints.
if IsBoundGlobal("standard") then
  PrintAction(standard.generators, LargestMovedPoint(standard.generators));
else
  PrintActions(GAPInfo.SystemEnvironment.GROUPSIFT_GROUP);
fi;

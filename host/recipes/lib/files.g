# Reading generators, and writing a plan as JSON.
#
# gaplint: disable=align-assignments

Require(LoadPackage("atlasrep", false) = true, "the AtlasRep package");

FileIn := {variable, name} ->
  Filename(Directory(GAPInfo.SystemEnvironment.(variable)), name);

ReadMeatAxePair := function(stem)
  local paths, path;
  paths := List([".m1", ".m2"],
                s -> FileIn("GROUPSIFT_DATA", Concatenation(stem, s)));
  for path in paths do
    Require(IsReadableFile(path), path);
  od;
  return List(paths, ValueGlobal("ScanMeatAxeFile"));
end;

ReadPermutations := stem -> Concatenation(ReadMeatAxePair(stem));

# The numbers of the values that occur anywhere in part of a step.
ValuesUsed := function(part)
  if IsRecord(part) and IsBound(part.value) then
    return [part.value];
  elif IsRecord(part) then
    return Union(List(RecNames(part), name -> ValuesUsed(part.(name))));
  elif IsList(part) then
    return Union(List(part, ValuesUsed));
  fi;
  return [];
end;

# The generators, and the values on which some step depends.
LiveValues := function(plan)
  local live, i;
  live := Union([1, 2], ValuesUsed(plan.steps));
  for i in Reversed([1 .. Length(plan.lines)]) do
    if i in live then
      UniteSet(live, plan.lines[i]);
    fi;
  od;
  return live;
end;

# A value is written as its place among the live ones, counted from 0.
JsonText := function(part, live)
  local join, member;
  join := JoinStringsWithSeparator;
  member := name -> Concatenation("\"", name, "\":",
                                  JsonText(part.(name), live));
  if part = fail then
    return "null";
  elif IsInt(part) then
    return String(part);
  elif IsRecord(part) and IsBound(part.value) then
    return String(Position(live, part.value) - 1);
  elif IsRecord(part) then
    return Concatenation("{", join(List(Set(RecNames(part)), member)), "}");
  elif IsString(part) and part <> [] then
    return Concatenation("\"", part, "\"");
  fi;
  return Concatenation("[", join(List(part, x -> JsonText(x, live))), "]");
end;

WritePlan := function(plan, group, name, order)
  local live, lines, file, text;
  live := LiveValues(plan);
  lines := List(plan.lines{Difference(live, [1, 2])},
                line -> List(line, i -> rec(value := i)));
  file := Concatenation(LowercaseString(group), "-", name, ".json");
  text := JsonText(rec(group := group, name := name, order := order,
                       generators := 2, lines := lines, steps := plan.steps),
                   live);
  Add(text, '\n');
  Require(FileString(FileIn("GROUPSIFT_PLANS", file), text) = Length(text),
          Concatenation("to write ", file));
  Print(file, ": ", Length(plan.steps), " steps, ", Length(lines), " lines\n");
end;

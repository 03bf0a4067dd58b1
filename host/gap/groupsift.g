# groupsift from inside GAP. Save this file and read it:
#
#     groupsift gap-init > groupsift.g
#
#     gap> Read("groupsift.g");
#     gap> G := Group((1, 2, 3, 4), (3, 4, 5, 6, 7), (8, 9));;
#     gap> programs := GroupSift(G, [Random(G), (1, 8)]);
#     [ <straight line program>, fail ]
#     gap> ResultOfStraightLineProgram(programs[1], GeneratorsOfGroup(G));
#
# GroupSift(G, elements[, options]) returns, for each element, a straight-line
# program in GeneratorsOfGroup(G), or fail if the element is not in G. G is any
# finite group of permutations, or of matrices over a finite field, the integers
# modulo n or the cyclotomics, which may be matrix objects and may have memory.
# The components of the record options are:
#
#     group         the name of a built-in group that G must be, such as "M11"
#     chain         the name of a chain, or a file from `groupsift chain build`
#     time_limit    the seconds for finding a chain and for its proof: an
#                   integer, a rational or a float
#     memory_limit  the MiB for the same
#     path          the groupsift executable; by default it is found on the PATH
#
# GroupSiftWords(G, elements[, options]) returns short words in place of the
# programs, in the free group Source(EpimorphismFromFreeGroup(G)). It has the
# further options shortest, no_inverses and any_power, which may be true;
# effort; costs, a list with a number for each generator; and tables, a file.
#
# GroupSiftSolve(G, state, goal[, options]) returns such a word that takes the
# state to the goal, or fail if there is none. Both are lists with a label for
# each point, which a permutation carries to that point's image. A hole or "?"
# in the goal matches any label, and the option wildcards lets so many points
# differ. GroupSiftMapping(G, points, images[, options]) returns a word that
# takes each of the points to its image, or fail.
#
# Where it is not proved that an element lies outside G, its answer is equal to
# fail, but is shown as <fail, assuming that ...>. GroupSiftAssumption(answer)
# returns that assumption as a string, and fail for an answer that is proved.
#
# The tool is started without a shell, and what it prints is parsed as data.

GROUPSIFT         := rec();
GROUPSIFT.strings := ["chain", "group", "path", "tables"];
GROUPSIFT.numbers := ["effort", "memory_limit"];
GROUPSIFT.flags   := ["any_power", "no_inverses", "shortest", "words"];
GROUPSIFT.options := Union(GROUPSIFT.strings, GROUPSIFT.numbers,
                           GROUPSIFT.flags,
                           ["costs", "time_limit", "wildcards"]);

# The answer for a non-member without a proof. It compares and prints as fail,
# so a caller that only asks for membership need not know of it.
GROUPSIFT.IsAssumed   := NewCategory("IsGroupSiftAssumedFail", IsBool);
GROUPSIFT.assumedType := NewType(FamilyObj(fail),
                                 GROUPSIFT.IsAssumed and IsComponentObjectRep);

Perform([\=, \<], function(Compare)
  InstallMethod(Compare, [GROUPSIFT.IsAssumed, IsObject], SUM_FLAGS,
                {x, y} -> Compare(fail, y));
  InstallMethod(Compare, [IsObject, GROUPSIFT.IsAssumed], SUM_FLAGS,
                {x, y} -> Compare(x, fail));
end);
InstallMethod(String, [GROUPSIFT.IsAssumed], x -> "fail");
InstallMethod(ViewString, [GROUPSIFT.IsAssumed], SUM_FLAGS,
              x -> Concatenation("<fail, assuming that ", x!.assumes, ">"));

GroupSiftAssumption := function(answer)
  if GROUPSIFT.IsAssumed(answer) then
    return answer!.assumes;
  fi;
  return fail;
end;

# Returns x as a permutation or a list of rows, which GAP prints in a notation
# that the tool reads, or fail if it is neither.
GROUPSIFT.Plain := function(x)
  while IsObjWithMemory(x) do
    x := StripMemory(x);
  od;
  if IsPerm(x) then
    return x;
  elif IsMatrixObj(x) then
    x := Unpack(x);
  fi;
  if not IsMatrix(x) or not (IsFFECollColl(x) or IsCyclotomicCollColl(x)
                             or IsZmodnZObjNonprimeCollColl(x)) then
    return fail;
  fi;
  return List(x, row -> List([1 .. Length(row)], i -> row[i]));
end;

GROUPSIFT.IsSeconds := x -> (IsRat(x) or IsFloat(x)) and Float(x) > Float(0);
GROUPSIFT.IsCount   := x -> IsInt(x) and x >= 0;

GROUPSIFT.CheckArguments := function(G, elements, options)
  local name, IsElement;
  IsElement := x -> GROUPSIFT.Plain(x) <> fail;
  if not IsGroup(G) or not ForAll(GeneratorsOfGroup(G), IsElement) then
    ErrorNoReturn("GroupSift: <G> must be a group of permutations, ",
                  "or of matrices over a finite field, ",
                  "Integers mod n or the cyclotomics");
  elif IsEmpty(GeneratorsOfGroup(G)) then
    ErrorNoReturn("GroupSift: <G> must have a generator; try Group(One(G))");
  elif not IsDenseList(elements) or not ForAll(elements, IsElement) then
    ErrorNoReturn("GroupSift: <elements> must be a list of permutations, ",
                  "or of matrices over a finite field, ",
                  "Integers mod n or the cyclotomics");
  elif not IsRecord(options) then
    ErrorNoReturn("GroupSift: <options> must be a record");
  fi;
  for name in RecNames(options) do
    if not name in GROUPSIFT.options then
      ErrorNoReturn("GroupSift: the options are ", GROUPSIFT.options,
                    ", not ", name);
    elif name in GROUPSIFT.flags and not options.(name) in [true, false] then
      ErrorNoReturn("GroupSift: the option ", name, " must be true or false");
    elif name in GROUPSIFT.numbers and not IsPosInt(options.(name)) then
      ErrorNoReturn("GroupSift: the option ", name,
                    " must be a positive integer");
    elif name = "time_limit" and not GROUPSIFT.IsSeconds(options.(name)) then
      ErrorNoReturn("GroupSift: the option time_limit must be a positive ",
                    "integer, rational or float");
    elif name = "wildcards" and not GROUPSIFT.IsCount(options.(name)) then
      ErrorNoReturn("GroupSift: the option wildcards must be an integer ",
                    "from 0");
    elif name = "costs" and not (IsDenseList(options.costs)
        and ForAll(options.costs, GROUPSIFT.IsCount)
        and Length(options.costs) = Length(GeneratorsOfGroup(G))) then
      ErrorNoReturn("GroupSift: the option costs must have an integer from 0 ",
                    "for each generator");
    elif name in GROUPSIFT.strings and not IsString(options.(name)) then
      ErrorNoReturn("GroupSift: the option ", name, " must be a string");
    fi;
  od;
end;

GROUPSIFT.Executable := function(options)
  local path;
  if IsBound(options.path) then
    path := UserHomeExpand(options.path);
  else
    path := Filename(DirectoriesSystemPrograms(), "groupsift");
  fi;
  if path = fail or IsExecutableFile(path) <> true then
    ErrorNoReturn("GroupSift: cannot find the groupsift executable; ",
                  "put it on the PATH, or give the option path");
  fi;
  return path;
end;

# Writes each of the items on a line, followed by the ending.
GROUPSIFT.Write := function(file, items, ending)
  local stream, x;
  stream := OutputTextFile(file, false);
  if stream = fail then
    ErrorNoReturn("GroupSift: cannot write ", file);
  fi;
  SetPrintFormattingStatus(stream, false);
  for x in items do
    PrintTo(stream, x, ending, "\n");
  od;
  CloseStream(stream);
end;

# Returns the exit status of the tool, and what it printed. The input has the
# component elements, or else state and goal.
GROUPSIFT.Run := function(generators, input, options)
  local path, directory, files, arguments, name, flag, names, output, status;
  path      := GROUPSIFT.Executable(options);
  directory := DirectoryTemporary();
  files     := List(["generators", "input", "goal"],
                    x -> Filename(directory, x));
  GROUPSIFT.Write(files[1], List(generators, GROUPSIFT.Plain), ";");
  if IsBound(input.elements) then
    GROUPSIFT.Write(files[2], List(input.elements, GROUPSIFT.Plain), ";");
    arguments := ["sift"];
  else
    GROUPSIFT.Write(files[2], [input.state], "");
    GROUPSIFT.Write(files[3], [input.goal], "");
    arguments := ["solve", "--goal", files[3]];
  fi;

  Append(arguments, ["--format=json", "--gens", files[1], files[2]]);
  if IsCyclotomicCollColl(GROUPSIFT.Plain(generators[1])) then
    Add(arguments, "--field=0");
  fi;
  for name in Difference(RecNames(options), ["path"]) do
    flag := Concatenation("--", ReplacedString(name, "_", "-"));
    if name = "time_limit" then
      Add(arguments, Concatenation(flag, "=", String(Float(options.(name)))));
    elif name = "costs" then
      names := List([1 .. Length(generators)],
                    i -> Concatenation("g", String(i)));
      Append(arguments, ["--names", JoinStringsWithSeparator(names), flag,
        JoinStringsWithSeparator(ListN(names, options.costs,
          {x, cost} -> Concatenation(x, "=", String(cost))))]);
    elif not name in GROUPSIFT.flags then
      # Joined to its option, a value cannot be taken for another one.
      Add(arguments, Concatenation(flag, "=", String(options.(name))));
    elif options.(name) then
      Add(arguments, flag);
    fi;
  od;
  output := "";
  status := Process(DirectoryCurrent(), path, InputTextNone(),
                    OutputTextString(output, false), arguments);
  Perform(files, RemoveFile);
  return rec(status := status, output := output);
end;

# Returns the string that a line of the tool's JSON has for a key, or fail.
GROUPSIFT.Value := function(line, key)
  local opening, start, stop;
  opening := Concatenation("\"", key, "\": \"");
  start   := PositionSublist(line, opening);
  if start = fail then
    return fail;
  fi;
  start := start + Length(opening);
  stop  := start - 1;
  repeat
    stop := Position(line, '\"', stop);
  until line[stop - 1] <> '\\';
  return ReplacedString(line{[start .. stop - 1]}, "\\n", "\n");
end;

# Turns the tool's ATLAS text into a program. Its labels are GAP's slots.
GROUPSIFT.Program := function(text, inputs)
  local lines, line, words, n;
  lines := [];
  for line in SplitString(text, "", "\n") do
    words := SplitString(line, "", " ");
    n     := List(words, Int);
    if words[1] = "mu" then
      Add(lines, [n[2], 1, n[3], 1]);
    elif words[1] = "iv" then
      Add(lines, [n[2], -1]);
    elif words[1] = "oup" then
      Add(lines, [n[3], 1]);
    fi;
  od;
  return StraightLineProgram(lines, inputs);
end;

# Turns the tool's output, a line for each element, into the answers.
GROUPSIFT.Parse := function(output, inputs)
  local answers, line, status, assumes;
  answers := [];
  for line in SplitString(output, "", "\n") do
    status  := GROUPSIFT.Value(line, "status");
    assumes := GROUPSIFT.Value(line, "assumes");
    if status in ["member", "solved"] then
      Add(answers, GROUPSIFT.Program(GROUPSIFT.Value(line, "program"), inputs));
    elif not status in ["not-member", "unreachable"] then
      ErrorNoReturn("GroupSift: element ", Length(answers) + 1,
                    " is undecided: a randomised step gave up, or a proof ",
                    "passed time_limit or memory_limit");
    elif assumes = fail then
      Add(answers, fail);
    else
      Add(answers, Objectify(GROUPSIFT.assumedType, rec(assumes := assumes)));
    fi;
  od;
  return answers;
end;

# Returns a program or a kind of fail for each of so many questions.
GROUPSIFT.Answers := function(G, input, count, options)
  local generators, result, programs;
  generators := GeneratorsOfGroup(G);
  result     := GROUPSIFT.Run(generators, input, options);
  if not result.status in [0, 1] then
    ErrorNoReturn("GroupSift: groupsift ended with status ", result.status,
                  "; its message is above");
  fi;
  programs := GROUPSIFT.Parse(result.output, Length(generators));
  if Length(programs) <> count then
    ErrorNoReturn("GroupSift: groupsift answered for ", Length(programs),
                  " of ", count, " elements");
  fi;
  return programs;
end;

# Returns a copy of the record among the optional arguments, asking for words.
GROUPSIFT.ForWords := function(optional, usage)
  local options;
  if Length(optional) > 1 or not ForAll(optional, IsRecord) then
    ErrorNoReturn("usage: ", usage);
  fi;
  options       := ShallowCopy(Concatenation(optional, [rec()])[1]);
  options.words := true;
  return options;
end;

GROUPSIFT.Word := function(G, program)
  if program = fail then
    return program;
  fi;
  return ResultOfStraightLineProgram(program,
    GeneratorsOfGroup(Source(EpimorphismFromFreeGroup(G))));
end;

GroupSift := function(G, elements, optional...)
  local options;
  if Length(optional) > 1 then
    ErrorNoReturn("usage: GroupSift(<G>, <elements>[, <options>])");
  fi;
  options := Concatenation(optional, [rec()])[1];
  GROUPSIFT.CheckArguments(G, elements, options);
  if IsEmpty(elements) then
    return [];
  fi;
  return GROUPSIFT.Answers(G, rec(elements := elements), Length(elements),
                           options);
end;

GroupSiftWords := function(G, elements, optional...)
  local options;
  options := GROUPSIFT.ForWords(optional,
                                "GroupSiftWords(<G>, <elements>[, <options>])");
  return List(GroupSift(G, elements, options), x -> GROUPSIFT.Word(G, x));
end;

GroupSiftSolve := function(G, state, goal, optional...)
  local options, labels, Numbers, input;
  options := GROUPSIFT.ForWords(optional,
    "GroupSiftSolve(<G>, <state>, <goal>[, <options>])");
  GROUPSIFT.CheckArguments(G, [], options);
  if not IsPermGroup(G) or not IsDenseList(state) or not IsList(goal)
      or Length(state) < Maximum(LargestMovedPoint(G), Length(goal), 1) then
    ErrorNoReturn("GroupSift: <G> must permute points, and <state> must have ",
                  "a label for each point of <G> and of <goal>");
  fi;
  labels  := DuplicateFreeList(Concatenation(state, Compacted(goal)));
  Numbers := list -> JoinStringsWithSeparator(List([1 .. Length(state)],
    function(i)
      if not IsBound(list[i]) or (IsIdenticalObj(list, goal)
                                  and list[i] in ["?", '?']) then
        return "?";
      fi;
      return String(Position(labels, list[i]));
    end), " ");
  input := rec(state := Numbers(ShallowCopy(state)), goal := Numbers(goal));
  return GROUPSIFT.Word(G, GROUPSIFT.Answers(G, input, 1, options)[1]);
end;

GroupSiftMapping := function(G, points, images, optional...)
  local IsPoints, goal;
  IsPoints := x -> IsDenseList(x) and ForAll(x, IsPosInt)
                   and IsDuplicateFreeList(x);
  if not (IsPermGroup(G) and IsPoints(points) and IsPoints(images)
          and Length(points) = Length(images)) then
    ErrorNoReturn("usage: GroupSiftMapping(<G>, <points>, <images>",
                  "[, <options>]), with two lists of as many different points");
  fi;
  goal         := [];
  goal{images} := points;
  return CallFuncList(GroupSiftSolve, Concatenation([G,
    [1 .. Maximum(Concatenation([1, LargestMovedPoint(G)], points, images))],
    goal], optional));
end;

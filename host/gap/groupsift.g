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
#     seed          the seed of all random choices, an integer from 0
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
# Each of these calls prepares G again. GroupSifter(G[, options]) prepares it
# once, in a process that goes on running, and may stand in place of G in all of
# them. Such a call takes only the options shortest, no_inverses, any_power,
# effort and wildcards. A sifter S also answers Size(S) and x in S, which warn
# where they are not proved, and GroupSiftInfo(S), a record with the order, the
# name, the composition factors, and whether these are proved.
# GroupSiftClose(S) ends the process, and the next question starts another.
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
GROUPSIFT.counts  := ["seed", "wildcards"];
GROUPSIFT.options := Union(GROUPSIFT.strings, GROUPSIFT.numbers,
                           GROUPSIFT.flags, GROUPSIFT.counts,
                           ["costs", "time_limit"]);

# The options that a sifter takes with each question.
GROUPSIFT.wishes := ["any_power", "effort", "no_inverses", "shortest",
                     "wildcards"];

# The sifters that have a process, the oldest first.
GROUPSIFT.running    := [];
GROUPSIFT.family     := NewFamily("GroupSifters");
GROUPSIFT.IsSifter   := NewCategory("IsGroupSifter", IsComponentObjectRep);
GROUPSIFT.sifterType := NewType(GROUPSIFT.family, GROUPSIFT.IsSifter);

# Returns the group of a sifter, and anything else as it is.
GROUPSIFT.Group := function(G)
  if GROUPSIFT.IsSifter(G) then
    return G!.group;
  fi;
  return G;
end;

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
  if GROUPSIFT.IsSifter(G) and IsRecord(options)
      and not IsSubset(Union(GROUPSIFT.wishes, ["words"]), RecNames(options))
      then
    ErrorNoReturn("GroupSift: a sifter takes the options ", GROUPSIFT.wishes,
                  "; give the others to GroupSifter");
  fi;
  G := GROUPSIFT.Group(G);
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
    elif name in GROUPSIFT.counts and not GROUPSIFT.IsCount(options.(name)) then
      ErrorNoReturn("GroupSift: the option ", name,
                    " must be an integer from 0");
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

# Returns the arguments for the options, and for the generators, which it writes
# to the file.
GROUPSIFT.Arguments := function(generators, file, options)
  local arguments, name, flag, names;
  GROUPSIFT.Write(file, List(generators, GROUPSIFT.Plain), ";");
  arguments := ["--gens", file];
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
  return arguments;
end;

# Returns the value of a line of the tool's JSON, in which null is fail.
GROUPSIFT.Json := function(line)
  local at, Skip, Text, Any;
  at := 1;

  Skip := function()
    while line[at] in " ,:" do
      at := at + 1;
    od;
    return line[at];
  end;

  Text := function()
    local start, before, text, pair;
    start := at + 1;
    repeat
      at     := Position(line, '\"', at);
      before := at - 1;
      while line[before] = '\\' do
        before := before - 1;
      od;
    until IsOddInt(at - before);
    text := line{[start .. at - 1]};
    at   := at + 1;
    # JSON holds no control character, so one can stand for the backslash.
    for pair in [["\\\\", "\001"], ["\\\"", "\""], ["\\n", "\n"],
                 ["\001", "\\"]] do
      text := ReplacedString(text, pair[1], pair[2]);
    od;
    return text;
  end;

  Any := function()
    local start, items;
    if Skip() = '\"' then
      return Text();
    fi;
    start := at;
    if not line[at] in "[{" then
      while not line[at] in ",]}" do
        at := at + 1;
      od;
      if line[start] in "tfn" then
        return [true, false, fail][Position("tfn", line[start])];
      fi;
      return Int(line{[start .. at - 1]});
    fi;
    at    := at + 1;
    items := [];
    while not Skip() in "]}" do
      Add(items, Any());
    od;
    at := at + 1;
    if line[start] = '[' then
      return items;
    fi;
    return GROUPSIFT.Record(items);
  end;
  return Any();
end;

# Returns the record of a list in which each name is followed by its value.
GROUPSIFT.Record := function(items)
  local record, i;
  record := rec();
  for i in [2, 4 .. Length(items)] do
    record.(items[i - 1]) := items[i];
  od;
  return record;
end;

# Runs the tool once, and returns its replies. The input has the component
# elements, or else state and goal, in which fail matches any label.
GROUPSIFT.Run := function(generators, input, options)
  local path, directory, files, Labels, arguments, output, status;
  path      := GROUPSIFT.Executable(options);
  directory := DirectoryTemporary();
  files     := List(["generators", "input", "goal"],
                    x -> Filename(directory, x));
  if IsBound(input.elements) then
    GROUPSIFT.Write(files[2], List(input.elements, GROUPSIFT.Plain), ";");
    arguments := ["sift"];
  else
    Labels := x -> ReplacedString(JoinStringsWithSeparator(x, " "),
                                  "fail", "?");
    GROUPSIFT.Write(files[2], [Labels(input.state)], "");
    GROUPSIFT.Write(files[3], [Labels(input.goal)], "");
    arguments := ["solve", "--goal", files[3]];
  fi;
  Append(arguments, ["--format=json", files[2]]);
  Append(arguments, GROUPSIFT.Arguments(generators, files[1], options));
  output := "";
  status := Process(DirectoryCurrent(), path, InputTextNone(),
                    OutputTextString(output, false), arguments);
  Perform(files, RemoveFile);
  if not status in [0, 1] then
    ErrorNoReturn("GroupSift: groupsift ended with status ", status,
                  "; its message is above");
  fi;
  return List(SplitString(output, "", "\n"), GROUPSIFT.Json);
end;

GroupSiftClose := function(S)
  if IsBound(S!.stream) and not IsClosedStream(S!.stream) then
    CloseStream(S!.stream);
  fi;
  Unbind(S!.stream);
  GROUPSIFT.running := Filtered(GROUPSIFT.running,
                                x -> not IsIdenticalObj(x, S));
end;

# Waits for the next reply of a sifter's process.
GROUPSIFT.Receive := function(S)
  local line, more, reply;
  line := "";
  repeat
    more := ReadAll(S!.stream);
    if more = fail then
      GroupSiftClose(S);
      ErrorNoReturn("GroupSift: the process of groupsift has ended");
    fi;
    Append(line, more);
  until EndsWith(line, "\n");
  S!.isBusy := false;
  reply     := GROUPSIFT.Json(line);
  if IsBound(reply.message) then
    if not S!.isReady then
      GroupSiftClose(S);
    fi;
    ErrorNoReturn("GroupSift: ", reply.message);
  fi;
  return reply;
end;

# Starts a sifter's process, unless it is ready. One that still owes a reply,
# as after an interrupt, is replaced. GAP allows only 64 at a time.
GROUPSIFT.Start := function(S)
  local file, arguments;
  if IsBound(S!.stream) and not S!.isBusy and not IsClosedStream(S!.stream) then
    return;
  fi;
  GroupSiftClose(S);
  if Length(GROUPSIFT.running) = 32 then
    GroupSiftClose(GROUPSIFT.running[1]);
  fi;
  file      := Filename(DirectoryTemporary(), "generators");
  arguments := GROUPSIFT.Arguments(GeneratorsOfGroup(S!.group), file,
                                   S!.options);
  S!.isBusy  := true;
  S!.isReady := false;
  S!.stream  := InputOutputLocalProcess(DirectoryCurrent(),
    GROUPSIFT.Executable(S!.options), Concatenation(["serve"], arguments));
  if S!.stream = fail then
    Unbind(S!.stream);
    ErrorNoReturn("GroupSift: cannot start groupsift");
  fi;
  Add(GROUPSIFT.running, S);
  GROUPSIFT.Receive(S);
  S!.isReady := true;
  RemoveFile(file);
end;

# Returns a sifter's reply to a question, whose other keys are the components of
# the record.
GROUPSIFT.Ask := function(S, question, keys)
  local line, stream, name;
  line   := "";
  stream := OutputTextString(line, false);
  SetPrintFormattingStatus(stream, false);
  PrintTo(stream, "{\"ask\":\"", question, "\"");
  for name in RecNames(keys) do
    PrintTo(stream, ",\"", name, "\":");
    if name = "element" then
      PrintTo(stream, "\"", GROUPSIFT.Plain(keys.element), ";\"");
    elif IsList(keys.(name)) then
      PrintTo(stream, "[", ReplacedString(
        JoinStringsWithSeparator(keys.(name)), "fail", "null"), "]");
    else
      PrintTo(stream, keys.(name));
    fi;
  od;
  RemoveCharacters(line, "\n");
  GROUPSIFT.Start(S);
  S!.isBusy := true;
  WriteAll(S!.stream, Concatenation(line, "}\n"));
  return GROUPSIFT.Receive(S);
end;

# Returns a sifter's replies, for an input like that of GROUPSIFT.Run.
GROUPSIFT.Replies := function(S, input, options)
  local keys, question;
  keys := ShallowCopy(options);
  Unbind(keys.words);
  if IsBound(input.state) then
    keys.state := input.state;
    keys.goal  := input.goal;
    return [GROUPSIFT.Ask(S, "solve", keys)];
  fi;
  question := "program";
  if ForAny(RecNames(options), name -> options.(name) <> false) then
    question := "word";
  fi;
  return List(input.elements, function(x)
    keys.element := x;
    return GROUPSIFT.Ask(S, question, keys);
  end);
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

GROUPSIFT.Undecided := function(subject)
  ErrorNoReturn("GroupSift: ", subject, " is undecided: a randomised step ",
                "gave up, or a proof passed time_limit or memory_limit");
end;

# Returns a program or a kind of fail for each of so many questions.
GROUPSIFT.Answers := function(G, input, count, options)
  local generators, replies;
  generators := GeneratorsOfGroup(GROUPSIFT.Group(G));
  if GROUPSIFT.IsSifter(G) then
    replies := GROUPSIFT.Replies(G, input, options);
  else
    replies := GROUPSIFT.Run(generators, input, options);
  fi;
  if Length(replies) <> count then
    ErrorNoReturn("GroupSift: groupsift answered for ", Length(replies),
                  " of ", count, " elements");
  fi;
  return ListN(replies, [1 .. count], function(reply, i)
    if reply.status in ["member", "solved"] then
      return GROUPSIFT.Program(reply.program, Length(generators));
    elif not reply.status in ["not-member", "unreachable"] then
      GROUPSIFT.Undecided(Concatenation("element ", String(i)));
    elif IsBound(reply.assumes) then
      return Objectify(GROUPSIFT.assumedType, rec(assumes := reply.assumes));
    fi;
    return fail;
  end);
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
    GeneratorsOfGroup(Source(EpimorphismFromFreeGroup(GROUPSIFT.Group(G)))));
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
  local options, H, labels, Numbers, input;
  options := GROUPSIFT.ForWords(optional,
    "GroupSiftSolve(<G>, <state>, <goal>[, <options>])");
  GROUPSIFT.CheckArguments(G, [], options);
  H := GROUPSIFT.Group(G);
  if not IsPermGroup(H) or not IsDenseList(state) or not IsList(goal)
      or Length(state) < Maximum(LargestMovedPoint(H), Length(goal), 1) then
    ErrorNoReturn("GroupSift: <G> must permute points, and <state> must have ",
                  "a label for each point of <G> and of <goal>");
  fi;
  labels  := DuplicateFreeList(Concatenation(state, Compacted(goal)));
  Numbers := list -> List([1 .. Length(state)],
    function(i)
      if not IsBound(list[i]) or (IsIdenticalObj(list, goal)
                                  and list[i] in ["?", '?']) then
        return fail;
      fi;
      return Position(labels, list[i]);
    end);
  input := rec(state := Numbers(ShallowCopy(state)), goal := Numbers(goal));
  return GROUPSIFT.Word(G, GROUPSIFT.Answers(G, input, 1, options)[1]);
end;

GroupSiftMapping := function(G, points, images, optional...)
  local H, IsPoints, goal;
  H        := GROUPSIFT.Group(G);
  IsPoints := x -> IsDenseList(x) and ForAll(x, IsPosInt)
                   and IsDuplicateFreeList(x);
  if not (IsPermGroup(H) and IsPoints(points) and IsPoints(images)
          and Length(points) = Length(images)) then
    ErrorNoReturn("usage: GroupSiftMapping(<G>, <points>, <images>",
                  "[, <options>]), with two lists of as many different points");
  fi;
  goal         := [];
  goal{images} := points;
  return CallFuncList(GroupSiftSolve, Concatenation([G,
    [1 .. Maximum(Concatenation([1, LargestMovedPoint(H)], points, images))],
    goal], optional));
end;

GroupSifter := function(G, optional...)
  local options, S;
  if Length(optional) > 1 or GROUPSIFT.IsSifter(G) then
    ErrorNoReturn("usage: GroupSifter(<G>[, <options>])");
  fi;
  options := Concatenation(optional, [rec()])[1];
  GROUPSIFT.CheckArguments(G, [], options);
  if IsBound(options.wildcards) then
    ErrorNoReturn("GroupSift: give the option wildcards to GroupSiftSolve");
  fi;
  S := rec(group := G, options := StructuralCopy(options));
  Objectify(GROUPSIFT.sifterType, S);
  GROUPSIFT.Start(S);
  return S;
end;

GroupSiftInfo := function(S)
  local info, x;
  if not GROUPSIFT.IsSifter(S) then
    ErrorNoReturn("usage: GroupSiftInfo(GroupSifter(<G>))");
  fi;
  info := GROUPSIFT.Ask(S, "info", rec());
  for x in Concatenation([info], info.factors, info.generators) do
    if x.order <> fail then
      x.order := Int(x.order);
    fi;
  od;
  return info;
end;

InstallOtherMethod(Size, [GROUPSIFT.IsSifter], function(S)
  local reply;
  reply := GROUPSIFT.Ask(S, "order", rec());
  if Int(reply.order) = fail then
    ErrorNoReturn("GroupSift: the order is unknown: ", reply.caveat);
  elif not reply.proved then
    Info(InfoWarning, 1, "GroupSift: the order is not proved: ", reply.caveat);
  fi;
  return Int(reply.order);
end);

InstallOtherMethod(\in, [IsObject, GROUPSIFT.IsSifter], function(x, S)
  local reply;
  # Only permutations, or matrices of one characteristic, are in one family.
  if GROUPSIFT.Plain(x) = fail or not IsIdenticalObj(
      FamilyObj(GROUPSIFT.Plain(x)), FamilyObj(GROUPSIFT.Plain(One(S!.group))))
      then
    return false;
  fi;
  reply := GROUPSIFT.Ask(S, "contains", rec(element := x));
  if reply.status = "undecided" then
    GROUPSIFT.Undecided("the element");
  elif IsBound(reply.assumes) then
    Info(InfoWarning, 1, "GroupSift: false assumes that ", reply.assumes);
  fi;
  return reply.status = "member";
end);

InstallMethod(ViewString, [GROUPSIFT.IsSifter],
  S -> Concatenation("<sifter for ", ViewString(S!.group), ">"));
InstallMethod(PrintString, [GROUPSIFT.IsSifter],
  S -> Concatenation("GroupSifter(", PrintString(S!.group), ")"));

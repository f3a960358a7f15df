% Lists. A helper takes the rest of its list first, so that the last item leaves no choice point.

%!  length(?List, ?Length) is nondet.
%
%   List has Length items. If neither is known, it tries ever longer lists.
length(List, Length) :-
    (   var(Length)
    ->  true
    ;   '$integer'(Length)
    ),
    '$list_end'(List, Known, End),
    (   End == []
    ->  Length = Known
    ;   nonvar(Length)
    ->  '$optional_count'(Length),
        Missing is Length - Known,
        Missing >= 0,
        '$fresh_list'(Missing, End)
    ;   End \== Length,
        lengthen(End, Known, Length)
    ).

%!  lengthen(-End, +Known, -Length) is multi.
%
%   Gives the open end of a list of Known items ever more items.
lengthen([], Length, Length).
lengthen([_|End], Known, Length) :-
    Next is Known + 1,
    lengthen(End, Next, Length).

%!  append(?Front, ?Back, ?List) is nondet.
%
%   List is Front followed by Back.
append([], List, List).
append([Item|Front], Back, [Item|List]) :-
    append(Front, Back, List).

%!  append(+Lists, ?List) is nondet.
%
%   List has the items of each of Lists in turn.
append(Lists, List) :-
    '$list'(Lists),
    append_all(Lists, List).

%!  append_all(+Lists, ?List) is nondet.
%
%   Does append/2 without its check.
append_all([], []).
append_all([Front|Lists], List) :-
    append(Front, Back, List),
    append_all(Lists, Back).

%!  member(?Item, ?List) is nondet.
%
%   Item is in List.
member(Item, [First|Rest]) :-
    member_from(Rest, First, Item).

%!  member_from(?Rest, ?First, ?Item) is nondet.
%
%   Item is First, or is in Rest.
member_from(_, Item, Item).
member_from([Next|Rest], _, Item) :-
    member_from(Rest, Next, Item).

%!  nth0(?Index, ?List, ?Item) is nondet.
%
%   Item is at Index in List, counting from 0.
nth0(Index, List, Item) :-
    nth(Index, 0, List, Item).

%!  nth1(?Index, ?List, ?Item) is nondet.
%
%   Item is at Index in List, counting from 1.
nth1(Index, List, Item) :-
    nth(Index, 1, List, Item).

%!  nth(?Index, +Base, ?List, ?Item) is nondet.
%
%   Item is at Index in List, counting from Base.
nth(Index, Base, List, Item) :-
    (   var(Index)
    ->  List = [First|Rest],
        numbered(Rest, First, Base, Index, Item)
    ;   (   integer(Index),
            Index >= 0
        ->  true
        ;   '$natural'(Index)
        ),
        '$skip_items'(Index, Base, List, [Item|_])
    ).

%!  numbered(?Rest, ?First, +Here, -Index, ?Item) is nondet.
%
%   Each item with its index, where First has the index Here.
numbered(_, Item, Index, Index, Item).
numbered([Next|Rest], _, Here, Index, Item) :-
    There is Here + 1,
    numbered(Rest, Next, There, Index, Item).

%!  last(?List, ?Item) is nondet.
%
%   Item is the last in List.
last(List, Item) :-
    '$finite'(List),
    List = [First|Rest],
    last_from(Rest, First, Item).

%!  last_from(?Rest, ?First, ?Item) is nondet.
%
%   Item is the last in [First|Rest].
last_from([], Item, Item).
last_from([Next|Rest], _, Item) :-
    last_from(Rest, Next, Item).

%!  reverse(?List, ?Reversed) is nondet.
%
%   Reversed has the items of List, last first.
reverse(List, Reversed) :-
    reverse_onto(List, [], Reversed, Reversed).

%!  reverse_onto(?List, +Done, ?Reversed, ?Bound) is nondet.
%
%   Reversed is List reversed, followed by Done. Bound ends the search when only Reversed is given.
reverse_onto([], Reversed, Reversed, []).
reverse_onto([Item|Rest], Done, Reversed, [_|Bound]) :-
    reverse_onto(Rest, [Item|Done], Reversed, Bound).

%!  select(?Item, ?List, ?Rest) is nondet.
%
%   Rest is List without one occurrence of Item.
select(Item, [First|Others], Rest) :-
    select_from(Others, First, Item, Rest).

%!  select_from(?Others, ?First, ?Item, ?Rest) is nondet.
%
%   Selects Item from [First|Others].
select_from(Others, Item, Item, Others).
select_from([Next|Others], First, Item, [First|Rest]) :-
    select_from(Others, Next, Item, Rest).

%!  permutation(?List, ?Permuted) is nondet.
%
%   Permuted has the items of List in some order.
permutation(List, Permuted) :-
    (   is_list(List)
    ->  length(List, Length),
        length(Permuted, Length)
    ;   length(Permuted, Length),
        length(List, Length)
    ),
    permute(List, Permuted).

%!  permute(+List, ?Permuted) is nondet.
%
%   Does permutation/2 for lists whose length is known.
permute([], []).
permute([First|Others], [Item|Permuted]) :-
    select_from(Others, First, Item, Rest),
    permute(Rest, Permuted).

%!  numlist(+Low, +High, -List) is semidet.
%
%   List has the integers from Low to High.
numlist(Low, High, List) :-
    '$integer'(Low),
    '$integer'(High),
    Count is High - Low + 1,
    Count > 0,
    '$room_for_list'(Count),
    integers(Low, High, List).

%!  integers(+Low, +High, -List) is det.
%
%   Does numlist/3 without its checks.
integers(Low, High, [Low|Rest]) :-
    (   Low < High
    ->  Next is Low + 1,
        integers(Next, High, Rest)
    ;   Rest = []
    ).

%!  sum_list(+List, -Sum) is det.
%
%   The sum of the items. The calculator rounds it once, at the end.
sum_list(List, Sum) :-
    '$list'(List),
    (   '$is_calculator'
    ->  aggregate_all(sum(Item), member(Item, List), Sum)
    ;   sum_onto(List, 0, Sum)
    ).

%!  sum_onto(+List, +Sum0, -Sum) is det.
%
%   Adds each item to Sum0.
sum_onto([], Sum, Sum).
sum_onto([Item|Rest], Sum0, Sum) :-
    Sum1 is Sum0 + Item,
    sum_onto(Rest, Sum1, Sum).

%!  max_list(+List, -Max) is semidet.
%
%   The largest value among the items.
max_list(List, Max) :-
    '$list'(List),
    List = [Item|Rest],
    First is Item,
    max_onto(Rest, First, Max).

%!  max_onto(+List, +Max0, -Max) is det.
%
%   The largest of Max0 and the items.
max_onto([], Max, Max).
max_onto([Item|Rest], Max0, Max) :-
    Max1 is max(Max0, Item),
    max_onto(Rest, Max1, Max).

%!  min_list(+List, -Min) is semidet.
%
%   The smallest value among the items.
min_list(List, Min) :-
    '$list'(List),
    List = [Item|Rest],
    First is Item,
    min_onto(Rest, First, Min).

%!  min_onto(+List, +Min0, -Min) is det.
%
%   The smallest of Min0 and the items.
min_onto([], Min, Min).
min_onto([Item|Rest], Min0, Min) :-
    Min1 is min(Min0, Item),
    min_onto(Rest, Min1, Min).

%!  maplist(:Goal, ?List) is nondet.
%
%   Goal holds for each item.
maplist(_, []).
maplist(Goal, [Item|Items]) :-
    call(Goal, Item),
    maplist(Goal, Items).

%!  maplist(:Goal, ?List1, ?List2) is nondet.
%
%   Goal holds for the items at each place in two lists.
maplist(_, [], []).
maplist(Goal, [Item1|Items1], [Item2|Items2]) :-
    call(Goal, Item1, Item2),
    maplist(Goal, Items1, Items2).

%!  maplist(:Goal, ?List1, ?List2, ?List3) is nondet.
%
%   Goal holds for the items at each place in three lists.
maplist(_, [], [], []).
maplist(Goal, [Item1|Items1], [Item2|Items2], [Item3|Items3]) :-
    call(Goal, Item1, Item2, Item3),
    maplist(Goal, Items1, Items2, Items3).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4) is nondet.
%
%   Goal holds for the items at each place in four lists.
maplist(_, [], [], [], []).
maplist(Goal, [Item1|Items1], [Item2|Items2], [Item3|Items3], [Item4|Items4]) :-
    call(Goal, Item1, Item2, Item3, Item4),
    maplist(Goal, Items1, Items2, Items3, Items4).

%!  foldl(:Goal, ?List, +Value0, -Value) is nondet.
%
%   Goal takes each item and the value so far, and gives the next value.
foldl(_, [], Value, Value).
foldl(Goal, [Item|Items], Value0, Value) :-
    call(Goal, Item, Value0, Value1),
    foldl(Goal, Items, Value1, Value).

%!  foldl(:Goal, ?List1, ?List2, +Value0, -Value) is nondet.
%
%   Like foldl/4, over two lists.
foldl(_, [], [], Value, Value).
foldl(Goal, [Item1|Items1], [Item2|Items2], Value0, Value) :-
    call(Goal, Item1, Item2, Value0, Value1),
    foldl(Goal, Items1, Items2, Value1, Value).

%!  foldl(:Goal, ?List1, ?List2, ?List3, +Value0, -Value) is nondet.
%
%   Like foldl/4, over three lists.
foldl(_, [], [], [], Value, Value).
foldl(Goal, [Item1|Items1], [Item2|Items2], [Item3|Items3], Value0, Value) :-
    call(Goal, Item1, Item2, Item3, Value0, Value1),
    foldl(Goal, Items1, Items2, Items3, Value1, Value).

%!  include(:Goal, +List, -Kept) is det.
%
%   Kept has the items for which Goal holds.
include(_, [], []).
include(Goal, [Item|Items], Kept) :-
    (   call(Goal, Item)
    ->  Kept = [Item|Rest]
    ;   Kept = Rest
    ),
    include(Goal, Items, Rest).

%!  exclude(:Goal, +List, -Kept) is det.
%
%   Kept has the items for which Goal fails.
exclude(_, [], []).
exclude(Goal, [Item|Items], Kept) :-
    (   call(Goal, Item)
    ->  Kept = Rest
    ;   Kept = [Item|Rest]
    ),
    exclude(Goal, Items, Rest).

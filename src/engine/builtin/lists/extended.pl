% The rest of library(lists).

%!  sumlist(+List, -Sum) is det.
%
%   An older name of sum_list/2.
sumlist(List, Sum) :-
    sum_list(List, Sum).

%!  max_member(-Max, +List) is semidet.
%
%   The last item in the standard order of terms.
max_member(Max, List) :-
    max_member(@=<, Max, List).

%!  min_member(-Min, +List) is semidet.
%
%   The first item in the standard order of terms.
min_member(Min, List) :-
    min_member(@=<, Min, List).

%!  max_member(:AtMost, -Max, +List) is semidet.
%
%   The greatest item, in the order that AtMost tests.
max_member(AtMost, Max, [First|Rest]) :-
    extreme_of(Rest, max, AtMost, First, Max).

%!  min_member(:AtMost, -Min, +List) is semidet.
%
%   The least item, in the order that AtMost tests.
min_member(AtMost, Min, [First|Rest]) :-
    extreme_of(Rest, min, AtMost, First, Min).

%!  extreme_of(+List, +Side, :AtMost, +Old, -Best) is det.
%
%   Best is the max or the min, as Side says, of Old and the items.
extreme_of([], _, _, Best, Best).
extreme_of([Item|Rest], Side, AtMost, Old, Best) :-
    (   (   Side == max
        ->  call(AtMost, Item, Old)
        ;   call(AtMost, Old, Item)
        )
    ->  New = Old
    ;   New = Item
    ),
    extreme_of(Rest, Side, AtMost, New, Best).

%!  list_to_set(+List, -Set) is det.
%
%   Set has the first occurrence of each item, in the order of List.
list_to_set(List, Set) :-
    '$list'(List),
    with_indexes(List, 0, Pairs),
    sort(1, @<, Pairs, Firsts),
    sort(2, @<, Firsts, Ordered),
    pairs_keys(Ordered, Set).

%!  with_indexes(+List, +Index, -Pairs) is det.
%
%   Pairs each item with its index, counting from Index.
with_indexes([], _, []).
with_indexes([Item|Rest], Index, [Item-Index|Pairs]) :-
    Next is Index + 1,
    with_indexes(Rest, Next, Pairs).

%!  is_set(@List) is semidet.
%
%   List is a list in which no item occurs twice.
is_set(List) :-
    is_list(List),
    sort(List, Set),
    same_length(List, Set).

%!  flatten(+Nested, -List) is det.
%
%   List has the items of Nested and of the lists in it, at any depth.
flatten(Nested, List) :-
    flatten_onto(Nested, Flat, []),
    List = Flat.

%!  flatten_onto(+Nested, -List, ?Rest) is det.
%
%   List has the items of Nested, followed by Rest.
flatten_onto(Nested, List, Rest) :-
    (   Nested == []
    ->  List = Rest
    ;   nonvar(Nested),
        Nested = [First|Others]
    ->  flatten_onto(First, List, Middle),
        flatten_onto(Others, Middle, Rest)
    ;   List = [Nested|Rest]
    ).

%!  delete(+List, @Item, -Rest) is det.
%
%   Rest has the items of List that do not unify with Item.
delete([], _, []).
delete([First|Others], Item, Rest) :-
    (   First \= Item
    ->  Rest = [First|Kept]
    ;   Rest = Kept
    ),
    delete(Others, Item, Kept).

%!  subtract(+List, +Other, -Rest) is det.
%
%   Rest has the items of List that are not in Other.
subtract([], _, []).
subtract([Item|Items], Other, Rest) :-
    (   memberchk(Item, Other)
    ->  Rest = Kept
    ;   Rest = [Item|Kept]
    ),
    subtract(Items, Other, Kept).

%!  intersection(+List, +Other, -Both) is det.
%
%   Both has the items of List that are in Other.
intersection([], _, []).
intersection([Item|Items], Other, Both) :-
    (   memberchk(Item, Other)
    ->  Both = [Item|Kept]
    ;   Both = Kept
    ),
    intersection(Items, Other, Kept).

%!  union(+List, +Other, -Either) is det.
%
%   Either has the items of List that are not in Other, and then Other.
union([], Other, Other).
union([Item|Items], Other, Either) :-
    (   memberchk(Item, Other)
    ->  Either = Kept
    ;   Either = [Item|Kept]
    ),
    union(Items, Other, Kept).

%!  subset(+List, +Set) is semidet.
%
%   Each item of List is in Set.
subset([], _).
subset([Item|Items], Set) :-
    memberchk(Item, Set),
    subset(Items, Set).

%!  subseq(?List, ?Kept, ?Rest) is nondet.
%
%   Kept and Rest share out the items of List, each in its order.
subseq([], [], []).
subseq([Item|Items], Kept, [Item|Rest]) :-
    subseq(Items, Kept, Rest).
subseq([Item|Items], [Item|Kept], Rest) :-
    subseq(Items, Kept, Rest).

%!  selectchk(?Item, +List, -Rest) is semidet.
%
%   Rest is List without the first occurrence of Item.
selectchk(Item, List, Rest) :-
    select(Item, List, Found),
    !,
    Rest = Found.

%!  select(?Old, ?List, ?New, ?Changed) is nondet.
%
%   Changed is List with New for one occurrence of Old.
select(Old, [First|Others], New, Changed) :-
    replace_from(Others, First, Old, New, Changed).

%!  replace_from(?Others, ?First, ?Old, ?New, ?Changed) is nondet.
%
%   Does select/4 on [First|Others].
replace_from(Others, Old, Old, New, [New|Others]).
replace_from([Next|Others], First, Old, New, [First|Changed]) :-
    replace_from(Others, Next, Old, New, Changed).

%!  selectchk(?Old, ?List, ?New, ?Changed) is semidet.
%
%   Changed is List with New for the first occurrence of Old.
selectchk(Old, List, New, Changed) :-
    select(Old, List, New, Changed),
    !.

%!  nth0(?Index, ?List, ?Item, ?Rest) is nondet.
%
%   Rest is List without the Item at Index, counting from 0.
nth0(Index, List, Item, Rest) :-
    nth_with_rest(Index, 0, List, Item, Rest).

%!  nth1(?Index, ?List, ?Item, ?Rest) is nondet.
%
%   Rest is List without the Item at Index, counting from 1.
nth1(Index, List, Item, Rest) :-
    nth_with_rest(Index, 1, List, Item, Rest).

%!  nth_with_rest(?Index, +Base, ?List, ?Item, ?Rest) is nondet.
%
%   Rest is List without the Item at Index, counting from Base.
nth_with_rest(Index, Base, List, Item, Rest) :-
    (   var(Index)
    ->  each_with_rest(List, Base, Index, Item, Rest)
    ;   '$natural'(Index),
        Skip is Index - Base,
        Skip >= 0,
        length(Front, Skip),
        append(Front, [Item|Back], List),
        append(Front, Back, Rest)
    ).

%!  each_with_rest(?List, +Here, -Index, ?Item, ?Rest) is nondet.
%
%   Each item with its index and the other items, where the first has the index Here.
each_with_rest([Item|Rest], Index, Index, Item, Rest).
each_with_rest([First|Others], Here, Index, Item, [First|Rest]) :-
    Next is Here + 1,
    each_with_rest(Others, Next, Index, Item, Rest).

%!  nextto(?First, ?Second, ?List) is nondet.
%
%   Second follows First in List.
nextto(First, Second, [First, Second|_]).
nextto(First, Second, [_|Rest]) :-
    nextto(First, Second, Rest).

%!  prefix(?Front, ?List) is nondet.
%
%   List starts with Front.
prefix(Front, List) :-
    append(Front, _, List).

%!  same_length(?List, ?Other) is nondet.
%
%   The two lists have equally many items.
same_length([], []).
same_length([_|Items], [_|Others]) :-
    same_length(Items, Others).

%!  proper_length(@List, -Length) is semidet.
%
%   List is a whole list of Length items.
proper_length(List, Length) :-
    is_list(List),
    length(List, Length).

%!  clumped(+List, -Pairs) is det.
%
%   Pairs has Item-Count for each run of identical items.
clumped([], []).
clumped([Item|Items], [Item-Count|Pairs]) :-
    run_of(Items, Item, 1, Count, Rest),
    clumped(Rest, Pairs).

%!  run_of(+List, +Item, +Seen, -Count, -Rest) is det.
%
%   Adds to Seen the items at the front of List that are identical to Item.
run_of(List, Item, Seen, Count, Rest) :-
    (   List = [Next|Later],
        Next == Item,
        compare(=, Next, Item)
    ->  More is Seen + 1,
        run_of(Later, Item, More, Count, Rest)
    ;   Count = Seen,
        Rest = List
    ).

%!  predsort(:Compare, +List, -Sorted) is semidet.
%
%   Sorts by the order that Compare gives, and drops an item that is = to an earlier one.
predsort(Compare, List, Sorted) :-
    length(List, Count),
    sort_front(Count, Compare, List, Found, _),
    !,
    Sorted = Found.

%!  sort_front(+Count, :Compare, +List, -Sorted, -Rest) is semidet.
%
%   Sorts the first Count items of List by merging, and leaves Rest.
sort_front(Count, Compare, List, Sorted, Rest) :-
    (   Count < 2
    ->  length(Sorted, Count),
        append(Sorted, Rest, List)
    ;   Half is Count // 2,
        Others is Count - Half,
        sort_front(Half, Compare, List, Left, Middle),
        sort_front(Others, Compare, Middle, Right, Rest),
        merge_by(Left, Right, Compare, Sorted)
    ).

%!  merge_by(+Left, +Right, :Compare, -Merged) is semidet.
%
%   Merges two sorted lists.
merge_by([], Right, _, Right) :-
    !.
merge_by(Left, [], _, Left) :-
    !.
merge_by([First|Firsts], [Second|Seconds], Compare, Merged) :-
    call(Compare, Order, First, Second),
    !,
    (   Order = (<)
    ->  Merged = [First|Rest],
        merge_by(Firsts, [Second|Seconds], Compare, Rest)
    ;   Order = (>)
    ->  Merged = [Second|Rest],
        merge_by([First|Firsts], Seconds, Compare, Rest)
    ;   Order = (=),
        merge_by([First|Firsts], Seconds, Compare, Merged)
    ).

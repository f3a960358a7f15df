% Sets as sorted lists.

%!  list_to_ord_set(+List, -Set) is det.
%
%   Set has the items of List in order, each once.
list_to_ord_set(List, Set) :-
    sort(List, Set).

%!  is_ordset(@Set) is semidet.
%
%   Set is a list in strictly rising order.
is_ordset(Set) :-
    is_list(Set),
    sort(Set, Sorted),
    compare(=, Sorted, Set).

%!  ord_empty(?Set) is semidet.
%
%   Set has no items.
ord_empty([]).

%!  ord_add_element(+Set, +Item, -Larger) is det.
%
%   Larger is Set with Item.
ord_add_element(Set, Item, Larger) :-
    ord_union(Set, [Item], Larger).

%!  ord_del_element(+Set, +Item, -Smaller) is det.
%
%   Smaller is Set without Item.
ord_del_element(Set, Item, Smaller) :-
    ord_subtract(Set, [Item], Smaller).

%!  ord_selectchk(+Item, +Set, -Smaller) is semidet.
%
%   Set has Item, and Smaller has the others.
ord_selectchk(Item, Set, Smaller) :-
    ord_memberchk(Item, Set),
    ord_del_element(Set, Item, Smaller).

%!  ord_union(+Sets, -Union) is det.
%
%   Union has the items of all the sets.
ord_union(Sets, Union) :-
    append(Sets, All),
    sort(All, Union).

%!  ord_union(+Set, +Other, -Union) is det.
%
%   Union has the items of either set.
ord_union(Set, Other, Union) :-
    merge_sets(Set, Other, keep(yes, yes, yes), Union).

%!  ord_intersection(+Set, +Other, -Both) is det.
%
%   Both has the items that the sets share.
ord_intersection(Set, Other, Both) :-
    merge_sets(Set, Other, keep(no, yes, no), Both).

%!  ord_subtract(+Set, +Other, -Rest) is det.
%
%   Rest has the items of Set that Other lacks.
ord_subtract(Set, Other, Rest) :-
    merge_sets(Set, Other, keep(yes, no, no), Rest).

%!  ord_symdiff(+Set, +Other, -Rest) is det.
%
%   Rest has the items that just one of the sets has.
ord_symdiff(Set, Other, Rest) :-
    merge_sets(Set, Other, keep(yes, no, yes), Rest).

%!  ord_subset(+Part, +Set) is semidet.
%
%   Set has each item of Part. If not, the look-up of the missing item fails, and warns if a whole
%   float is the cause.
ord_subset(Part, Set) :-
    (   ord_subtract(Part, Set, [Missing|_])
    ->  ord_memberchk(Missing, Set)
    ;   true
    ).

%!  ord_disjoint(+Set, +Other) is semidet.
%
%   The sets share no item.
ord_disjoint(Set, Other) :-
    ord_intersection(Set, Other, []).

%!  ord_intersect(+Set, +Other) is semidet.
%
%   The sets share an item.
ord_intersect(Set, Other) :-
    \+ ord_disjoint(Set, Other).

%!  merge_sets(+Left, +Right, +Keep, -Set) is det.
%
%   Keep says whether to keep the items of the first set alone, of both, and of the second alone.
merge_sets([], Rights, keep(_, _, Second), Set) :-
    !,
    (   Second == yes
    ->  Set = Rights
    ;   Set = []
    ).
merge_sets(Lefts, [], keep(First, _, _), Set) :-
    !,
    (   First == yes
    ->  Set = Lefts
    ;   Set = []
    ).
merge_sets([Left|Lefts], [Right|Rights], Keep, Set) :-
    compare(Order, Left, Right),
    Keep = keep(First, Both, Second),
    (   Order == (<)
    ->  kept(First, Left, Set, Rest),
        merge_sets(Lefts, [Right|Rights], Keep, Rest)
    ;   Order == (=)
    ->  kept(Both, Left, Set, Rest),
        merge_sets(Lefts, Rights, Keep, Rest)
    ;   kept(Second, Right, Set, Rest),
        merge_sets([Left|Lefts], Rights, Keep, Rest)
    ).

%!  kept(+IsKept, +Item, -List, ?Rest) is det.
%
%   List is Rest, with Item in front if IsKept is yes.
kept(yes, Item, [Item|Rest], Rest).
kept(no, _, Rest, Rest).

% Sets as sorted lists.

list_to_ord_set(List, Set) :- sort(List, Set).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

ord_empty([]).

ord_add_element(Set, Item, Larger) :- ord_union(Set, [Item], Larger).
ord_del_element(Set, Item, Smaller) :- ord_subtract(Set, [Item], Smaller).
ord_selectchk(Item, Set, Smaller) :- ord_memberchk(Item, Set), ord_del_element(Set, Item, Smaller).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union(Set, Other, Union) :- merge_sets(Set, Other, keep(yes, yes, yes), Union).
ord_intersection(Set, Other, Both) :- merge_sets(Set, Other, keep(no, yes, no), Both).
ord_subtract(Set, Other, Rest) :- merge_sets(Set, Other, keep(yes, no, no), Rest).
ord_symdiff(Set, Other, Rest) :- merge_sets(Set, Other, keep(yes, no, yes), Rest).

% The look-up fails, and warns if a whole float is the cause.
ord_subset(Part, Set) :- ( ord_subtract(Part, Set, [Missing|_]) -> ord_memberchk(Missing, Set) ; true ).
ord_disjoint(Set, Other) :- ord_intersection(Set, Other, []).
ord_intersect(Set, Other) :- \+ ord_disjoint(Set, Other).

% Keep says whether to keep the items of the first set alone, of both, and of the second alone.
merge_sets([], Ys, keep(_, _, Second), Set) :- !, ( Second == yes -> Set = Ys ; Set = [] ).
merge_sets(Xs, [], keep(First, _, _), Set) :- !, ( First == yes -> Set = Xs ; Set = [] ).
merge_sets([X|Xs], [Y|Ys], Keep, Set) :-
    compare(Order, X, Y), Keep = keep(First, Both, Second),
    (   Order == (<) -> kept(First, X, Set, Rest), merge_sets(Xs, [Y|Ys], Keep, Rest)
    ;   Order == (=) -> kept(Both, X, Set, Rest), merge_sets(Xs, Ys, Keep, Rest)
    ;   kept(Second, Y, Set, Rest), merge_sets([X|Xs], Ys, Keep, Rest)
    ).

kept(yes, X, [X|Rest], Rest).
kept(no, _, Rest, Rest).

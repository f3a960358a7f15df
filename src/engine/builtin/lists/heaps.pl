% Pairing heaps: heap(Tree, Size), where a tree is nil or t(Key, Priority, Subtrees).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

is_heap(Term) :- nonvar(Term), Term = heap(Tree, Size), integer(Size), nonvar(Tree), ( Tree = nil -> true ; Tree = t(_, _, _) ).

heap_size(heap(_, Size), Size).

% Of two equal priorities, that of the second tree comes first.
melded(Tree, Other, Both) :-
    (   Tree = t(Key, Priority, Subtrees), Other = t(OtherKey, OtherPriority, OtherSubtrees)
    ->  (   Priority @< OtherPriority -> Both = t(Key, Priority, [Other|Subtrees])
        ;   Both = t(OtherKey, OtherPriority, [Tree|OtherSubtrees])
        )
    ;   Tree == nil -> Both = Other
    ;   Both = Tree
    ).

melded_in_pairs([], nil).
melded_in_pairs([First|Trees], Tree) :-
    (   Trees = [Second|Rest] -> melded(First, Second, Pair), melded_in_pairs(Rest, Others), melded(Pair, Others, Tree)
    ;   Tree = First
    ).

add_to_heap(heap(Tree, Size), Priority, Key, heap(Larger, Next)) :- melded(Tree, t(Key, Priority, []), Larger), Next is Size + 1.

merge_heaps(heap(Tree, Size), heap(Other, OtherSize), heap(Both, Sum)) :- melded(Tree, Other, Both), Sum is Size + OtherSize.

get_from_heap(heap(t(Key, Priority, Subtrees), Size), Priority, Key, heap(Tree, Less)) :-
    melded_in_pairs(Subtrees, Tree), Less is Size - 1.

min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).
min_of_heap(Heap, Priority, Key, NextPriority, NextKey) :-
    get_from_heap(Heap, Priority, Key, Rest), min_of_heap(Rest, NextPriority, NextKey).

delete_from_heap(Heap, Priority, Key, Smaller) :-
    (   get_from_heap(Heap, Priority, Key, Smaller) -> true
    ;   get_from_heap(Heap, Least, Other, Rest), delete_from_heap(Rest, Priority, Key, Without),
        add_to_heap(Without, Least, Other, Smaller)
    ).

list_to_heap(Pairs, Heap) :- '$list'(Pairs), add_pairs(Pairs, heap(nil, 0), Heap).

add_pairs([], Heap, Heap).
add_pairs([Priority-Key|Pairs], Before, Heap) :- add_to_heap(Before, Priority, Key, After), add_pairs(Pairs, After, Heap).

heap_to_list(Heap, Pairs) :-
    ( get_from_heap(Heap, Priority, Key, Rest) -> Pairs = [Priority-Key|Later], heap_to_list(Rest, Later) ; Pairs = [] ).

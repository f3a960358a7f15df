% Pairing heaps: heap(Tree, Size), where a tree is nil or t(Key, Priority, Subtrees).

%!  empty_heap(?Heap) is semidet.
%
%   Heap has no keys.
empty_heap(heap(nil, 0)).

%!  singleton_heap(?Heap, ?Priority, ?Key) is semidet.
%
%   Heap has just this key.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%!  is_heap(@Term) is semidet.
%
%   The root of Term is that of a heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    nonvar(Tree),
    (   Tree = nil
    ->  true
    ;   Tree = t(_, _, _)
    ).

%!  heap_size(+Heap, -Size) is det.
%
%   Heap has Size keys.
heap_size(heap(_, Size), Size).

%!  melded(+Tree, +Other, -Both) is det.
%
%   Joins two trees. Of two equal priorities, that of the second tree comes first.
melded(Tree, Other, Both) :-
    (   Tree = t(Key, Priority, Subtrees),
        Other = t(OtherKey, OtherPriority, OtherSubtrees)
    ->  (   Priority @< OtherPriority
        ->  Both = t(Key, Priority, [Other|Subtrees])
        ;   Both = t(OtherKey, OtherPriority, [Tree|OtherSubtrees])
        )
    ;   Tree == nil
    ->  Both = Other
    ;   Both = Tree
    ).

%!  melded_in_pairs(+Trees, -Tree) is det.
%
%   Joins a list of trees two by two, which keeps the heap shallow.
melded_in_pairs([], nil).
melded_in_pairs([First|Trees], Tree) :-
    (   Trees = [Second|Rest]
    ->  melded(First, Second, Pair),
        melded_in_pairs(Rest, Others),
        melded(Pair, Others, Tree)
    ;   Tree = First
    ).

%!  add_to_heap(+Heap, +Priority, +Key, -Larger) is det.
%
%   Larger is Heap with one more key.
add_to_heap(heap(Tree, Size), Priority, Key, heap(Larger, Next)) :-
    melded(Tree, t(Key, Priority, []), Larger),
    Next is Size + 1.

%!  merge_heaps(+Heap, +Other, -Both) is det.
%
%   Both has the keys of the two heaps.
merge_heaps(heap(Tree, Size), heap(Other, OtherSize), heap(Both, Sum)) :-
    melded(Tree, Other, Both),
    Sum is Size + OtherSize.

%!  get_from_heap(+Heap, ?Priority, ?Key, -Smaller) is semidet.
%
%   Removes the key with the least priority.
get_from_heap(heap(t(Key, Priority, Subtrees), Size), Priority, Key, heap(Tree, Less)) :-
    melded_in_pairs(Subtrees, Tree),
    Less is Size - 1.

%!  min_of_heap(+Heap, ?Priority, ?Key) is semidet.
%
%   The key with the least priority.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%!  min_of_heap(+Heap, ?Priority, ?Key, ?NextPriority, ?NextKey) is semidet.
%
%   The two keys with the least priorities.
min_of_heap(Heap, Priority, Key, NextPriority, NextKey) :-
    get_from_heap(Heap, Priority, Key, Rest),
    min_of_heap(Rest, NextPriority, NextKey).

%!  delete_from_heap(+Heap, ?Priority, ?Key, -Smaller) is semidet.
%
%   Removes the first key that matches, wherever it is.
delete_from_heap(Heap, Priority, Key, Smaller) :-
    (   get_from_heap(Heap, Priority, Key, Smaller)
    ->  true
    ;   get_from_heap(Heap, Least, Other, Rest),
        delete_from_heap(Rest, Priority, Key, Without),
        add_to_heap(Without, Least, Other, Smaller)
    ).

%!  list_to_heap(+Pairs, -Heap) is det.
%
%   Heap has the Priority-Key pairs.
list_to_heap(Pairs, Heap) :-
    '$list'(Pairs),
    add_pairs(Pairs, heap(nil, 0), Heap).

%!  add_pairs(+Pairs, +Before, -Heap) is det.
%
%   Adds each pair to a heap.
add_pairs([], Heap, Heap).
add_pairs([Priority-Key|Pairs], Before, Heap) :-
    add_to_heap(Before, Priority, Key, After),
    add_pairs(Pairs, After, Heap).

%!  heap_to_list(+Heap, -Pairs) is det.
%
%   The Priority-Key pairs of Heap, by rising priority.
heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Rest)
    ->  Pairs = [Priority-Key|Later],
        heap_to_list(Rest, Later)
    ;   Pairs = []
    ).

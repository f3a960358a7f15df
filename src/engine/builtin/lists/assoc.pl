% Maps as balanced trees: t, or t(Key, Value, Height, Left, Right).

%!  empty_assoc(?Map) is semidet.
%
%   Map has no keys.
empty_assoc(t).

%!  is_assoc(@Map) is semidet.
%
%   Map has the shape of a tree.
is_assoc(Map) :-
    nonvar(Map),
    (   Map = t
    ->  true
    ;   Map = t(_, _, _, Left, Right),
        is_assoc(Left),
        is_assoc(Right)
    ).

%!  a_map(@Map) is det.
%
%   Raises an error unless the root of Map is that of a tree.
a_map(Map) :-
    (   var(Map)
    ->  instantiation_error(Map)
    ;   Map = t
    ->  true
    ;   Map = t(_, _, _, _, _)
    ->  true
    ;   type_error(assoc, Map)
    ).

%!  list_to_assoc(+Pairs, -Map) is det.
%
%   Map has the Key-Value pairs, whose keys must differ.
list_to_assoc(Pairs, Map) :-
    keysort(Pairs, Sorted),
    (   sort(1, @<, Sorted, Sorted)
    ->  put_pairs(Sorted, t, Map)
    ;   domain_error(unique_key_pairs, Pairs)
    ).

%!  ord_list_to_assoc(+Pairs, -Map) is det.
%
%   Like list_to_assoc/2, for pairs that are sorted.
ord_list_to_assoc(Pairs, Map) :-
    list_to_assoc(Pairs, Map).

%!  put_pairs(+Pairs, +Map0, -Map) is det.
%
%   Adds each pair to Map0.
put_pairs([], Map, Map).
put_pairs([Key-Value|Pairs], Map0, Map) :-
    '$with_pair'(Map0, Key, Value, Map1),
    put_pairs(Pairs, Map1, Map).

%!  get_assoc(+Key, +Map, ?Value) is semidet.
%
%   Map has Value under Key.
get_assoc(Key, Map, Value) :-
    a_map(Map),
    '$value_in'(Map, Key, Value).

%!  put_assoc(+Key, +Map, +Value, -Changed) is det.
%
%   Changed is Map with Value under Key.
put_assoc(Key, Map, Value, Changed) :-
    a_map(Map),
    '$with_pair'(Map, Key, Value, Changed).

%!  balanced(+Key, +Value, +Left, +Right, -Map) is det.
%
%   Joins two subtrees whose heights differ by two at most.
balanced(Key, Value, Left, Right, Map) :-
    '$balanced'(Key-Value, Left, Right, Map).

%!  del_assoc(+Key, +Map, ?Value, -Smaller) is semidet.
%
%   Smaller is Map without the pair Key-Value.
del_assoc(Key, Map, Value, Smaller) :-
    '$value_in'(Map, Key, Value),
    without_key(Key, Map, Smaller).

%!  without_key(+Key, +Map, -Smaller) is det.
%
%   Removes a key that Map is known to have.
without_key(Key, t(RootKey, RootValue, _, Left, Right), Map) :-
    compare(Order, Key, RootKey),
    (   Order == (<)
    ->  without_key(Key, Left, New),
        balanced(RootKey, RootValue, New, Right, Map)
    ;   Order == (>)
    ->  without_key(Key, Right, New),
        balanced(RootKey, RootValue, Left, New, Map)
    ;   del_min_assoc(Right, NextKey, NextValue, New)
    ->  balanced(NextKey, NextValue, Left, New, Map)
    ;   Map = Left
    ).

%!  min_assoc(+Map, -Key, -Value) is semidet.
%
%   The pair with the least key.
min_assoc(t(RootKey, RootValue, _, Left, _), Key, Value) :-
    (   Left == t
    ->  Key = RootKey,
        Value = RootValue
    ;   min_assoc(Left, Key, Value)
    ).

%!  max_assoc(+Map, -Key, -Value) is semidet.
%
%   The pair with the greatest key.
max_assoc(t(RootKey, RootValue, _, _, Right), Key, Value) :-
    (   Right == t
    ->  Key = RootKey,
        Value = RootValue
    ;   max_assoc(Right, Key, Value)
    ).

%!  del_min_assoc(+Map, -Key, -Value, -Smaller) is semidet.
%
%   Removes the pair with the least key.
del_min_assoc(t(RootKey, RootValue, _, Left, Right), Key, Value, Map) :-
    (   Left == t
    ->  Key = RootKey,
        Value = RootValue,
        Map = Right
    ;   del_min_assoc(Left, Key, Value, New),
        balanced(RootKey, RootValue, New, Right, Map)
    ).

%!  del_max_assoc(+Map, -Key, -Value, -Smaller) is semidet.
%
%   Removes the pair with the greatest key.
del_max_assoc(Map, Key, Value, Smaller) :-
    max_assoc(Map, Key, Value),
    del_assoc(Key, Map, _, Smaller).

%!  gen_assoc(?Key, +Map, ?Value) is nondet.
%
%   Each pair of Map, in the order of the keys.
gen_assoc(Key, Map, Value) :-
    assoc_to_list(Map, Pairs),
    member(Key-Value, Pairs).

%!  map_assoc(:Goal, +Map, -Changed) is nondet.
%
%   Changed has what Goal gives for each value, under the same keys.
map_assoc(_, t, t).
map_assoc(Goal, t(Key, Old, Height, OldLeft, OldRight), t(Key, New, Height, Left, Right)) :-
    map_assoc(Goal, OldLeft, Left),
    call(Goal, Old, New),
    map_assoc(Goal, OldRight, Right).

%!  assoc_to_list(+Map, -Pairs) is det.
%
%   The pairs of Map, in the order of the keys.
assoc_to_list(Map, Pairs) :-
    a_map(Map),
    pairs_onto(Map, Pairs, []).

%!  assoc_to_keys(+Map, -Keys) is det.
%
%   The keys of Map, in order.
assoc_to_keys(Map, Keys) :-
    assoc_to_list(Map, Pairs),
    pairs_keys(Pairs, Keys).

%!  assoc_to_values(+Map, -Values) is det.
%
%   The values of Map, in the order of the keys.
assoc_to_values(Map, Values) :-
    assoc_to_list(Map, Pairs),
    pairs_values(Pairs, Values).

%!  pairs_onto(+Map, -Pairs, ?Rest) is det.
%
%   Pairs has the pairs of Map, followed by Rest.
pairs_onto(t, Rest, Rest).
pairs_onto(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    pairs_onto(Left, Pairs, [Key-Value|Later]),
    pairs_onto(Right, Later, Rest).

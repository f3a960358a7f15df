% Maps as balanced trees: t, or t(Key, Value, Height, Left, Right).

empty_assoc(t).

is_assoc(Map) :- nonvar(Map), ( Map = t -> true ; Map = t(_, _, _, Left, Right), is_assoc(Left), is_assoc(Right) ).

a_map(Map) :-
    ( var(Map) -> instantiation_error(Map) ; Map = t -> true ; Map = t(_, _, _, _, _) -> true ; type_error(assoc, Map) ).

list_to_assoc(Pairs, Map) :-
    keysort(Pairs, Sorted),
    ( sort(1, @<, Sorted, Sorted) -> put_pairs(Sorted, t, Map) ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Map) :- list_to_assoc(Pairs, Map).

put_pairs([], Map, Map).
put_pairs([K-V|Pairs], Map0, Map) :- with_pair(Map0, K, V, Map1), put_pairs(Pairs, Map1, Map).

get_assoc(Key, Map, Value) :- a_map(Map), value_in(Map, Key, Value).

value_in(t(K, V, _, L, R), Key, Value) :-
    compare(Order, Key, K), ( Order == (=) -> Value = V ; Order == (<) -> value_in(L, Key, Value) ; value_in(R, Key, Value) ).

put_assoc(Key, Map, Value, Changed) :- a_map(Map), with_pair(Map, Key, Value, Changed).

with_pair(t, Key, Value, t(Key, Value, 1, t, t)).
with_pair(t(K, V, H, L, R), Key, Value, Map) :-
    compare(Order, Key, K),
    (   Order == (=) -> Map = t(K, Value, H, L, R)
    ;   Order == (<) -> with_pair(L, Key, Value, New), balanced(K, V, New, R, Map)
    ;   with_pair(R, Key, Value, New), balanced(K, V, L, New, Map)
    ).

height(t, 0).
height(t(_, _, H, _, _), H).

node(K, V, L, R, t(K, V, H, L, R)) :- height(L, A), height(R, B), H is max(A, B) + 1.

balanced(K, V, L, R, Map) :-
    height(L, A), height(R, B),
    (   A > B + 1 -> L = t(K1, V1, _, Outer, Inner), height(Outer, C), height(Inner, D),
        (   C >= D -> node(K, V, Inner, R, Right), node(K1, V1, Outer, Right, Map)
        ;   Inner = t(K2, V2, _, X, Y), node(K1, V1, Outer, X, Left), node(K, V, Y, R, Right), node(K2, V2, Left, Right, Map)
        )
    ;   B > A + 1 -> R = t(K1, V1, _, Inner, Outer), height(Outer, C), height(Inner, D),
        (   C >= D -> node(K, V, L, Inner, Left), node(K1, V1, Left, Outer, Map)
        ;   Inner = t(K2, V2, _, X, Y), node(K, V, L, X, Left), node(K1, V1, Y, Outer, Right), node(K2, V2, Left, Right, Map)
        )
    ;   node(K, V, L, R, Map)
    ).

del_assoc(Key, t(K, V, _, L, R), Value, Map) :-
    compare(Order, Key, K),
    (   Order == (<) -> del_assoc(Key, L, Value, New), balanced(K, V, New, R, Map)
    ;   Order == (>) -> del_assoc(Key, R, Value, New), balanced(K, V, L, New, Map)
    ;   Value = V, ( del_min_assoc(R, K1, V1, New) -> balanced(K1, V1, L, New, Map) ; Map = L )
    ).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

del_min_assoc(t(K, V, _, L, R), Key, Value, Map) :-
    ( L == t -> Key = K, Value = V, Map = R ; del_min_assoc(L, Key, Value, New), balanced(K, V, New, R, Map) ).
del_max_assoc(Map, Key, Value, Smaller) :- max_assoc(Map, Key, Value), del_assoc(Key, Map, _, Smaller).

gen_assoc(Key, Map, Value) :- assoc_to_list(Map, Pairs), member(Key-Value, Pairs).

map_assoc(_, t, t).
map_assoc(G, t(K, V, H, L, R), t(K, W, H, Left, Right)) :- map_assoc(G, L, Left), call(G, V, W), map_assoc(G, R, Right).

assoc_to_list(Map, Pairs) :- a_map(Map), pairs_onto(Map, Pairs, []).
assoc_to_keys(Map, Keys) :- assoc_to_list(Map, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Map, Values) :- assoc_to_list(Map, Pairs), pairs_values(Pairs, Values).

pairs_onto(t, Rest, Rest).
pairs_onto(t(K, V, _, L, R), Pairs, Rest) :- pairs_onto(L, Pairs, [K-V|Later]), pairs_onto(R, Later, Rest).
